// The tests' own reading of a table's shape. It uses nothing from the library.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include "tables.hpp"

namespace support {

template <class T>
inline constexpr T eps = std::numeric_limits<T>::epsilon();

/// Below this a number loses digits.
template <class T>
inline constexpr T tiny = std::numeric_limits<T>::min();

/// How far chord i can move with an ulp in each of its four numbers, and its own rounding.
template <class T>
T chord_doubt(const table<T>& data, std::size_t i) {
  const T width = data.x[i + 1] - data.x[i];
  const T y = std::max({std::abs(data.y[i]), std::abs(data.y[i + 1]), tiny<T>});
  const T x = std::max(std::abs(data.x[i]), std::abs(data.x[i + 1]));
  const T chord = std::abs(data.chord(i));
  return (2 * eps<T> * y / width) + (2 * eps<T> * (1 + (x / width)) * chord) + (eps<T> * tiny<T>);
}

/// 1 or -1 if the data plainly bend up or down at knot i, and 0 if rounding could explain it. An
/// end follows its neighbour.
template <class T>
int plain_bend(const table<T>& data, std::size_t i) {
  if (data.x.size() < 3) return 0;
  const std::size_t k = std::clamp<std::size_t>(i, 1, data.x.size() - 2);
  const T change = data.chord(k) - data.chord(k - 1);
  if (std::abs(change) <= chord_doubt(data, k - 1) + chord_doubt(data, k)) return 0;
  return change > 0 ? 1 : -1;
}

/// Whether some chord is plainly above (`sign` 1) or below (-1) an earlier one.
template <class T>
bool bends_somewhere(const table<T>& data, T sign) {
  T least = std::numeric_limits<T>::infinity();
  for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
    if ((sign * data.chord(i)) - chord_doubt(data, i) > least) return true;
    least = std::min(least, (sign * data.chord(i)) + chord_doubt(data, i));
  }
  return false;
}

template <class T>
bool is_monotone(const table<T>& data) {
  return std::is_sorted(data.y.begin(), data.y.end()) ||
         std::is_sorted(data.y.rbegin(), data.y.rend());
}

/// Whether the data rise, or fall, on both sides of inner knot i.
template <class T>
bool keeps_on(const table<T>& data, std::size_t i) {
  return (data.y[i - 1] < data.y[i] && data.y[i] < data.y[i + 1]) ||
         (data.y[i - 1] > data.y[i] && data.y[i] > data.y[i + 1]);
}

/// Whether interval i may be one of two in line. Three points in line between opposite bends are
/// an inflection at a knot, and no run.
template <class T>
bool may_run_straight(const table<T>& data, std::size_t i) {
  const auto through = [&](std::size_t k) {
    if (plain_bend(data, k) != 0) return false;
    return k == 0 || k + 1 == data.x.size() || !keeps_on(data, k) ||
           plain_bend(data, k - 1) * plain_bend(data, k + 1) >= 0;
  };
  return through(i) || through(i + 1);
}

/// Whether interval i is level, with a fall on one side of it and a rise on the other.
template <class T>
bool is_level_turn(const table<T>& data, std::size_t i) {
  if (i == 0 || i + 2 >= data.x.size() || data.y[i] != data.y[i + 1]) return false;
  return (data.y[i - 1] > data.y[i] && data.y[i + 2] > data.y[i]) ||
         (data.y[i - 1] < data.y[i] && data.y[i + 2] < data.y[i]);
}

}  // namespace support
