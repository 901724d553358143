// From text to rows of cells.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace resample {

struct record {
  std::size_t line;
  std::vector<std::string> cells;  // trimmed, and unquoted
};

/// The separator in the first line that holds only numbers. A space stands for any run of blanks.
char detect_delimiter(std::string_view text);

/// Leaves out comments, and rows whose cells are all empty.
std::vector<record> split(std::string_view text, char delimiter, std::size_t first_line);

}  // namespace resample
