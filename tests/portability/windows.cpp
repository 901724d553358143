// The headers after <windows.h>, whose macros include min, max, near, far and small.
#ifdef _WIN32
#include <windows.h>
#endif

#include <vector>
#include <ratspline/ratspline.hpp>

int main() {
  const std::vector<double> x{0, 1, 2};
  std::vector<double> y = x;
  ratspline::monotone(x, y).evaluate(y, y);
  const double area = ratspline::shape_preserving_c2(x, y).integral(0, 1);
  return area < ratspline::biased_cubic(x, y).inverse(1) ? 0 : 1;
}
