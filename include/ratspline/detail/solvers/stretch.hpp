// The parts of a table that a tension spline is solved on.
#pragma once

#include <cstdint>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/dispatch.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// `count` neighbouring indices from `first` on, which wrap to 0 at `period`.
struct stretch {
  std::size_t first;
  std::size_t count;
  std::size_t period;

  std::size_t operator[](std::size_t k) const {
    return first + k < period ? first + k : first + k - period;
  }

  /// Calls `visit(begin, end)` for the indices before the seam, and for any after it.
  template <class Visit>
  void for_each_run(const Visit& visit) const {
    for (std::size_t done = 0; done < count;) {
      const std::size_t begin = (*this)[done];
      const std::size_t length = lesser(count - done, period - begin);
      visit(begin, begin + length);
      done += length;
    }
  }

  /// Calls `step.operator()<V>(i)` to cover every index, in vectors where it can. Some are visited
  /// twice, which must do no harm.
  template <class Work, class Step>
  void for_each(const Step& step) const {
    for_each_run([&](std::size_t begin, std::size_t end) {
      sweep<Work>(begin, end, [step]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
        step.template operator()<V>(i);
        return true;
      });
    });
  }
};

/// Nothing passes a fixed knot, so the intervals between two are a problem of their own, which can
/// stay in the cache for all of its rounds. This gives the next such intervals, out of the `rest`.
inline stretch up_to_fixed_knot(const stretch& rest, std::span<const std::uint8_t> free) {
  constexpr std::size_t fewest = 256;
  std::size_t count = rest.count < 2 * fewest ? rest.count : fewest;
  while (count < rest.count && free[rest[count]] != 0) ++count;
  return {rest.first, count, rest.period};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
