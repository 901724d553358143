// Evaluates every column of a table at one x, with a vector lane for each.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>
#include <ratspline/curve.hpp>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/buffer.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/segment.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/detail/simd/pair.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class Curve>
class across_columns;

/// Keeps the columns' segments again, by interval, then by field, then by column.
template <template <class> class Segment, class Scalar, std::size_t Knots>
class across_columns<curve<Segment, Scalar, Knots>> {
  using T = working_t<Scalar>;
  using curves = std::vector<curve<Segment, Scalar, Knots>>;
  static constexpr std::size_t fields = sizeof(Segment<T>) / sizeof(T);

 public:
  across_columns() = default;

  explicit across_columns(const curves& all) {
    if (all.empty() || all[0].knots().empty()) return;
    const std::size_t count = all.size();
    tiles_.resize((all[0].knots().size() - 1) * fields * count);
    for (std::size_t i = 0; i + 1 < all[0].knots().size(); ++i) {
      for (std::size_t c = 0; c < count; ++c) {
        const auto values = access::pieces_of(all[c]).segments()[i].fields();
        for (std::size_t f = 0; f < fields; ++f)
          tiles_[(((i * fields) + f) * count) + c] = values[f];
      }
    }
  }

  template <int Order>
  RATSPLINE_INLINE void one(const curves& all, const T& x, std::span<T> out) const {
    const auto& first = access::pieces_of(all[0]);
    std::size_t i = 0;
    if (!first.lookup().guess(x, i) || !quietly_less(first.knots()[i], x) ||
        !quietly_less(x, first.knots()[i + 1])) [[unlikely]] {
      separately<Order>(all, x, out.data(), no_position);
      return;
    }
    const std::size_t count = out.size();
    const row where{tiles_.data() + (i * fields * count), count, x, ratios(first.knots(), i, x),
                    out.data()};
    if (in_vectors(count, [&where]<class V>()
                              RATSPLINE_INLINE_LAMBDA { where.template fill<Order, V>(); }))
      return;
    where.template fill<Order, T>();
  }

  /// Locates a block of queries before it evaluates any, which keeps more of them in flight.
  template <int Order>
  void many(const curves& all, std::span<const T> queries, std::span<T> out) const {
    const std::size_t count = all.size();
    const auto& first = access::pieces_of(all[0]);
    const std::span<const T> knots = first.knots();
    std::array<row, 64> rows;
    for (std::size_t k = 0; k < queries.size();) {
      std::size_t found = 0;
      for (std::size_t i = 0; found < rows.size() && k < queries.size(); ++k) {
        const T x = queries[k];
        if (first.lookup().guess(x, i) && quietly_less(knots[i], x) &&
            quietly_less(x, knots[i + 1])) [[likely]] {
          rows[found++] = {tiles_.data() + (i * fields * count), count, x, ratios(knots, i, x),
                           &out[k * count]};
        } else {
          separately<Order>(all, x, &out[k * count], k);
        }
      }
      const auto fill = [&rows, found]<class V>() RATSPLINE_INLINE_LAMBDA {
        for (std::size_t r = 0; r < found; ++r) rows[r].template fill<Order, V>();
      };
      if (!in_vectors(count, fill)) fill.template operator()<T>();
    }
  }

 private:
  /// Some forms start from p / q and q / p, which all columns share.
  static constexpr bool shares_ratios =
      !is_eager<T> &&
      requires(const Segment<T>& piece, const T& z) { piece.value_from_ratios(z, z); };

  struct row {
    const T* tile;
    std::size_t count;
    T x;
    std::array<T, 2> ratios;
    T* out;

    /// The last vector overlaps the one before it.
    template <int Order, class V>
    RATSPLINE_INLINE void fill() const {
      constexpr std::size_t width =
          sizeof(V) / sizeof(element_t<V>);  // NOLINT(bugprone-sizeof-expression)
      const row local = *this;
      for (std::size_t c = 0; c + width < local.count; c += width)
        local.template fill_from<Order, V>(c);
      local.template fill_from<Order, V>(local.count - width);
    }

    template <int Order, class V>
    RATSPLINE_INLINE void fill_from(std::size_t c) const {
      const auto piece = [&]<std::size_t... Field>(std::index_sequence<Field...>)
                             RATSPLINE_INLINE_LAMBDA {
                               return Segment<V>{load<V>(tile + (Field * count) + c)...};
                             }(std::make_index_sequence<fields>{});
      if constexpr (Order == 0 && shares_ratios) {
        const auto forwards = piece.from < V(x);
        store(out + c, piece.value_from_ratios(choose(forwards, V(ratios[0]), V(ratios[1])),
                                               choose(forwards, V(ratios[1]), V(ratios[0]))));
      } else {
        store(out + c, derivative_at<Order>(piece, V(x)));
      }
    }
  };

  RATSPLINE_INLINE static std::array<T, 2> ratios(std::span<const T> knots, std::size_t i,
                                                  const T& x) {
    if constexpr (shares_ratios)
      return both_ratios_plus(x - knots[i], knots[i + 1] - x, T(0), T(0));
    return {};
  }

  /// Whether there were enough columns to fill a vector.
  template <class Fill>
  RATSPLINE_INLINE static bool in_vectors([[maybe_unused]] std::size_t count,
                                          [[maybe_unused]] const Fill& fill) {
#ifdef RATSPLINE_SIMD
    return run_vectorised<T>(
               [fill, count]<class Isa>(Isa) RATSPLINE_INLINE_LAMBDA -> std::size_t {
                 if (count < lanes<T, Isa>::width) return 0;
                 fill.template operator()<lanes<T, Isa>>();
                 return count;
               },
               count) != 0;
#else
    return false;
#endif
  }

  template <int Order>
  RATSPLINE_NOINLINE static void separately(const curves& all, T x, T* out, std::size_t position) {
    for (std::size_t c = 0; c < all.size(); ++c)
      out[c] = access::pieces_of(all[c]).template carefully<Order>(x, position);
  }

  buffer<T> tiles_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
