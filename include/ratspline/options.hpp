// The choices that apply to every curve.
#pragma once

#include <cstdint>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// What a query beyond an end of the table gives. The end piece is never continued: a rational
/// piece has poles outside its interval.
enum class outside : std::uint8_t {
  error,     ///< throws `out_of_domain`
  nan,       ///< NaN
  constant,  ///< the end value
  linear,    ///< the tangent at the end
  periodic,  ///< repeats the table, whose end y must agree to rounding; for both sides or neither
};

/// Left is the side of smaller x, in whichever order the table was given.
struct options {
  outside left = outside::error;
  outside right = outside::error;
};

namespace detail {

constexpr std::optional<problem> check(const options& chosen) {
  for (const outside mode : {chosen.left, chosen.right}) {
    if (mode > outside::periodic) {
      return problem(cause::bad_parameter, 0, "{} is not a value of ratspline::outside",
                     static_cast<int>(mode));
    }
  }
  if ((chosen.left == outside::periodic) == (chosen.right == outside::periodic)) return {};
  return problem(cause::bad_parameter, 0,
                 "outside::periodic must be chosen for both sides or for neither");
}

}  // namespace detail
}  // namespace ratspline::inline RATSPLINE_ABI
