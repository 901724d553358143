#include "input.hpp"
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string>
#include <vector>
#include "errors.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

namespace resample {
namespace {

/// Zero for a pipe, which cannot tell.
std::size_t bytes_left(std::FILE* file) {
  const long here = std::ftell(file);
  if (here < 0 || std::fseek(file, 0, SEEK_END) != 0) return 0;
  const long end = std::ftell(file);
  if (std::fseek(file, here, SEEK_SET) != 0) throw unreadable(std::strerror(errno));
  return end > here ? static_cast<std::size_t>(end - here) : 0;
}

}  // namespace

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
  std::vector<char> block(1U << 16U);
  for (bool at_end = false; !at_end;) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) throw unreadable(std::strerror(errno));
    at_end = std::feof(file) != 0;
    // The size is asked for after the first read, at which a folder fails.
    const std::size_t size =
        bytes.empty() && !at_end ? count + bytes_left(file) : bytes.size() + count;
    if (size > most_bytes) {
      throw unreadable("the input is over the limit of " + std::to_string(most_bytes >> 20U) +
                       " MiB; split it, or keep fewer rows or columns");
    }
    if (bytes.empty()) bytes.reserve(size);
    bytes.append(block.data(), count);
  }
  return bytes;
}

}  // namespace resample
