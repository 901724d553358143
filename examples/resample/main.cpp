// Try your own table before you write code. See --help.

// Reading and writing text take the time here. Without its vector loops the library gives the same
// results, and this file compiles in half the time.
#ifndef RATSPLINE_NO_SIMD
#define RATSPLINE_NO_SIMD
#endif

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <functional>
#include <limits>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include <ratspline/adapters/logarithmic.hpp>
#include <ratspline/any_curve.hpp>
#include <ratspline/method_named.hpp>
#include <ratspline/presets.hpp>
#include <ratspline/tidy.hpp>
#include "arguments.hpp"
#include "input.hpp"
#include "output.hpp"
#include "positions.hpp"
#include "reader.hpp"
#include "reports.hpp"

namespace resample {
namespace {

namespace rs = ratspline;
using column = std::vector<double>;
using method =
    std::function<rs::any_curve<double>(const column&, const column&, const rs::options&)>;

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// On the axis that the method sees.
double bound_on_axis(double bound, const arguments& given) {
  if (!given.log_y) return bound;
  return bound > 0 ? std::log(bound) : -unbounded;
}

method preset_for(const arguments& given) {
  const auto between = [&](auto preset, double low, double high) -> method {
    return [preset, low = bound_on_axis(low, given), high = bound_on_axis(high, given)](
               const column& x, const column& y, const rs::options& modes) {
      return preset(x, y, low, high, modes);
    };
  };
  const double low = given.low.value_or(-unbounded);
  const double high = given.high.value_or(unbounded);
  if (given.preset == "bounded") return between(rs::bounded, low, high);
  if (given.preset == "bounded_c2") return between(rs::bounded_c2, low, high);
  // It is y that must be positive, and not its logarithm.
  if (given.preset == "positive" && given.log_y) return between(rs::bounded, 0, unbounded);
  try {
    return rs::method_named(given.preset);
  } catch (const rs::invalid_data&) {
    throw bad_usage("there is no preset " + given.preset);
  }
}

function curve_through(const column& x, const column& y, const method& plain,
                       const arguments& given) {
  if (!given.log_y) return given.log_x ? function(rs::log_x(plain)(x, y)) : plain(x, y, {});
  function curve = given.log_x ? function(rs::log_log(plain)(x, y)) : rs::log_y(plain)(x, y);
  // exp(log(bound)) can pass the bound by rounding.
  return [curve = std::move(curve), &given](double at) {
    return std::clamp(curve(at), given.low.value_or(-unbounded), given.high.value_or(unbounded));
  };
}

function curve_for(const table& data, const method& plain, const arguments& given) {
  rs::tidy_table<double> tidied;
  if (given.tidy) {
    tidied = rs::tidy(data.x, data.y);
    if (tidied.merged > 0) note(given.file, merged_rows(tidied.merged));
  }
  const column& x = given.tidy ? tidied.x : data.x;
  try {
    return curve_through(x, given.tidy ? tidied.y : data.y, plain, given);
  } catch (const rs::invalid_data& error) {
    // The library counts points from 0; people count lines.
    std::size_t row = std::min(error.index(), x.size() - 1);
    if (given.tidy)
      row = static_cast<std::size_t>(std::ranges::find(data.x, x[row]) - data.x.begin());
    if (!given.tidy && row > 0 &&
        (error.cause() == rs::cause::repeated_x || error.cause() == rs::cause::unordered_x))
      throw unreadable(data.lines[row], out_of_order(data, row));
    throw unreadable(data.lines[row],
                     std::string(error.what()).substr(std::string_view("ratspline: ").size()));
  }
}

/// Runs `work`, and names the file in any complaint about it.
template <class Work>
auto about(const std::string& path, const Work& work) {
  try {
    return work();
  } catch (const unreadable& error) {
    throw std::runtime_error(file_name(path) + ": " + error.what());
  }
}

positions positions_for(const table& data, const arguments& given) {
  if (given.at)
    return about(*given.at,
                 [&] { return listed(data, read_list(contents(*given.at), given.reading, data)); });
  if (given.step) return stepped(data, *given.step);
  const std::size_t count = given.points.value_or(given.svg ? 601 : count_within_form(data, 101));
  if (given.log_x) return geometrically_spaced(data, count);
  return evenly_spaced(data, count, given.svg ? std::nullopt : data.times);
}

void put(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw std::runtime_error("cannot write the output");
}

void run(const arguments& given) {
  const method plain = preset_for(given);
  const table data =
      about(given.file, [&] { return read_table(contents(given.file), given.reading); });
  if (data.skipped > 0) note(given.file, skipped_rows(data));
  if (data.times && given.log_x) throw bad_usage("--log-x takes numbers, but x is a time");
  function curve = about(given.file, [&] { return curve_for(data, plain, given); });
  const positions where = positions_for(data, given);
  if (given.svg) {
    put(plotted(data, std::move(curve), where, given));
  } else {
    write_csv(data, curve, where, put);
  }
}

}  // namespace
}  // namespace resample

int main(int argc, char** argv) {
  try {
    const resample::arguments given =
        resample::parse_arguments(std::vector<std::string>(argv + 1, argv + argc));
    if (given.help) {
      resample::put(resample::usage);
    } else {
      resample::run(given);
    }
    return 0;
  } catch (const resample::bad_usage& error) {
    std::fprintf(stderr, "resample: %s; see --help\n", error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    std::fputs("resample: there is not enough memory for this table; keep fewer rows\n", stderr);
    return 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "resample: %s\n", error.what());
    return 1;
  }
}
