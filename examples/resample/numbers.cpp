#include "numbers.hpp"
#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include "text.hpp"

namespace resample {
namespace {

/// A number as C writes it, if it is in range. This is several times quicker than strtod, but not
/// every standard library has it.
std::optional<double> quickly_parsed([[maybe_unused]] std::string_view cell) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  // The last digit rules out inf and nan.
  if (error == std::errc{} && end == cell.data() + cell.size() && is_digit(cell.back()))
    return value;
#endif
  return {};
}

std::optional<double> quickly_parsed_with_comma(std::string_view cell) {
  std::array<char, 32> text{};
  if (cell.size() > text.size() || cell.find('.') != std::string_view::npos) return {};
  std::ranges::replace_copy(cell, text.begin(), ',', '.');
  return quickly_parsed({text.data(), cell.size()});
}

}  // namespace

std::optional<double> parse_number(std::string_view cell, char decimal) {
  if (const auto value = decimal == '.' ? quickly_parsed(cell) : quickly_parsed_with_comma(cell))
    return value;
  std::string plain;
  const auto take_one_of = [&](std::string_view allowed) {
    const bool found = !cell.empty() && allowed.find(cell[0]) != std::string_view::npos;
    if (found) cell.remove_prefix(1);
    return found;
  };
  const auto take_sign = [&] {
    if (cell.starts_with('-')) plain += '-';
    take_one_of("+-");
  };
  const auto take_digits = [&] {
    const std::size_t count = leading_digits(cell);
    plain += cell.substr(0, count);
    cell.remove_prefix(count);
    return count;
  };

  take_sign();
  const bool leading_zero = cell.starts_with('0');
  std::size_t digits = take_digits();
  if (digits >= 1 && digits <= 3 && !leading_zero) {
    const std::string_view grouping = cell.substr(0, 1);
    const bool groups =
        grouping == " " || grouping == "'" || grouping == (decimal == '.' ? "," : ".");
    while (groups && take_one_of(grouping)) {
      if (take_digits() != 3) return {};
    }
  }
  if (take_one_of({&decimal, 1})) {
    plain += '.';
    digits += take_digits();
  }
  if (digits > 0 && take_one_of("eEdD")) {  // Fortran writes D
    plain += 'e';
    take_sign();
    if (take_digits() == 0) return {};
  }
  if (digits == 0 || !cell.empty()) return {};
  if (const auto value = quickly_parsed(plain)) return value;
  return std::strtod(plain.c_str(), nullptr);
}

}  // namespace resample
