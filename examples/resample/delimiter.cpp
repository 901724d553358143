#include "delimiter.hpp"
#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>
#include "cells.hpp"
#include "errors.hpp"
#include "records.hpp"
#include "text.hpp"

namespace resample {
namespace {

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
    if (line.find(c) != std::string::npos) return c;
  }
  // A blank separates only where there is no comma beside it.
  char blank = 0;
  for (std::size_t i = line.find_first_of(" \t"); i != std::string::npos;
       i = line.find_first_of(" \t", i)) {
    const std::size_t next = line.find_first_not_of(" \t", i);
    if (line[i - 1] != ',' && line[next] != ',')
      blank = line.find('\t', i) < next || blank == '\t' ? '\t' : ' ';
    i = next;
  }
  if (blank != 0) return blank;
  return line.find(',') != std::string::npos ? ',' : 0;
}

bool sets_values_apart(char delimiter, std::string_view line) {
  try {
    record row;
    return scanner(line, delimiter, 1).next(row) && std::ranges::count_if(row.cells, is_value) >= 2;
  } catch (const unreadable&) {
    return false;  // a quote that runs on to the next line
  }
}

}  // namespace

char detect_delimiter(std::string_view text) {
  constexpr std::size_t enough_lines = 10'000;
  constexpr std::size_t most_voters = 200;
  constexpr std::size_t longest_line = 4096;
  std::vector<std::string_view> voters;  // lines with both digits and text
  char best = ',';
  for (std::size_t seen = 0; seen < enough_lines && !text.empty();) {
    const std::string_view whole = take_line(text).substr(0, longest_line);
    const std::string line = skeleton(whole);
    if (!line.empty()) ++seen;
    const char found = delimiter_in(line);
    if (found == 0 || std::ranges::none_of(line, is_digit)) continue;
    if (line.find_first_not_of("0123456789+-.,;|'eEdD \t") == std::string::npos) return found;
    best = found == ' ' && line.find(',') != std::string::npos ? ',' : found;
    if (voters.size() < most_voters) voters.push_back(whole);
  }
  // A title or two cannot decide. Commas also occur within cells, so they lose a tie, and spaces
  // are the last resort.
  const auto too_few = static_cast<std::ptrdiff_t>(voters.size() / 4);
  auto most_votes = too_few;
  for (const char candidate : {';', '\t', '|', ',', ' '}) {
    if (candidate == ' ' && most_votes > too_few) break;
    const auto votes = std::ranges::count_if(
        voters, [&](std::string_view line) { return sets_values_apart(candidate, line); });
    if (votes > most_votes) best = candidate;
    most_votes = std::max(most_votes, votes);
  }
  return best;
}

}  // namespace resample
