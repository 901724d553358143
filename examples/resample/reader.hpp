// Reads two columns of numbers from a table as people save them.
//
// Every line is a title, a header, a comment, blank, or a row of data. If one could be a row and
// cannot be read, or the numbers could be read in two ways, that is an error.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace resample {

class unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  unreadable(std::size_t line, const std::string& cause)
      : std::runtime_error("line " + std::to_string(line) + ": " + cause) {}
};

/// What the user says, in place of what would be detected.
struct hints {
  std::optional<char> delimiter;  // a space stands for any run of blanks
  std::optional<char> decimal;
  std::optional<std::array<std::size_t, 2>> columns;  // from 0
  std::size_t skip = 0;                               // lines
  bool windows_1252 = false;
};

struct table {
  std::array<std::string, 2> names{"x", "y"};  // UTF-8
  std::vector<double> x;
  std::vector<double> y;
  std::vector<std::size_t> lines;  // of each row, from 1
};

table read_table(std::string_view bytes, const hints& given = {});

}  // namespace resample
