#include "records.hpp"
#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "reader.hpp"
#include "text.hpp"

namespace resample {
namespace {

constexpr auto none = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Spreadsheets write their errors with a hash too, and those stand where a number should.
bool starts_comment(std::string_view rest) {
  for (const std::string_view error :
       {"#N/A", "#DIV/0", "#VALUE", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#NV", "#WERT"}) {
    if (rest.starts_with(error)) return false;
  }
  const std::size_t after = rest.find_first_not_of('#');
  if (rest.starts_with("###") && after != none &&
      std::string_view(",;\t").find(rest[after]) != none)
    return false;
  return rest.starts_with('#') || rest.starts_with("//");
}

/// The line without its comment, its quotes, and any separator inside them.
std::string skeleton(std::string_view line) {
  std::string result;
  bool quoted = false;
  for (std::size_t i = 0; i < line.size() && (quoted || !starts_comment(line.substr(i))); ++i) {
    if (line[i] == '"') {
      quoted = !quoted;
    } else if (!quoted || (!is_blank(line[i]) && line[i] != ',')) {
      result += line[i];
    }
  }
  return std::string(trimmed(result));
}

/// Zero if the line shows none.
char delimiter_in(const std::string& line) {
  for (const char c : {';', '|'}) {
    if (line.find(c) != none) return c;
  }
  // A blank separates only where there is no comma beside it.
  char blank = 0;
  for (std::size_t i = line.find_first_of(" \t"); i != none; i = line.find_first_of(" \t", i)) {
    const std::size_t next = line.find_first_not_of(" \t", i);
    if (line[i - 1] != ',' && line[next] != ',')
      blank = line.find('\t', i) < next || blank == '\t' ? '\t' : ' ';
    i = next;
  }
  if (blank != 0) return blank;
  return line.find(',') != none ? ',' : 0;
}

class scanner {
 public:
  scanner(std::string_view text, char delimiter, std::size_t line)
      : rest_(text), delimiter_(delimiter), line_(line) {}

  bool done() const { return rest_.empty(); }

  record next() {
    record row{line_, {}};
    skip_blanks();
    if (!rest_.starts_with('%')) {
      while (!at_line_end()) {
        row.cells.push_back(cell());
        if (delimiter_ != ' ' && rest_.starts_with(delimiter_)) rest_.remove_prefix(1);
        skip_blanks();
      }
    }
    const std::size_t end = rest_.find('\n');
    rest_.remove_prefix(end == none ? rest_.size() : end + 1);
    ++line_;
    return row;
  }

 private:
  bool at_line_end() const { return rest_.empty() || rest_[0] == '\n' || starts_comment(rest_); }
  bool at_delimiter() const {
    return delimiter_ == ' ' ? is_blank(rest_[0]) : rest_[0] == delimiter_;
  }

  void skip_blanks() {
    while (!rest_.empty() && is_blank(rest_[0]) && (delimiter_ != '\t' || rest_[0] == ' '))
      rest_.remove_prefix(1);
  }

  std::string quoted() {
    const std::size_t opened = line_;
    std::string text;
    do {
      const std::size_t close = rest_.find('"', 1);
      if (close == none) throw unreadable(opened, "a quote opens here and is never closed");
      text += rest_.substr(0, close);  // with its opening quote, which is right for a doubled one
      rest_.remove_prefix(close + 1);
    } while (rest_.starts_with('"'));
    line_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
    return text.substr(1);
  }

  std::string cell() {
    std::string text = rest_.starts_with('"') ? quoted() : "";
    while (!rest_.empty() && rest_[0] != '\n' && !at_delimiter()) {
      // A comment can follow a number, but "item #3" is a name.
      if (starts_comment(rest_) && !trimmed(text).empty() && is_digit(trimmed(text).back())) break;
      text += rest_[0];
      rest_.remove_prefix(1);
    }
    return std::string(trimmed(text));
  }

  std::string_view rest_;
  char delimiter_;
  std::size_t line_;
};

}  // namespace

char detect_delimiter(std::string_view text) {
  char any_line = 0;  // for a table in which every row has some text
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string line = skeleton(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (std::ranges::none_of(line, is_digit)) continue;
    const char found = delimiter_in(line);
    if (found != 0 && line.find_first_not_of("0123456789+-.,;|'eEdD \t") == none) return found;
    if (found != 0) any_line = found == ' ' && line.find(',') != none ? ',' : found;
  }
  return any_line != 0 ? any_line : ',';
}

std::vector<record> split(std::string_view text, char delimiter, std::size_t first_line) {
  std::vector<record> rows;
  for (scanner source(text, delimiter, first_line); !source.done();) {
    record row = source.next();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace resample
