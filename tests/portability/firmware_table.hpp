// The table of the firmware programs: a thermistor's temperature against the counts of its
// converter.
#pragma once

#include <array>
#include <ratspline/ratspline.hpp>

template <class Knot>
inline constexpr std::array<Knot, 16> counts{2,  3,  4,  5,  7,  9,  12, 16,
                                             21, 27, 34, 43, 54, 67, 82, 100};
inline constexpr std::array<float, 16> kelvin{439.2F, 417.9F, 403.9F, 393.6F, 378.7F, 368.1F,
                                              356.4F, 345.1F, 334.6F, 325.0F, 316.1F, 306.7F,
                                              297.0F, 286.6F, 274.5F, 256.3F};
inline constexpr ratspline::options level_ends{ratspline::outside::constant,
                                               ratspline::outside::constant};
