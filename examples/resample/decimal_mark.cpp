#include "decimal_mark.hpp"
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include "cells.hpp"
#include "errors.hpp"
#include "numbers.hpp"

namespace resample {

number_reader::number_reader(const layout& table, std::optional<char> given)
    : mark_(given.value_or(table.delimiter == ';' ? ',' : '.')) {
  if (given) return;
  const char unusual = mark_ == '.' ? ',' : '.';
  std::size_t doubtful_line = 0;
  std::string doubtful;  // the first cell that reads both ways, and has the unusual mark
  table.for_each_row([&](const record& row) {
    for (const std::size_t column : table.columns) {
      const std::string_view cell = row[column];
      if (cell.find('.') == std::string_view::npos && cell.find(',') == std::string_view::npos)
        continue;
      const auto point = parse_number(cell, '.');
      const auto comma = parse_number(cell, ',');
      if (point.has_value() != comma.has_value()) {
        mark_ = point ? '.' : ',';
        evidence_ = shown(cell) + " on line " + std::to_string(row.line);
        return false;
      }
      if (point != comma && doubtful_line == 0 && cell.find(unusual) != std::string_view::npos) {
        doubtful_line = row.line;
        doubtful = shown(cell);
      }
    }
    return true;
  });
  if (evidence_.empty() && doubtful_line != 0) {
    throw unreadable(doubtful_line,
                     doubtful + " could be thousands or decimals; pass --decimal . or --decimal ,");
  }
}

std::optional<double> number_reader::operator()(std::string_view cell, std::size_t line) const {
  const std::optional<double> value = parse_number(cell, mark_);
  if (value && !std::isfinite(*value)) throw unreadable(line, shown(cell) + " is too large");
  if (!value && is_number(cell)) {
    throw unreadable(
        line, shown(cell) + (evidence_.empty() ? " is not a number"
                                               : " has another decimal mark than " + evidence_));
  }
  return value;
}

}  // namespace resample
