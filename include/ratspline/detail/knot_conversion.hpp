// Whether x survives its conversion to the curve's scalar type.
#pragma once

#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <type_traits>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// An x as the user gave it, and as the curve holds it.
template <class Given, class T>
struct converted_knot {
  /// A shift can be too small for T itself.
  using length = std::conditional_t<std::floating_point<T>, long double, T>;

  Given given{};
  T held{};

  /// `held - given`. There may be no type that holds both exactly.
  constexpr length shift() const {
    if constexpr (std::integral<Given>) {
      // Converting back could overflow. So take off 16 bits at a time, which any T holds exactly,
      // from the top, so that each difference is exact too.
      length difference = held;
      auto rest = +given;
      for (int bit = (std::numeric_limits<Given>::digits - 1) / 16 * 16; bit >= 0; bit -= 16) {
        const auto low = rest % (decltype(rest){1} << bit);
        difference = difference - static_cast<length>(rest - low);
        rest = low;
      }
      return difference;
    } else if constexpr (std::floating_point<Given>) {
      return static_cast<long double>(held) - static_cast<long double>(given);
    } else if constexpr (std::floating_point<T>) {
      return static_cast<long double>(working_t<Given>(held) - working_t<Given>(given));
    } else {
      return 0;  // between two classes the conversion is implicit, and so taken to be exact
    }
  }
};

/// Refuses x[i - 1] and x[i] if converting them moved either by over a thousandth of their gap.
/// Faults that they had as given are left to `check_points`.
template <class Given, class T>
RATSPLINE_NOINLINE constexpr std::optional<problem> check_conversion(
    const converted_knot<Given, T>& before, const converted_knot<Given, T>& knot, std::size_t i) {
  if (knot.given == before.given) return {};
  if (knot.held == before.held) {
    return problem(cause::merged_x, i,
                   "converting x to the curve's scalar type merges x[{}] = {} and x[{}] = {}; "
                   "subtract an origin or use a wider type",
                   i - 1, before.given, i, knot.given);
  }
  if (!is_finite(before.held) || !is_finite(knot.held)) return {};
  using length = typename converted_knot<Given, T>::length;
  const length gap =
      magnitude((length(knot.held) - length(before.held)) - (knot.shift() - before.shift()));
  const bool earlier = magnitude(knot.shift()) < magnitude(before.shift());
  const auto& moved = earlier ? before : knot;
  const length distance = magnitude(moved.shift());
  if (!(gap < 1000 * distance)) return {};
  const std::size_t index = earlier ? i - 1 : i;
  return problem(
      cause::merged_x, index,
      "converting x to the curve's scalar type moves x[{}] = {} by {}, over a thousandth "
      "of its gap of {} to x[{}]; subtract an origin or use a wider type",
      index, moved.given, as_double(distance), as_double(gap), earlier ? i : i - 1);
}

/// Whether two converted x are so far apart that no rounding could matter, as most are.
template <class T>
constexpr bool far_apart(const T& a, const T& b) {
  const T rounding = (T(epsilon<T>()) * greater(magnitude(a), magnitude(b))) + smallest_normal<T>();
  return 1024 * rounding < magnitude(b - a);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
