#include "numbers.hpp"
#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

namespace resample {

std::optional<double> parse_number(std::string_view cell, char decimal) {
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
    const std::size_t count = std::min(cell.find_first_not_of("0123456789"), cell.size());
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
  return std::strtod(plain.c_str(), nullptr);
}

}  // namespace resample
