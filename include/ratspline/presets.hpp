// Presets: name the shape, and get a good method for it.
//
// Each is called as `preset(x, y)` or `preset(x, y, options)`, where x and y are sized ranges of
// numbers or braced lists, and throws `invalid_data` if it cannot use them.
#pragma once

#include <ratspline/detail/preset.hpp>
#include <ratspline/forms/rational_quadratic.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/slopes/blended.hpp>

namespace ratspline::inline v1 {

template <class T = double>
using monotone_curve = rational_quadratic<T, slopes::blended>;

/// For any table. Rises, falls or stays level on each interval as the data do, to the last bit. C1.
inline constexpr detail::preset<monotone_curve> monotone{};

}  // namespace ratspline::inline v1
