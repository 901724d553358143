// The command line.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include "reader.hpp"

namespace resample {

class bad_usage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct arguments {
  std::string file = "-";
  std::string preset = "monotone";
  std::optional<std::size_t> points;
  std::optional<double> low;
  std::optional<double> high;
  bool svg = false;
  bool help = false;
  hints reading;
};

arguments parse_arguments(std::span<const std::string> words);

inline constexpr std::string_view usage = R"(Usage: resample [options] [FILE]

Draws a curve through the two columns of FILE, or of standard input, and writes it at evenly
spaced x to standard output.

  --preset NAME    monotone (the default), convex, positive, bounded, shape_preserving,
                   monotone_c2, convex_c2, shape_preserving_c2, smooth_c2, bounded_c2 or pchip
  --points N       how many to write: at least 2; by default 101, or 601 for a plot
  --low Y          the bounds of bounded and bounded_c2; give either or both
  --high Y
  --svg            write a plot in place of CSV
  --help           show this

The table may have a title, a header, comments (#, // or %), quotes and blank rows. Its encoding,
separator and decimal mark are detected. Where they are in doubt, say:

  --delimiter C    one character, or tab or space
  --decimal C      . or ,
  --columns I,J    the columns of x and y, from 1, if there are more than two
  --skip N         ignore the first N lines
  --encoding NAME  utf-8 or windows-1252
)";

}  // namespace resample
