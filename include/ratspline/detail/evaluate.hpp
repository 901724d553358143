// Evaluates a range of queries: the checks, the vector path and the portable loop.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/period.hpp>
#include <ratspline/detail/pieces.hpp>
#include <ratspline/detail/simd/batch.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline v1::detail {

template <class T>
constexpr void check_ranges(std::span<const T> queries, std::span<T> out) {
  if (queries.size() != out.size()) {
    refuse({cause::unequal_lengths, lesser(queries.size(), out.size()),
            "there are {} queries, but the output has room for {}", queries.size(), out.size()});
  }
  if (std::is_constant_evaluated()) return;
  const auto first = reinterpret_cast<std::uintptr_t>(queries.data());
  const auto second = reinterpret_cast<std::uintptr_t>(out.data());
  const std::size_t apart = (greater(first, second) - lesser(first, second)) / sizeof(T);
  if (apart != 0 && apart < out.size()) {
    refuse({cause::overlapping_ranges, apart,
            "the output overlaps the queries, {} elements apart; it may be the same range or a "
            "separate one",
            apart});
  }
}

/// Refuses before anything is written, so that an error in place does not destroy the queries.
template <template <class> class Segment, class T>
constexpr void check_domain(const pieces<Segment, T>& curve, std::span<const T> queries) {
  const extension<T>& left = curve.left();
  const extension<T>& right = curve.right();
  if (!left.refuses() && !right.refuses()) return;
  const T low = left.refuses() ? left.knot() : -infinity<T>();
  const T high = right.refuses() ? right.knot() : infinity<T>();
  const auto allowed = [queries, low, high]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
    const V given = load<V>(queries.data() + i);
    const V x = opaque(choose(is_nan(given), V(low), given));
    return all(V(low) <= x && x <= V(high));
  };
  const std::size_t first_outside = sweep<T>(0, queries.size(), allowed);
  if (first_outside < queries.size()) curve.refuse(queries[first_outside], first_outside);
}

template <int Order, template <class> class Segment, class T>
constexpr void evaluate(const pieces<Segment, T>& curve, std::span<const T> queries,
                        std::span<T> out) {
  check_ranges(queries, out);
  if (queries.empty()) return;
  if (curve.knots().empty()) curve.refuse(queries[0], 0);
  if (queries.data() == out.data()) check_domain(curve, queries);

  if (curve.view().periodic()) {
    wrap_all(queries, out, curve.knots().front(), curve.knots().back());
    queries = out;
  }

  std::size_t done = 0;
#ifdef RATSPLINE_SIMD
  done = run_vectorised<T>([&]<class Isa>(Isa) RATSPLINE_INLINE_LAMBDA {
    return batch<Order, Segment, T, Isa>(curve, queries, out.data()).run();
  });
#endif
  for (std::size_t interval = 0; done < queries.size(); ++done) {
    out[done] = curve.template at<Order>(queries[done], interval, done);
  }
}

}  // namespace ratspline::inline v1::detail
