// Try your own table before you write code. See --help.
#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../plot/svg.hpp"
#include "arguments.hpp"
#include "csv.hpp"
#include "reader.hpp"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

namespace resample {
namespace {

namespace rs = ratspline;
using function = std::function<double(double)>;
using method = std::function<function(const table&)>;

method method_for(const arguments& given) {
  const auto plain = [](auto preset) -> method {
    return [=](const table& data) { return preset(data.x, data.y); };
  };
  const auto bounded = [&](auto preset) -> method {
    constexpr double none = std::numeric_limits<double>::infinity();
    return [=](const table& data) {
      return preset(data.x, data.y, given.low.value_or(-none), given.high.value_or(none));
    };
  };
  const std::map<std::string, method> methods{
      {"monotone", plain(rs::monotone)},
      {"convex", plain(rs::convex)},
      {"positive", plain(rs::positive)},
      {"bounded", bounded(rs::bounded)},
      {"shape_preserving", plain(rs::shape_preserving)},
      {"monotone_c2", plain(rs::monotone_c2)},
      {"convex_c2", plain(rs::convex_c2)},
      {"shape_preserving_c2", plain(rs::shape_preserving_c2)},
      {"smooth_c2", plain(rs::smooth_c2)},
      {"bounded_c2", bounded(rs::bounded_c2)},
      {"pchip", plain(rs::pchip)}};
  const auto found = methods.find(given.preset);
  if (found == methods.end()) throw bad_usage("there is no preset " + given.preset);
  if (given.preset.starts_with("bounded") != (given.low || given.high)) {
    throw bad_usage(
        "--low and --high go with the presets bounded and bounded_c2, which need one or both");
  }
  if (given.low && given.high && *given.high < *given.low) throw bad_usage("--low is above --high");
  return found->second;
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
  std::vector<char> block(1U << 16U);
  while (std::feof(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (std::ferror(file) != 0) throw unreadable(std::strerror(errno));
  }
  return bytes;
}

/// The library counts points from 0; people count lines.
function curve_through(const table& data, const method& build) {
  try {
    return build(data);
  } catch (const rs::invalid_data& error) {
    const std::string cause = std::string(error.what()).substr(std::strlen("ratspline: "));
    throw unreadable(data.lines[std::min(error.index(), data.lines.size() - 1)], cause);
  }
}

void write(const arguments& given, const table& data, const function& s) {
  const auto [first, last] = std::minmax(data.x.front(), data.x.back());
  const std::size_t count = given.points.value_or(given.svg ? 601 : 101);
  plot::series line{given.preset, plot::style::ours, {}};
  if (!given.svg) std::puts((csv_cell(data.names[0]) + ',' + csv_cell(data.names[1])).c_str());
  for (std::size_t k = 0; k < count; ++k) {
    const double x = plot::spaced(first, last, k, count);
    if (given.svg) {
      line.points.push_back({x, s(x)});
    } else {
      std::puts((csv_cell(x) + ',' + csv_cell(s(x))).c_str());
    }
  }
  if (given.svg) {
    plot::series dots{"data", plot::style::data, {}};
    for (std::size_t i = 0; i < data.x.size(); ++i) dots.points.push_back({data.x[i], data.y[i]});
    std::fputs(
        plot::to_svg(
            {data.names[1] + " by " + data.names[0], data.names[0], data.names[1], {line, dots}})
            .c_str(),
        stdout);
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw std::runtime_error("cannot write the output");
}

void run(const arguments& given) {
  const method build = method_for(given);
  try {
    const table data = read_table(contents(given.file), given.reading);
    write(given, data, curve_through(data, build));
  } catch (const unreadable& error) {
    throw std::runtime_error((given.file == "-" ? "standard input" : given.file) + ": " +
                             error.what());
  }
}

}  // namespace
}  // namespace resample

int main(int argc, char** argv) {
  try {
    const resample::arguments given =
        resample::parse_arguments(std::vector<std::string>(argv + 1, argv + argc));
    if (given.help) {
      std::fwrite(resample::usage.data(), 1, resample::usage.size(), stdout);
    } else {
      resample::run(given);
    }
    return 0;
  } catch (const resample::bad_usage& error) {
    std::fprintf(stderr, "resample: %s; see --help\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "resample: %s\n", error.what());
    return 1;
  }
}
