// Cells as CSV.
#pragma once

#include <array>
#include <charconv>
#include <string>

namespace resample {

/// The fewest digits that read back as the same number.
inline std::string csv_cell(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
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
