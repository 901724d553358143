// Presets: name the shape, and get a good method for it.
//
// Each is called as `preset(x, y)` or `preset(x, y, options)`, where x and y are sized ranges of
// numbers or braced lists, and throws `invalid_data` if it cannot use them. Its result is
// a `<preset>_curve<T>`. Give that a second argument, the most knots, to keep it off the heap.
// A range of rows may stand for x and y, and one `outside` mode for the options.
#pragma once

#include <ratspline/c2/convex.hpp>
#include <ratspline/c2/monotone.hpp>
#include <ratspline/c2/preserving.hpp>
#include <ratspline/classic/hermite.hpp>
#include <ratspline/detail/build/preset.hpp>
#include <ratspline/forms/cubics.hpp>
#include <ratspline/forms/rational_quadratic.hpp>
#include <ratspline/options.hpp>
#include <ratspline/shape/bounded.hpp>
#include <ratspline/shape/convex.hpp>
#include <ratspline/shape/preserving.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/convex.hpp>

namespace ratspline::inline RATSPLINE_ABI {

template <class T = double, std::size_t Knots = std::dynamic_extent>
using monotone_curve = rational_quadratic<T, slopes::blended, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using convex_curve = rational_cubic<T, slopes::convex, shape::convex, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using positive_curve = rational_cubic<T, slopes::convex, shape::positive, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using bounded_curve = rational_cubic<T, slopes::convex, shape::bounded<T>, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using shape_preserving_curve = rational_cubic<T, slopes::convex, shape::preserving, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using monotone_c2_curve = rational_quadratic<T, slopes::c2_monotone, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using convex_c2_curve = rational_cubic<T, slopes::c2_convex, shape::convex, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using shape_preserving_c2_curve = rational_cubic<T, slopes::convex, shape::preserving_c2, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using smooth_c2_curve = rational_cubic<T, slopes::convex, shape::c2_everywhere<T>, Knots>;
template <class T = double, std::size_t Knots = std::dynamic_extent>
using pchip_curve = cubic_hermite<T, slopes::fritsch_butland, Knots>;

namespace detail {

// `Rule` takes any class. Given a concept there, GCC 12 can afterwards find it true of every type.
template <template <class> class Rule>
struct with_bounds {
  template <class T, class X, class Y>
  static constexpr auto make(X& x, Y& y, const T& low, const T& high, const options& chosen) {
    return rational_cubic<T, slopes::convex, Rule<T>>(x, y, {}, Rule<T>(low, high), chosen);
  }
};

}  // namespace detail

/// For any table. Rises, falls or stays level on each interval as the data do, to the last bit. C1.
inline constexpr detail::plain_preset<monotone_curve> monotone{};

/// For a convex or concave table. Bends the same way, and is monotone too if the data are. C1, but
/// for a corner where two straight runs meet.
inline constexpr detail::plain_preset<convex_curve> convex{};

/// For a table with no negative y. Never negative, to the last bit. It may peak between knots. C1.
inline constexpr detail::plain_preset<positive_curve> positive{};

/// `bounded(x, y, low, high)`: as `positive`, but within [low, high]. Either may be infinite.
inline constexpr detail::preset<detail::with_bounds<shape::bounded>, 0, 1> bounded{};

/// For any table. Monotone on each interval, with no inflection that the data lack. C1.
inline constexpr detail::plain_preset<shape_preserving_curve> shape_preserving{};

/// `monotone`, and C2 inside each strictly monotone run.
inline constexpr detail::plain_preset<monotone_c2_curve> monotone_c2{};

/// `convex`, and C2 inside each strictly convex or concave run.
inline constexpr detail::plain_preset<convex_c2_curve> convex_c2{};

/// `shape_preserving`, and C2 but at turning points and the ends of level or straight runs. It is
/// the ordinary cubic spline if that has the shape.
inline constexpr detail::plain_preset<shape_preserving_c2_curve> shape_preserving_c2{};

/// For any table. C2 at every knot, so a peak may fall between knots. See `shape::c2_everywhere`.
inline constexpr detail::plain_preset<smooth_c2_curve> smooth_c2{};

/// `bounded_c2(x, y, low, high)`: `smooth_c2` within bounds. It returns a `smooth_c2_curve`.
inline constexpr detail::preset<detail::with_bounds<shape::c2_everywhere>, 0, 1> bounded_c2{};

/// SciPy's PchipInterpolator, end slopes included. Monotone on each interval, and C1.
inline constexpr detail::plain_preset<pchip_curve> pchip{};

}  // namespace ratspline::inline RATSPLINE_ABI
