// A file's bytes, and the limits on what is read and written.
#pragma once

#include <cstddef>
#include <string>

namespace resample {

inline constexpr std::size_t most_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t most_rows = 10'000'000;
inline constexpr std::size_t most_columns = 100'000;
inline constexpr std::size_t most_points = 100'000'000;

/// The path "-" is standard input. A file that is too large is refused unread.
std::string contents(const std::string& path);

}  // namespace resample
