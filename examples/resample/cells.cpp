#include "cells.hpp"
#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include "numbers.hpp"
#include "text.hpp"
#include "times.hpp"

namespace resample {
namespace {

/// The first two fields of a date that ends with its year, such as 01/02/2024 or 1.2.24.
std::optional<std::array<std::size_t, 2>> day_and_month(std::string_view cell) {
  std::array<std::size_t, 2> fields{};
  for (std::size_t& field : fields) {
    const std::size_t digits = leading_digits(cell);
    if (digits < 1 || digits > 2 || cell.find_first_of("/.-") != digits) return {};
    field = std::stoul(std::string(cell.substr(0, digits)));
    if (field < 1 || field > 31) return {};
    cell.remove_prefix(digits + 1);
  }
  if (leading_digits(cell) != 2 && leading_digits(cell) != 4) return {};
  return fields;
}

constexpr std::array<std::string_view, 12> months{"January",   "February", "March",    "April",
                                                  "May",       "June",     "July",     "August",
                                                  "September", "October",  "November", "December"};

std::string day_in_words(std::size_t day, std::size_t month) {
  return std::to_string(day) + ' ' + std::string(months[month - 1]);
}

bool is_infinity(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  return cell == "inf" || cell == "Inf" || cell == "Infinity";
}

bool names_a_month(std::string_view cell) {
  return std::ranges::any_of(cell, is_digit) &&
         std::ranges::any_of(months, [&](std::string_view month) {
           return cell.find(month.substr(0, 3)) != std::string_view::npos;
         });
}

}  // namespace

bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 14> marks{"",     "NA",   "NaN",  "nan",  "NAN",
                                                   "-nan", "N/A",  "n/a",  "#N/A", "<NA>",
                                                   "NaT",  "null", "NULL", "None"};
  return (cell.empty() || !is_digit(cell[0])) && std::ranges::count(marks, cell) > 0;
}

bool is_value(std::string_view cell) { return is_number(cell) || parse_time(cell); }

bool starts_like_number(std::string_view cell) {
  const bool could_be_a_name = cell.empty() || cell == "None" || cell == "null" || cell == "NULL";
  const std::size_t first = cell.find_first_not_of("+-.,($'");
  return (first != std::string_view::npos && is_digit(cell[first])) || is_infinity(cell) ||
         (is_missing(cell) && !could_be_a_name);
}

content content_of(std::string_view cell) {
  if (is_missing(cell)) return cell.empty() ? content::empty : content::missing;
  if (is_number(cell)) return content::number;
  if (const auto time = parse_time(cell))
    return time->form.has_date ? content::date : content::clock;
  return starts_like_number(cell) ? content::garbled : content::text;
}

bool is_ambiguous_date(std::string_view cell) { return day_and_month(cell).has_value(); }

std::string shown(std::string_view cell) {
  std::string text(cell.substr(0, 40));
  const bool sound = is_utf8(text);
  for (char& c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || (byte >= 0x80 && !sound)) c = '?';
  }
  return '"' + text + (cell.size() > 40 ? "...\"" : "\"");
}

std::string complaint_about(std::string_view cell) {
  if (const auto fields = day_and_month(cell)) {
    const auto [a, b] = *fields;
    const std::string doubt =
        a <= 12 && b <= 12 && a != b
            ? "it could be " + day_in_words(a, b) + " or " + day_in_words(b, a)
            : "in this form some countries put the day first, and others the month";
    return shown(cell) + " is an ambiguous date: " + doubt + "; write YYYY-MM-DD, as in ISO 8601";
  }
  if (is_infinity(cell)) return shown(cell) + " is not a finite number";
  if (parse_time(cell)) return shown(cell) + " is a time, and only x can be one; see --columns";
  const std::size_t digits = leading_digits(cell);
  const std::string_view mark = cell.substr(digits, 1);
  if ((digits == 4 && (mark == "-" || mark == "/")) || (digits > 0 && mark == ":") ||
      names_a_month(cell)) {
    return shown(cell) +
           " is not a valid ISO 8601 date or time; write 2024-01-31, 2024-01-31T14:30:00+01:00 or "
           "14:30";
  }
  return shown(cell) + " is not a number";
}

std::string too_many_values(std::size_t count) {
  return "there are " + std::to_string(count) +
         " values, not 2; check the separators, or pass --columns";
}

}  // namespace resample
