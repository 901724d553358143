// Evaluates a range of queries: the checks, the vector path and the portable loop.
#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>
#include <ratspline/detail/axis/period.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/query/batch.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/detail/table/rows.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
constexpr void check_apart(std::span<const T> queries, std::span<const T> out) {
  if (std::is_constant_evaluated()) return;
  const auto first = reinterpret_cast<std::uintptr_t>(queries.data());
  const auto second = reinterpret_cast<std::uintptr_t>(out.data());
  const std::size_t apart = (greater(first, second) - lesser(first, second)) / sizeof(T);
  if (apart < (first < second ? queries.size() : out.size())) {
    refuse({cause::overlapping_ranges, apart,
            "the output overlaps the queries, starting {} elements from them", apart});
  }
}

constexpr void check_sizes(std::size_t queries, std::size_t room) {
  if (queries != room) {
    refuse({cause::unequal_lengths, lesser(queries, room),
            "there are {} queries, but the output has room for {}", queries, room});
  }
}

template <class T>
constexpr void check_ranges(std::span<const T> queries, std::span<T> out) {
  check_sizes(queries.size(), out.size());
  if (queries.data() != out.data()) check_apart(queries, std::span<const T>(out));
}

/// The first query that is outside [low, high], else their number. NaN counts as inside.
template <class T>
constexpr std::size_t first_outside(std::span<const T> queries, const T& low, const T& high) {
  return sweep<T>(0, queries.size(),
                  [queries, low, high]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
                    const V given = load<V>(queries.data() + i);
                    const V x = opaque(choose(is_nan(given), V(low), given));
                    return all(V(low) <= x && x <= V(high));
                  });
}

/// Returns how many of the first queries it did.
template <int Order, template <class> class Segment, class Curve, class T>
constexpr std::size_t evaluate_vectors([[maybe_unused]] const Curve& curve,
                                       [[maybe_unused]] std::span<const T> queries,
                                       [[maybe_unused]] std::span<T> out) {
#ifdef RATSPLINE_SIMD
  return run_vectorised<T>(
      [&]<class Isa>(Isa) RATSPLINE_INLINE_LAMBDA {
        return batch<Order, Segment, Curve, Isa>(curve, queries, out.data()).run();
      },
      queries.size());
#else
  return 0;
#endif
}

/// Refuses the first query that lies beyond a side whose mode is `error`.
template <class Data, class T>
constexpr void check_domain(const Data& curve, std::span<const T> queries) {
  const extension<T>& left = curve.left();
  const extension<T>& right = curve.right();
  if (!left.refuses() && !right.refuses()) return;
  const std::size_t bad = first_outside(queries, left.refuses() ? left.knot() : -unbounded<T>(),
                                        right.refuses() ? right.knot() : unbounded<T>());
  if (bad < queries.size()) curve.refuse(queries[bad], bad);
}

/// The values at any column of queries.
template <class Curve, class Queries, class T = typename Curve::value_type>
std::vector<T> values_at(const Curve& curve, Queries& queries) {
  std::vector<T> values = copy_of<T>(queries);
  curve.evaluate(values, values);
  return values;
}

template <int Order, template <class> class Segment, class T, std::size_t Knots>
constexpr void evaluate(const curve_data<Segment, T, Knots>& curve, std::span<const T> queries,
                        std::span<T> out) {
  check_ranges(queries, out);
  if (queries.empty()) return;
  if (curve.knots().empty()) curve.refuse(queries[0], 0);
  // In place, an error must come before anything is written, or it would destroy the queries.
  if (queries.data() == out.data()) check_domain(curve, queries);
  if (curve.view().periodic()) {
    wrap_all(queries, out, curve.left().knot(), curve.right().knot());
    queries = out;
  }
  std::size_t interval = 0;
  for (std::size_t i = evaluate_vectors<Order, Segment>(curve, queries, out); i < queries.size();
       ++i) {
    out[i] = curve.template at<Order>(queries[i], interval, i);
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
