// Evaluates every column of a table at one x, with a vector lane for each.
#pragma once

#include <utility>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/segments/segment.hpp>
#include <ratspline/detail/simd/pair.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A query that lies strictly inside an interval, and the place for its results.
template <template <class> class Segment, class T>
struct column_row {
  static constexpr std::size_t fields = sizeof(Segment<T>) / sizeof(T);

  /// Some forms start from p / q and q / p, which all columns share.
  static constexpr bool shares_ratios = !is_wrapper<T> && has_value_from_ratios<Segment<T>>;

  const T* tile;  // the interval's segments, by field and then by column
  std::size_t count;
  T x;
  std::array<T, 2> ratios;
  T* out;

  /// From the distances to the left knot and the right one.
  template <class V>
  RATSPLINE_INLINE static std::array<V, 2> ratios_of(const V& p, const V& q) {
    if constexpr (shares_ratios) return both_ratios_plus(p, q, V(0), V(0));
    return {V(0), V(0)};
  }

  /// The columns must fill a vector. The last vector overlaps the one before it.
  template <int Order, class V>
  RATSPLINE_INLINE void fill() const {
    constexpr std::size_t width = lane_count<V>;
    const column_row local = *this;
    for (std::size_t c = 0; c + width < local.count; c += width)
      local.template fill_from<Order, V>(c);
    local.template fill_from<Order, V>(local.count - width);
  }

 private:
  template <int Order, class V>
  RATSPLINE_INLINE void fill_from(std::size_t c) const {
    const auto piece = [&]<std::size_t... Field>(std::index_sequence<Field...>)
                           RATSPLINE_INLINE_LAMBDA {
                             return assembled<Segment<V>>(load<V>(tile + (Field * count) + c)...);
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

}  // namespace ratspline::inline RATSPLINE_ABI::detail
