// What the benchmarks use of ALGLIB. peers.cmake skips it if this does not build.
#include <libalglib/interpolation.h>

int main() {
  const alglib::real_1d_array x("[0, 1, 2]");
  alglib::spline1dinterpolant spline;
  alglib::spline1dbuildmonotone(x, x, spline);
  return alglib::spline1dcalc(spline, 1) == 1 ? 0 : 1;
}
