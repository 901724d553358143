// Works out, from the top of a table, where its x and y are.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "first_row.hpp"
#include "header.hpp"
#include "hints.hpp"
#include "records.hpp"

namespace resample {

/// What a table's rows hold, apart from the rows themselves.
struct row_format {
  char delimiter = ',';
  resample::header header;
  column_pair columns{0, 1};   // of x and y; a list of x has its one column twice
  bool clock_follows = false;  // x is a date, with its time in the next column
  std::size_t row_names = 0;   // the number of columns that they take
  std::size_t width = 0;       // the number of cells that a row should have
  bool tabs_line_up = false;   // several tabs may stand between x and y
};

struct layout : row_format {
  std::string_view data;  // the text from the first row of data on
  std::size_t first_line = 1;

  /// Calls visit(row) for each row of data, until it returns false.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    record row;
    for (scanner source(data, delimiter, first_line); source.next(row);) {
      if (tabs_line_up) row.close_gaps();
      if (!visit(row)) return;
    }
  }

  /// Why the row does not have x and y, or nothing if it does.
  std::string fault_in(const record& row) const;
};

/// Of a table of x and y. Or, given such a table's format, of a list of x to go with it.
layout find_layout(std::string_view text, const hints& given, const row_format* table = nullptr);

}  // namespace resample
