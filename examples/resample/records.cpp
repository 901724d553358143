#include "records.hpp"
#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include "errors.hpp"
#include "input.hpp"
#include "text.hpp"

namespace resample {

/// Spreadsheets write their errors with a hash too, and those stand where a number should.
bool starts_comment(std::string_view rest) {
  if (!rest.starts_with('#')) return rest.starts_with("//");
  for (const std::string_view error :
       {"#N/A", "#DIV/0", "#VALUE", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#NV", "#WERT"}) {
    if (rest.starts_with(error)) return false;
  }
  const std::size_t after = rest.find_first_not_of('#');
  return !rest.starts_with("###") || after == std::string_view::npos ||
         std::string_view(",;\t").find(rest[after]) == std::string_view::npos;
}

std::size_t record::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, std::string_view()));
}

void record::close_gaps() {
  if (filled() != 2) return;
  std::erase(cells, std::string_view());
  width = 2;
}

bool scanner::next(record& row) {
  row.cells.clear();
  while (row.cells.empty() && !rest_.empty()) {
    row.line = line_;
    row.onward = rest_;
    row.rewritten.clear();
    skip_blanks();
    bool cell_is_due = false;
    const bool is_comment = rest_.starts_with('%');
    while (!is_comment && !rest_.empty() && rest_[0] != '\n' && !starts_comment(rest_)) {
      if (row.cells.size() == most_columns)
        throw unreadable(
            line_, "the row is over the limit of " + std::to_string(most_columns) + " columns");
      row.cells.push_back(take_cell(row));
      cell_is_due = delimiter_ != ' ' && rest_.starts_with(delimiter_);
      if (cell_is_due) rest_.remove_prefix(1);
      skip_blanks();
    }
    row.width = row.cells.size() + (cell_is_due ? 1 : 0);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    take_line(rest_);
    ++line_;
  }
  return !row.cells.empty();
}

void scanner::skip_blanks() {
  while (!rest_.empty() && is_blank(rest_[0]) && (delimiter_ != '\t' || rest_[0] == ' '))
    rest_.remove_prefix(1);
}

std::string_view scanner::take_quoted(record& row) {
  std::size_t end = 0;  // just past the closing quote
  do {
    end = rest_.find('"', end + 1) + 1;
    if (end == 0) throw unreadable(line_, "a quote opens here and is never closed");
  } while (rest_.substr(end).starts_with('"'));
  const std::string_view inside = rest_.substr(1, end - 2);
  rest_.remove_prefix(end);
  line_ += static_cast<std::size_t>(std::ranges::count(inside, '\n'));
  if (inside.find('"') == std::string_view::npos) return inside;
  std::string& text = row.rewritten.emplace_front();
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2U : 1U) text += inside[i];
  return text;
}

std::string_view scanner::take_cell(record& row) {
  const std::string_view quoted = rest_.starts_with('"') ? take_quoted(row) : "";
  char last = trimmed(quoted).empty() ? ' ' : trimmed(quoted).back();  // that is not blank
  std::size_t end = 0;
  for (; end < rest_.size(); ++end) {
    const char c = rest_[end];
    if (c == '\n' || c == delimiter_ || (delimiter_ == ' ' && c == '\t')) break;
    // A comment can follow a number, but "item #3" is a name.
    if ((c == '#' || c == '/') && is_digit(last) && starts_comment(rest_.substr(end))) break;
    if (!is_blank(c)) last = c;
  }
  const std::string_view bare = rest_.substr(0, end);
  rest_.remove_prefix(end);
  if (quoted.empty() || bare.empty()) return trimmed(quoted.empty() ? bare : quoted);
  return trimmed(row.rewritten.emplace_front(quoted).append(bare));
}

}  // namespace resample
