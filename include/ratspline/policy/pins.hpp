// Marks the slopes that the user gave.
#pragma once

#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::slopes {

/// Which slopes are the user's own, in the order given. Those are never mended: if one rules out
/// the promised shape, that is an error. A policy that has any returns this from `pinned()`.
struct pins {
  bool first = false;
  bool interior = false;
  bool last = false;
};

}  // namespace ratspline::inline RATSPLINE_ABI::slopes
