#include "layout.hpp"
#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "cells.hpp"
#include "columns.hpp"
#include "delimiter.hpp"
#include "errors.hpp"
#include "numbers.hpp"
#include "text.hpp"

namespace resample {
namespace {

/// The rows from which the layout is judged.
std::vector<record> top_rows(const layout& whole) {
  constexpr std::size_t enough_rows = 10'000;
  constexpr std::size_t enough_cells = 500'000;
  std::vector<record> rows;
  std::size_t cells = 0;
  scanner source(whole.data, whole.delimiter, whole.first_line);
  for (record row; rows.size() < enough_rows && cells < enough_cells && source.next(row);
       row = {}) {
    cells += row.width;
    rows.push_back(std::move(row));
  }
  return rows;
}

/// Everything below the skipped lines, with its delimiter.
layout unskipped(std::string_view text, const hints& given) {
  std::optional<char> delimiter = given.delimiter;
  std::size_t skipped = given.skip;
  if (text.starts_with("sep=") && text.find('\n') == 5) {  // Excel's own hint
    delimiter = delimiter.value_or(text[4]);
    skipped = std::max<std::size_t>(skipped, 1);
  }
  for (std::size_t k = 0; k < skipped && !text.empty(); ++k) take_line(text);
  layout whole;
  whole.delimiter = delimiter ? *delimiter : detect_delimiter(text);
  whole.data = text;
  whole.first_line = skipped + 1;
  return whole;
}

const record* first_with_values(records rows, column_pair columns) {
  const auto found = std::ranges::find_if(rows, [&](const record& row) {
    return is_value(row[columns[0]]) && is_number(row[columns[1]]);
  });
  return found == rows.end() ? nullptr : &*found;
}

/// Nothing above the data may be a damaged row, and the names must be readable.
void check_preamble(const layout& found, records above, const record& typical,
                    bool header_is_evident, const hints& given) {
  // Unless the user chose its column, a number is more likely a y than the name of y.
  const bool header_is_doubtful =
      !header_is_evident && !given.columns && is_number(found.header[found.columns[1]]);
  for (const record& row : above) {
    const bool is_title =
        row.line < found.header.line && (header_is_evident || !starts_like_number(row[0]));
    if (row.line == found.header.line ? header_is_doubtful
                                      : !is_title && could_be_data(row, typical, found.columns)) {
      const std::string fault = found.fault_in(row);
      throw unreadable(row.line, (fault.empty() ? "this row is unlike those below" : fault) +
                                     "; if this is a title or a header, pass --skip " +
                                     std::to_string(row.line));
    }
  }
  for (const std::size_t column : found.columns) {
    if (is_utf8(found.header[column])) continue;
    throw unreadable(found.header.line,
                     "the name " + shown(found.header[column]) +
                         " is not UTF-8; save the file as UTF-8, or pass --encoding windows-1252");
  }
}

}  // namespace

std::string layout::fault_in(const record& row) const {
  if (row.width <= columns[0] && content_of(row[0]) == content::text)
    return complaint_about(row[0]);
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string_view cell = row[columns[k]];

    if (cell.empty()) return "column " + std::to_string(columns[k] + 1) + " has no value";
    if (k == 0 ? !is_value(cell) : !is_number(cell)) return complaint_about(cell);
  }
  return {};
}

layout find_layout(std::string_view text, const hints& given, const row_format* table) {
  layout found = unskipped(text, given);
  std::vector<record> top = top_rows(found);
  // Where no row has more than x and y, several tabs may only be lining them up.
  found.tabs_line_up =
      found.delimiter == '\t' && !given.columns && std::ranges::none_of(top, [](const record& row) {
        return row.filled() > 2 && std::ranges::count_if(row.cells, is_value) >= 2;
      });
  if (found.tabs_line_up) std::ranges::for_each(top, &record::close_gaps);
  const record* const evident = evident_header(top, given);
  const records rows = records(top).subspan(
      evident == nullptr ? 0 : static_cast<std::size_t>(evident - top.data()) + 1);

  // The data are found roughly, so that the header can be; then exactly, from the columns.
  const std::size_t needed = table == nullptr ? 2 : 1;
  const record* typical = nullptr;
  if (given.columns && given.columns_are_numbered()) {
    found.columns = chosen_columns({}, *given.columns);
    typical = first_with_values(rows, found.columns);
  }
  std::vector<std::size_t> columns{found.columns.begin(), found.columns.end()};
  if (typical == nullptr) {
    typical = typical_row(rows, needed);
    if (typical == nullptr) throw unreadable("the table has no rows of numbers");
    columns = value_columns(*typical, needed);
  }
  std::size_t first = first_row_like(*typical, columns, rows, found.delimiter);
  const records data = rows.subspan(first);
  const record* const fuller = fuller_than(*typical, data);
  const record& full = fuller != nullptr ? *fuller : *typical;
  found.header = evident != nullptr
                     ? header_from(*evident, data, full, found.delimiter)
                     : find_header(rows.first(first), data, full,
                                   {columns[0], columns[std::min(needed, columns.size()) - 1]},
                                   found.delimiter);
  found.row_names = row_name_columns(found.header, needed);
  found.width =
      found.header.line != 0 && found.delimiter != ' ' ? found.header.names.size() : full.width;
  if (table != nullptr) {
    found.columns.fill(listed_column(found, data, full, *table));
  } else {
    found.columns = given.columns ? chosen_columns(found.header, *given.columns)
                                  : detected_columns(found, data, full);
  }
  if (const record* exact = first_with_values(data, found.columns)) {
    typical = exact;
    const std::size_t earlier = first_row_like(*typical, found.columns, rows, found.delimiter);
    if (rows[earlier].line > found.header.line) first = std::min(first, earlier);
  }
  found.clock_follows = date_has_clock(found, *typical, found.columns[0]);
  check_preamble(found, rows.first(first), *typical, evident != nullptr, given);
  found.data = rows[first].onward;
  found.first_line = rows[first].line;
  return found;
}

}  // namespace resample
