// What the tests and benchmarks use of Boost. peers.cmake skips it if this does not build.
#include <vector>
#include <boost/math/interpolators/pchip.hpp>

// These come later: they can declare the `isnan` that an old pchip.hpp lacks, hiding the fault.
#include <boost/math/differentiation/autodiff.hpp>
#include <boost/math/interpolators/cubic_hermite.hpp>
#include <boost/math/interpolators/makima.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

int main() {
  const auto column = [] { return std::vector<double>{0, 1, 2, 3}; };
  const boost::math::interpolators::pchip pchip(column(), column());
  const boost::math::interpolators::makima makima(column(), column());
  const boost::multiprecision::cpp_dec_float_50 big = pchip(1) + makima.prime(1);
  const auto dual = boost::math::differentiation::make_fvar<double, 2>(1.0);
  return big < (dual * dual).derivative(1) ? 1 : 0;
}
