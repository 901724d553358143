// The headers after <windows.h>, whose macros include min, max, near, far and small.
#ifdef _WIN32
#include <windows.h>
#endif

#include <vector>
#include <ratspline/ratspline.hpp>

double on_windows(const std::vector<double>& x, std::vector<double>& y) {
  ratspline::monotone(x, y).evaluate(y, y);
  return ratspline::shape_preserving_c2(x, y).integral(0, 1) +
         ratspline::biased_cubic(x, y).inverse(1);
}
