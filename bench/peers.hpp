// The other libraries' monotone interpolators, each as a copyable function of x.
#pragma once

#include <cmath>
#include <memory>
#include <vector>
#include "workloads.hpp"

#ifdef RATSPLINE_HAVE_BOOST
#include <boost/math/interpolators/pchip.hpp>
#endif
#ifdef RATSPLINE_HAVE_GSL
#include <gsl/gsl_spline.h>
#endif
#ifdef RATSPLINE_HAVE_ALGLIB
#include <libalglib/interpolation.h>
#endif

namespace bench {

#ifdef RATSPLINE_HAVE_BOOST
/// Boost takes its columns by move, so keeping the caller's, as the others do, costs a copy.
inline auto boost_pchip(const table& data) {
  return boost::math::interpolators::pchip(std::vector(data.x), std::vector(data.y));
}
#endif

#ifdef RATSPLINE_HAVE_GSL
class gsl_curve {
 public:
  gsl_curve(const gsl_interp_type* type, const table& data)
      : spline_(gsl_spline_alloc(type, data.x.size()), gsl_spline_free) {
    gsl_spline_init(spline_.get(), data.x.data(), data.y.data(), data.x.size());
  }

  /// With GSL's lookup cache, as its manual advises.
  double operator()(double x) { return gsl_spline_eval(spline_.get(), x, &cache_); }
  double integral(double from, double to) {
    return gsl_spline_eval_integ(spline_.get(), from, to, &cache_);
  }

 private:
  std::shared_ptr<gsl_spline> spline_;
  gsl_interp_accel cache_{};
};
#endif

#ifdef RATSPLINE_HAVE_ALGLIB
inline auto alglib_monotone(const table& data) {
  alglib::real_1d_array x;
  alglib::real_1d_array y;
  x.setcontent(static_cast<alglib::ae_int_t>(data.x.size()), data.x.data());
  y.setcontent(static_cast<alglib::ae_int_t>(data.y.size()), data.y.data());
  auto spline = std::make_shared<alglib::spline1dinterpolant>();
  alglib::spline1dbuildmonotone(x, y, *spline);
  return [spline](double query) { return alglib::spline1dcalc(*spline, query); };
}
#endif

/// Calls `visit(name, make)` for each installed peer; `make(table)` builds its curve.
template <class Visit>
void for_each_peer([[maybe_unused]] const Visit& visit) {
#ifdef RATSPLINE_HAVE_BOOST
  visit("Boost pchip", [](const table& data) { return boost_pchip(data); });
#endif
#ifdef RATSPLINE_HAVE_GSL
  visit("GSL Steffen", [](const table& data) { return gsl_curve(gsl_interp_steffen, data); });
#endif
#ifdef RATSPLINE_HAVE_ALGLIB
  visit("ALGLIB monotone", [](const table& data) { return alglib_monotone(data); });
#endif
}

}  // namespace bench
