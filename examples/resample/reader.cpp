#include "reader.hpp"
#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include "cells.hpp"
#include "csv.hpp"
#include "decimal_mark.hpp"
#include "input.hpp"
#include "numbers.hpp"
#include "text.hpp"

namespace resample {
namespace {

/// Two x are on one axis only if this says the same of both.
std::string_view kind_of_x(const time_form* form) {
  if (form == nullptr) return "a number";
  if (form->has_date)
    return form->zone.empty() ? "a date with no time zone" : "a date with a time zone";
  return form->zone.empty() ? "a time with no date" : "a time in UTC with no date";
}

class row_reader {
 public:
  /// With `axis_of`, the rows are a list of x on that table's axis.
  row_reader(const layout& found, const hints& given, const table* axis_of)
      : layout_(found), given_(given), number_in_(found, given.decimal), axis_of_(axis_of) {
    if (axis_of != nullptr) kind_ = kind_of_x(axis_of->times ? &axis_of->times->form : nullptr);
  }

  table read() {
    result_.format = layout_;
    for (std::size_t k = 0; k < 2; ++k) {
      const std::string_view name = layout_.header[layout_.columns[k]];
      if (!name.empty()) result_.names[k] = name;
    }
    // Growing by doubling would copy the columns, and hold them twice.
    const std::size_t rows = counted_lines(layout_.data) + 1;
    reserve_large(result_.x, rows);
    reserve_large(result_.y, axis_of_ == nullptr ? rows : 0);
    reserve_large(result_.lines, rows);
    layout_.for_each_row([&](const record& row) {
      add(row);
      return true;
    });
    if (result_.x.empty())
      throw unreadable(
          "every row has a missing value in column " + std::to_string(layout_.columns[1] + 1) +
          (given_.x_may_be_missing ? " or " + std::to_string(layout_.columns[0] + 1) : ""));
    return std::move(result_);
  }

 private:
  void add(const record& row) {
    check_other_cells(row);
    const auto [x_column, y_column] = layout_.columns;
    // A row that stops before its delimiter was cut short, which is not the same as an empty cell.
    const bool has_cell_for_y =
        y_column < row.width || (is_blank(layout_.delimiter) && y_column == row.width);
    const bool lacks_x = is_missing(row[x_column]);
    const bool lacks_y = axis_of_ == nullptr && is_missing(row[y_column]) && has_cell_for_y;
    const std::optional<double> x = lacks_x ? std::nullopt : x_in(row);
    const std::optional<double> y = axis_of_ == nullptr ? number_in_(row[y_column], row.line) : 0;
    if (x && y) {
      result_.x.push_back(*x);
      if (axis_of_ == nullptr) result_.y.push_back(*y);
      result_.lines.push_back(row.line);
    } else if ((lacks_y && (x || lacks_x)) || (y && lacks_x && given_.x_may_be_missing)) {
      if (result_.skipped++ == 0) result_.first_skipped_line = row.line;
    } else {
      const bool tidy_helps = y && lacks_x && axis_of_ == nullptr;
      throw unreadable(row.line, layout_.fault_in(row) +
                                     (tidy_helps ? "; pass --tidy to skip rows with no x" : ""));
    }
  }

  /// A cell too many or too few may have moved x or y to another column.
  void check_other_cells(const record& row) const {
    const auto [x_column, y_column] = layout_.columns;
    const std::size_t count = row.cells.size();
    const std::size_t after_x = x_column + (layout_.clock_follows ? 2 : 1);
    if (!given_.columns && axis_of_ == nullptr) {
      for (std::size_t c = layout_.row_names; c < count; ++c) {
        if ((c >= x_column && c < after_x) || c == y_column || row[c].empty()) continue;
        // Between blanks, a word with no name above it may be a number's unit.
        if (c >= layout_.width || is_value(row[c]) ||
            (layout_.delimiter == ' ' && layout_.header.line == 0))
          throw unreadable(
              row.line, too_many_values(row.filled() - std::min(layout_.row_names, row.filled())));
      }
    }
    const bool only_y_is_gone = count + 1 == layout_.width && y_column == count && after_x == count;
    if (layout_.delimiter == ' ' ? count != layout_.width && !only_y_is_gone
                                 : count > layout_.width && !given_.columns_are_numbered()) {
      throw unreadable(
          row.line,
          "there are " + std::to_string(count) + " values, but the " +
              (layout_.delimiter == ' ' || layout_.header.line == 0 ? "first row" : "header") +
              " has " + std::to_string(layout_.width));
    }
  }

