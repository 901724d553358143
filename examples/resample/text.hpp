// From a file's bytes to UTF-8 text.
#pragma once

#include <string>
#include <string_view>

namespace resample {

/// Decodes UTF-16 and UTF-32, drops a byte-order mark, ends every line with \n, and turns
/// typographic spaces, quotes and minus signs into plain ones. Bytes that are not UTF-8 are kept,
/// since they do no harm in a comment.
std::string decoded(std::string_view bytes, bool windows_1252);

bool is_utf8(std::string_view text);

std::string_view trimmed(std::string_view text);

}  // namespace resample
