// How the solver of a global scheme ended.
#pragma once

#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// Both are zero for a scheme that solves nothing. A scheme that does not converge is an error.
struct convergence {
  std::size_t rounds = 0;  ///< passes over its equations
  double residual = 0;     ///< the largest error left in one, relative to its terms
};

}  // namespace ratspline::inline RATSPLINE_ABI
