// With -DPRESET=<name> and -include for that preset's own header, which must be enough to build and
// query its curve.
#include <vector>

#ifndef PRESET
#define PRESET monotone
#include <ratspline/preset/monotone.hpp>
#endif

namespace {

template <class Preset>
auto built(const Preset& preset, const std::vector<double>& x) {
  if constexpr (requires { preset(x, x); }) {
    return preset(x, x);
  } else {
    return preset(x, x, 0.0, 9.0);
  }
}

}  // namespace

int main() {
  std::vector<double> x{0, 1, 2, 3};
  auto s = built(ratspline::PRESET, x);
  s.refit(x);
  s.evaluate(x, x);
  return s(1) + s.derivative(1) + s.integral(0, 1) + s.inverse(1) + s.cursor()(1) > 0 ? 0 : 1;
}
