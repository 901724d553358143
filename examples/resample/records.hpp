// From text to rows of cells.
#pragma once

#include <cstddef>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

namespace resample {

/// One row. Its cells point into the text, which must outlive it.
struct record {
  std::size_t line = 0;
  std::string_view onward;                   // the text from this row on
  std::vector<std::string_view> cells;       // trimmed and unquoted, to the last that is not empty
  std::size_t width = 0;                     // the number of cells, with the empty ones at the end
  std::forward_list<std::string> rewritten;  // holds the cells that differ from their text

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }

  /// The number of cells that are not empty.
  std::size_t filled() const;

  /// Drops the empty cells if just two are filled.
  void close_gaps();
};

class scanner {
 public:
  /// A space as the delimiter stands for any run of blanks.
  scanner(std::string_view text, char delimiter, std::size_t first_line)
      : rest_(text), delimiter_(delimiter), line_(first_line) {}

  /// False at the end. Passes over comments, and rows whose cells are all empty.
  bool next(record& row);

 private:
  void skip_blanks();
  std::string_view take_quoted(record& row);
  std::string_view take_cell(record& row);

  std::string_view rest_;
  char delimiter_;
  std::size_t line_;
};

bool starts_comment(std::string_view rest);

}  // namespace resample
