#include "reader.hpp"
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "numbers.hpp"
#include "records.hpp"
#include "text.hpp"

namespace resample {
namespace {

using column_pair = std::array<std::size_t, 2>;

std::string shown(std::string_view cell) {
  std::string text(cell.substr(0, 40));
  const bool sound = is_utf8(text);
  for (char& c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || (byte >= 0x80 && !sound)) c = '?';
  }
  return '"' + text + (cell.size() > 40 ? "...\"" : "\"");
}

std::string_view cell_at(const record& row, std::size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

std::vector<std::size_t> filled(const record& row) {
  std::vector<std::size_t> columns;
  for (std::size_t c = 0; c < row.cells.size(); ++c) {
    if (!row.cells[c].empty()) columns.push_back(c);
  }
  return columns;
}

/// Tabs may only be lining numbers up, so for them an empty cell means nothing.
void close_gaps(std::vector<record>& rows) {
  for (record& row : rows) std::erase(row.cells, "");
}

bool is_data(const record& row, const hints& given) {
  if (given.columns)
    return is_number(cell_at(row, (*given.columns)[0])) &&
           is_number(cell_at(row, (*given.columns)[1]));
  return std::ranges::count_if(row.cells, is_number) >= 2 &&
         std::ranges::all_of(
             row.cells, [](const std::string& cell) { return cell.empty() || is_number(cell); });
}

bool starts_like_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.,($'");
  return (first != std::string_view::npos && cell[first] >= '0' && cell[first] <= '9') ||
         cell == "nan" || cell == "NaN" || cell == "inf" || cell == "-inf" || cell == "NA" ||
         cell == "N/A" || cell == "#N/A";
}

bool could_be_data(const record& row, column_pair columns) {
  const std::vector<std::size_t> used = filled(row);
  if (used.size() == 1)
    return starts_like_number(row.cells[used[0]]) &&
           row.cells[used[0]].find(' ') == std::string::npos;
  const std::string_view x = cell_at(row, columns[0]);
  const std::string_view y = cell_at(row, columns[1]);
  return is_number(x) || (is_number(y) && used.back() <= std::max(columns[0], columns[1])) ||
         (starts_like_number(x) && starts_like_number(y));
}

/// Why a row is not two numbers, or nothing if it is.
std::string fault_in(const record& row, column_pair columns, bool others_allowed) {
  if (const std::size_t count = filled(row).size(); !others_allowed && count > 2) {
    return "there are " + std::to_string(count) +
           " values, not 2; check the separators, or pass --columns";
  }
  for (const std::size_t column : columns) {
    const std::string_view cell = cell_at(row, column);
    if (cell.empty()) return "column " + std::to_string(column + 1) + " has no value";
    if (!is_number(cell)) return shown(cell) + " is not a number";
  }
  return {};
}

bool is_unit(std::string_view cell) {
  constexpr std::string_view common =
      " - % s ms min h m mm cm km g kg K V mV A mA Pa kPa bar Hz N J W rad deg ";
  return cell.empty() || cell.starts_with('(') || cell.starts_with('[') ||
         cell.starts_with("\xC2\xB0") || cell.ends_with("/s") ||
         common.find(' ' + std::string(cell) + ' ') != std::string_view::npos;
}

/// Checks the lines above the data, and takes the names from the header if there is one.
void read_preamble(std::span<const record> above, const record& first_row, column_pair columns,
                   table& result) {
  const auto is_header = [&](const record& row) {
    return filled(row) == filled(first_row) && !could_be_data(row, columns);
  };
  auto header = std::ranges::find_if(above.rbegin(), above.rend(), is_header);
  if (header != above.rend() && header + 1 != above.rend() && is_header(header[1]) &&
      std::ranges::all_of(header->cells, is_unit)) {
    ++header;
  }
  for (const record& row : above) {
    const bool is_title =
        header != above.rend() && row.line < header->line && !starts_like_number(row.cells[0]);
    if (!is_title && could_be_data(row, columns)) {
      throw unreadable(row.line, fault_in(row, columns, true) +
                                     "; if this is a title or a header, pass --skip " +
                                     std::to_string(row.line));
    }
  }
  if (header == above.rend()) return;
  for (std::size_t k = 0; k < 2; ++k) {
    result.names[k] = cell_at(*header, columns[k]);
    if (!is_utf8(result.names[k])) {
      throw unreadable(
          header->line,
          "the name " + shown(result.names[k]) +
              " is not UTF-8; save the file as UTF-8, or pass --encoding windows-1252");
    }
  }
}

/// A cell such as 1,234 reads both ways, so the other cells decide, and then the delimiter.
char decimal_mark(std::span<const record> rows, column_pair columns, char delimiter) {
  struct sighting {
    std::size_t line = 0;
    std::string_view cell;
  };
  std::array<sighting, 2> only{};  // cells that need a point, or a comma
  std::array<sighting, 2> either{};
  for (const record& row : rows) {
    for (const std::size_t column : columns) {
      const std::string_view cell = cell_at(row, column);
      const auto point = parse_number(cell, '.');
      const auto comma = parse_number(cell, ',');
      if (point == comma) continue;
      sighting& seen = point && comma ? either[cell.find(',') == std::string_view::npos ? 0 : 1]
                                      : only[point ? 0 : 1];
      if (seen.line == 0) seen = {row.line, cell};
    }
  }
  if (only[0].line != 0 && only[1].line != 0) {
    const auto [early, late] =
        std::minmax(only[0], only[1], [](const auto& a, const auto& b) { return a.line < b.line; });
    throw unreadable(late.line, shown(late.cell) + " has another decimal mark than " +
                                    shown(early.cell) + " on line " + std::to_string(early.line));
  }
  if (only[0].line != 0 || only[1].line != 0) return only[0].line != 0 ? '.' : ',';
  const char usual = delimiter == ';' ? ',' : '.';
  if (const sighting& odd = either[usual == '.' ? 1 : 0]; odd.line != 0) {
    throw unreadable(
        odd.line,
        shown(odd.cell) + " could be thousands or decimals; pass --decimal . or --decimal ,");
  }
  return usual;
}

double number_in(const record& row, std::size_t column, char decimal) {
  const std::string_view cell = cell_at(row, column);
  const std::optional<double> value = parse_number(cell, decimal);
  if (!value) throw unreadable(row.line, shown(cell) + " is not a number");
  if (!std::isfinite(*value)) throw unreadable(row.line, shown(cell) + " is too large");
  return *value;
}

}  // namespace

table read_table(std::string_view bytes, const hints& given) {
  const std::string whole = decoded(bytes, given.windows_1252);
  std::string_view text = whole;
  std::optional<char> delimiter = given.delimiter;
  std::size_t skipped = given.skip;
  if (text.starts_with("sep=") && text.find('\n') == 5) {  // Excel's own hint
    delimiter = delimiter.value_or(text[4]);
    skipped = std::max<std::size_t>(skipped, 1);
  }
  for (std::size_t k = 0; k < skipped && !text.empty(); ++k)
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  const char separator = delimiter ? *delimiter : detect_delimiter(text);
  std::vector<record> rows = split(text, separator, skipped + 1);
  if (separator == '\t' && !given.columns) close_gaps(rows);

  const auto first =
      std::ranges::find_if(rows, [&](const record& row) { return is_data(row, given); });
  if (first == rows.end()) {
    const auto likely = std::ranges::find_if(
        rows, [](const record& row) { return std::ranges::any_of(row.cells, starts_like_number); });
    if (likely == rows.end()) throw unreadable("the table has no rows of numbers");
    throw unreadable(likely->line, fault_in(*likely, given.columns.value_or(column_pair{0, 1}),
                                            given.columns.has_value()));
  }
  const std::vector<std::size_t> used = filled(*first);
  const column_pair columns = given.columns ? *given.columns : column_pair{used[0], used[1]};
  table result;
  read_preamble({rows.begin(), first}, *first, columns, result);

  const std::span<const record> data(first, rows.end());
  const char decimal = given.decimal ? *given.decimal : decimal_mark(data, columns, separator);
  for (const record& row : data) {
    const std::size_t count = filled(row).size();
    if (const std::string fault = fault_in(row, columns, given.columns.has_value()); !fault.empty())
      throw unreadable(row.line, fault);
    if (given.columns && separator == ' ' && count != used.size()) {
      throw unreadable(row.line, "there are " + std::to_string(count) +
                                     " values, but the first row has " +
                                     std::to_string(used.size()));
    }
    result.x.push_back(number_in(row, columns[0], decimal));
    result.y.push_back(number_in(row, columns[1], decimal));
    result.lines.push_back(row.line);
  }
  return result;
}

}  // namespace resample
