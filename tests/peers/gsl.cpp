// What the tests and benchmarks use of GSL. peers.cmake skips it if this does not build.
#include <gsl/gsl_roots.h>
#include <gsl/gsl_spline.h>

int main() {
  gsl_spline_free(gsl_spline_alloc(gsl_interp_steffen, 3));
  gsl_root_fsolver_free(gsl_root_fsolver_alloc(gsl_root_fsolver_brent));
}
