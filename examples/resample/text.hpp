// From a file's bytes to UTF-8 text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace resample {

/// Decodes UTF-16 and UTF-32, drops a byte-order mark, ends every line with \n, and turns
/// typographic spaces, quotes and minus signs into plain ones. Bytes that are not UTF-8 are kept,
/// since they do no harm in a comment.
std::string decoded(std::string bytes, bool windows_1252);

bool is_utf8(std::string_view text);

std::string_view trimmed(std::string_view text);

/// Removes the first line from the text, and returns it without its \n.
std::string_view take_line(std::string_view& text);

/// Of ASCII letters.
std::string lower_case(std::string_view text);

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::size_t leading_digits(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  return count;
}

}  // namespace resample
