// The x at which the curve is written.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include "reader.hpp"
#include "times.hpp"

namespace resample {

/// The value of --step.
struct step {
  double length = 0;  // in seconds, if it has a unit
  bool has_unit = false;
};

/// A positive number, alone or with a unit of time; or hh:mm[:ss].
std::optional<step> parse_step(const std::string& text);

/// Each is computed when it is asked for, so a long output takes no memory.
struct positions {
  std::size_t count = 0;
  std::function<double(std::size_t)> at;
  std::optional<time_axis> times;
};

/// Over the table's range. With an axis, times are rounded to its form, which gains digits if it
/// has too few for `count` different ones.
positions evenly_spaced(const table& data, std::size_t count, std::optional<time_axis> axis);

/// `count`, or the number of times in the table's range that its form can write, if that is less.
std::size_t count_within_form(const table& data, std::size_t count);

/// Over the table's range, which is positive, with equal ratios.
positions geometrically_spaced(const table& data, std::size_t count);

/// From the least x, as far as the table goes.
positions stepped(const table& data, step size);

/// Throws `unreadable` if one is beyond the table.
positions listed(const table& data, table list);

}  // namespace resample
