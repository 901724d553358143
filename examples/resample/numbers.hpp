// From cells to numbers, with either decimal mark.
#pragma once

#include <optional>
#include <string_view>

namespace resample {

/// The cell's value with this decimal mark, if it is a number. The other mark, a space or an
/// apostrophe may group the thousands. A number too large for a double gives infinity.
std::optional<double> parse_number(std::string_view cell, char decimal);

inline bool is_number(std::string_view cell) {
  return parse_number(cell, '.') || parse_number(cell, ',');
}

}  // namespace resample
