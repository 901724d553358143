// Cells as CSV.
#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <string>

namespace resample {

/// The fewest digits that read back as the same number.
inline void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

inline std::string csv_cell(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

/// A name stays plain text: an apostrophe keeps a spreadsheet from running it as a formula.
inline std::string csv_cell(const std::string& name) {
  std::string text = name.find_first_of("=+-@") == 0 ? "'" : "";
  for (const char c : name) {
    if (c == '"') text += '"';
    text += static_cast<unsigned char>(c) < 0x20 ? ' ' : c;
  }
  return text.find_first_of(",;\"#%/") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace resample
