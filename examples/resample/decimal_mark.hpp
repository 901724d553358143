// Tells a decimal point from a decimal comma.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include "layout.hpp"

namespace resample {

/// Reads a table's numbers with its one decimal mark.
class number_reader {
 public:
  /// A cell such as 1,234 reads both ways, so the other cells decide, and then the delimiter.
  number_reader(const layout& table, std::optional<char> given);

  /// Nothing if the cell is not a number. Throws if it is too large, or has the other mark.
  std::optional<double> operator()(std::string_view cell, std::size_t line) const;

 private:
  char mark_ = '.';
  std::string evidence_;  // the cell that decided, and its line
};

}  // namespace resample