  std::optional<double> x_in(const record& row) {
    const std::size_t column = layout_.columns[0];
    std::string_view cell = row[column];
    if (layout_.clock_follows) cell = joined_.assign(cell).append(1, ' ').append(row[column + 1]);
    const std::optional<timestamp> time = parse_time(cell);
    if (!time) {
      if (layout_.clock_follows) throw unreadable(row.line, complaint_about(cell));
      const std::optional<double> number = number_in_(cell, row.line);
      if (number) check_kind(nullptr, cell, row.line);
      return number;
    }
    const std::string_view next = row[column + (layout_.clock_follows ? 2 : 1)];
    if (next.size() == 2 && (lower_case(next) == "am" || lower_case(next) == "pm"))
      throw unreadable(row.line, "the time has " + shown(next) + "; write it on the 24-hour clock");
    check_kind(&time->form, cell, row.line);
    if (!result_.times)
      result_.times = {
          axis_of_ != nullptr && axis_of_->times ? axis_of_->times->origin : time->seconds,
          time->form};
    // Programs leave out a time of midnight, or a fraction of 0, so the longest form counts.
    time_form& form = result_.times->form;
    if (form.resolution == one_day) form.before_clock = time->form.before_clock;
    form.resolution = std::min(form.resolution, time->form.resolution);
    return result_.times->x_of(*time);
  }

  void check_kind(const time_form* form, std::string_view cell, std::size_t line) {
    if (kind_.empty()) kind_ = kind_of_x(form);
    if (kind_of_x(form) == kind_) return;
    throw unreadable(line, shown(cell) + " is " + std::string(kind_of_x(form)) + ", but " +
                               (axis_of_ == nullptr ? "the first x is " : "the table's x is ") +
                               std::string(kind_));
  }

  const layout& layout_;
  const hints& given_;
  number_reader number_in_;
  const table* axis_of_;
  table result_;
  std::string_view kind_;  // of the first x
  std::string joined_;     // a date and its time
};

}  // namespace

std::string table::x_text(double value) const {
  return times ? times->text(value) : csv_cell(value);
}

table read_table(std::string bytes, const hints& given) {
  const std::string text = decoded(std::move(bytes), given.windows_1252);
  const layout found = find_layout(text, given);
  return row_reader(found, given, nullptr).read();
}

table read_list(std::string bytes, const hints& given, const table& data) {
  const std::string text = decoded(std::move(bytes), given.windows_1252);
  hints own;
  own.decimal = given.decimal;
  layout found = find_layout(text, own, &data.format);
  if (found.header.names.size() < 2) {
    // Nothing in the list shows whether 1,5 is one number or two, so the table's habit decides.
    own.delimiter = data.format.delimiter;
    if (found.delimiter == ',' || found.delimiter == ' ')
      found = find_layout(text, own, &data.format);
  }
  const bool is_like_table = found.width == data.format.width && data.format.header.line == 0;
  if (found.header.line == 0 && !is_like_table) {
    // With no names to go by, a second value may be another x, or the decimals of the first.
    found.for_each_row([&](const record& row) {
      if (row.filled() <= (found.clock_follows ? 2U : 1U)) return true;
      throw unreadable(row.line,
                       "there are " + std::to_string(row.filled()) +
                           " values; put one x on each line, or name the columns in a header");
    });
  }
  return row_reader(found, own, &data).read();
}

}  // namespace resample
