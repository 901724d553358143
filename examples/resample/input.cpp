#include "input.hpp"
#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "errors.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#elif defined(__linux__)
#include <sys/mman.h>
#endif

namespace resample {
namespace {

unreadable over_limit(const std::string& limit) {
  return unreadable{"the input is over the limit of " + limit + "; split it, or keep less of it"};
}

/// Zero for a pipe, which cannot tell.
std::size_t bytes_left(std::FILE* file) {
  const long here = std::ftell(file);
  if (here < 0 || std::fseek(file, 0, SEEK_END) != 0) return 0;
  const long end = std::ftell(file);
  if (std::fseek(file, here, SEEK_SET) != 0) throw unreadable(std::strerror(errno));
  return end > here ? static_cast<std::size_t>(end - here) : 0;
}

}  // namespace

std::size_t counted_lines(std::string_view text, std::size_t so_far) {
  for (std::size_t at = text.find('\n'); at != std::string_view::npos;
       at = text.find('\n', at + 1)) {
    if (++so_far > most_lines) throw over_limit(std::to_string(most_lines) + " lines");
  }
  return so_far;
}

void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20U;
  if (std::align(page, page, start, bytes) != nullptr)
    madvise(start, bytes / page * page, MADV_HUGEPAGE);
#endif
}

std::string contents(const std::string& path) {
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
  const auto close = [](std::FILE* opened) { std::fclose(opened); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), close);
  std::FILE* const file = path == "-" ? stdin : opened.get();
  if (file == nullptr) throw unreadable(std::strerror(errno));
  std::string bytes;
  std::size_t lines = 0;
  std::vector<char> block(1U << 16U);
  for (bool at_end = false; !at_end;) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) throw unreadable(std::strerror(errno));
    at_end = std::feof(file) != 0;
    // The size is asked for after the first read, at which a folder fails.
    const std::size_t size =
        bytes.empty() && !at_end ? count + bytes_left(file) : bytes.size() + count;
    if (size > most_bytes) throw over_limit(std::to_string(most_bytes >> 20U) + " MiB");
    lines = counted_lines({block.data(), count}, lines);
    if (size > bytes.capacity()) {
      std::string larger;
      reserve_large(larger, std::clamp(2 * bytes.size(), size, most_bytes));
      bytes = std::move(larger.append(bytes));
    }
    bytes.append(block.data(), count);
  }
  return bytes;
}

}  // namespace resample
