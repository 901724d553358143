// The grids that the benchmarks share, and the other libraries' interpolators on them.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>
#include "workloads.hpp"

#ifdef RATSPLINE_HAVE_GSL
#include <gsl/gsl_spline2d.h>
#endif
#ifdef RATSPLINE_HAVE_ALGLIB
#include <libalglib/interpolation.h>
#endif

namespace bench {

/// Every axis has the same uneven knots. The peers store z with their first axis fastest, so they
/// take the axes in reverse.
struct grid {
  std::vector<double> x;
  std::vector<double> z;
};

/// exp of a weighted sum of the coordinates. A rough grid has noise of about three steps' rise
/// added, so that many of its cells turn and most limits act.
inline grid make_grid(std::size_t size, std::size_t dimensions, bool is_rough) {
  grid data{uneven(size).x, {1}};
  for (std::size_t a = 0; a < dimensions; ++a) {
    std::vector<double> longer;
    longer.reserve(data.z.size() * size);
    for (const double z : data.z) {
      for (const double x : data.x)
        longer.push_back(z * std::exp(x / data.x.back() / static_cast<double>(a + 1)));
    }
    data.z = std::move(longer);
  }
  dice roll;
  for (double& z : data.z) z += is_rough ? roll(0, 3 / static_cast<double>(size)) : 0;
  return data;
}

#ifdef RATSPLINE_HAVE_GSL
class gsl_surface {
 public:
  gsl_surface(const gsl_interp2d_type* type, const grid& data)
      : spline_(gsl_spline2d_alloc(type, data.x.size(), data.x.size()), gsl_spline2d_free) {
    gsl_spline2d_init(spline_.get(), data.x.data(), data.x.data(), data.z.data(), data.x.size(),
                      data.x.size());
  }

  double operator()(double a, double b) {
    return gsl_spline2d_eval(spline_.get(), b, a, &first_cache_, &second_cache_);
  }

 private:
  std::shared_ptr<gsl_spline2d> spline_;
  gsl_interp_accel first_cache_{};
  gsl_interp_accel second_cache_{};
};
#endif

#ifdef RATSPLINE_HAVE_ALGLIB
inline alglib::real_1d_array alglib_array(const std::vector<double>& numbers) {
  alglib::real_1d_array array;
  array.setcontent(static_cast<alglib::ae_int_t>(numbers.size()), numbers.data());
  return array;
}

inline auto alglib_bicubic(const grid& data) {
  const alglib::real_1d_array x = alglib_array(data.x);
  auto spline = std::make_shared<alglib::spline2dinterpolant>();
  alglib::spline2dbuildbicubicv(x, x.length(), x, x.length(), alglib_array(data.z), 1, *spline);
  return [spline](double a, double b) { return alglib::spline2dcalc(*spline, b, a); };
}

inline auto alglib_trilinear(const grid& data) {
  const alglib::real_1d_array x = alglib_array(data.x);
  auto spline = std::make_shared<alglib::spline3dinterpolant>();
  alglib::spline3dbuildtrilinearv(x, x.length(), x, x.length(), x, x.length(), alglib_array(data.z),
                                  1, *spline);
  return [spline](double a, double b, double c) { return alglib::spline3dcalc(*spline, c, b, a); };
}
#endif

}  // namespace bench
