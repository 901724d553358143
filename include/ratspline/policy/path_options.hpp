// The choices for a path.
#pragma once

#include <cstdint>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// The step in the parameter from one point to the next: 1, their distance, or its square root.
enum class spacing : std::uint8_t { uniform, chord_length, centripetal };

struct path_options {
  ratspline::spacing spacing = ratspline::spacing::centripetal;
  bool closed = false;  ///< returns to the first point, which need not be repeated, and is periodic
};

}  // namespace ratspline::inline RATSPLINE_ABI
