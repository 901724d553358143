// Inverses, integrals, refits and columns, at 1,000 knots.
#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "building.hpp"
#include "harness.hpp"
#include "peers.hpp"
#include "queries.hpp"
#include "workloads.hpp"

#ifdef RATSPLINE_HAVE_GSL
#include <gsl/gsl_roots.h>
#endif

namespace bench {
namespace {

namespace rs = ratspline;

table thousand() { return uneven(1000); }
std::vector<double> random_values(const table& data) { return random_queries({data.y, data.x}); }

#ifdef RATSPLINE_HAVE_GSL
/// GSL's Brent solver on a peer's curve, from the whole table to 1e-12.
template <class Curve>
auto inverse_by_brent(Curve curve, const table& data) {
  const std::shared_ptr<gsl_root_fsolver> solver(gsl_root_fsolver_alloc(gsl_root_fsolver_brent),
                                                 gsl_root_fsolver_free);
  return [=, first = data.x.front(), last = data.x.back()](double value) mutable {
    auto miss = [&](double x) { return curve(x) - value; };
    gsl_function function{[](double x, void* of) { return (*static_cast<decltype(miss)*>(of))(x); },
                          &miss};
    gsl_root_fsolver_set(solver.get(), &function, first, last);
    do {
      gsl_root_fsolver_iterate(solver.get());
    } while (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver.get()),
                                    gsl_root_fsolver_x_upper(solver.get()), 1e-12, 1e-12) != 0);
    return gsl_root_fsolver_root(solver.get());
  };
}
#endif

void add_inverses() {
  const auto batch = [](const auto& s, const auto& values, auto& out) {
    s.evaluate_inverse(values, out);
  };
  const scenario values{"inverse", thousand, random_values};
#ifdef RATSPLINE_HAVE_GSL
  for_each_peer([&](const std::string& name, auto make) {
    if (name.starts_with("ALGLIB")) return;  // the slowest forwards
    add_queries(
        values, reference("Brent on " + name),
        [=](const table& data) { return inverse_by_brent(make(data), data); }, singly);
  });
#endif
  add_queries(
      values, "monotone, single",
      [](const table& data) {
        return [s = rs::monotone(data.x, data.y)](double value) { return s.inverse(value); };
      },
      singly);
  add_queries(values, "monotone, batch", with(rs::monotone), batch);
  add_queries(values, "shape_preserving, batch", with(rs::shape_preserving), batch);
  add_queries({"inverse and forward", thousand, random_queries}, reference("forward, batch"),
              with(rs::monotone), as_batch());
  add_queries({"inverse and forward", thousand, random_values}, "inverse, batch",
              with(rs::monotone), batch);
}

void add_integrals() {
  const auto spans = [](auto& s, const auto& ends, auto& out) {
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const double other = ends[(i + 1) % query_count];
      out[i] = s.integral(std::min(ends[i], other), std::max(ends[i], other));
    }
  };
  const scenario random{"integral, random spans", thousand, random_queries};
#ifdef RATSPLINE_HAVE_GSL
  add_queries(
      random, reference("GSL Steffen"),
      [](const table& data) { return gsl_curve(gsl_interp_steffen, data); }, spans);
#endif
  add_queries(random, "monotone", with(rs::monotone), spans);
  add_queries(random, "shape_preserving", with(rs::shape_preserving), spans);
}

void add_refits() {
#ifdef RATSPLINE_HAVE_BOOST
  add_build("refit", reference("building Boost pchip"), 1000, uneven, boost_pchip);
#endif
  add("refit", "monotone", 1000, []() -> std::function<void()> {
    const table data = thousand();
    return [y = data.y, s = rs::monotone(data.x, data.y)]() mutable { s.refit(y); };
  });
}

void add_columns() {
  constexpr std::size_t count = 8;
  constexpr std::size_t block = 512;  // of queries whose rows are used together, and stay in cache
  const auto eight = [](const table& data) {
    return rs::columns(data.x, std::vector(count, data.y), rs::monotone);
  };
  const scenario singles{"columns, single", thousand, random_queries};
  add_queries(singles, reference("one"), with(rs::monotone), singly);
  add_queries(singles, "eight", eight, [](const auto& all, const auto& queries, auto& out) {
    for (std::size_t i = 0; i < queries.size(); ++i)
      all(queries[i], {&out[i % block * count], count});
  });
  const scenario batches{"columns, batch", thousand, random_queries};
  add_queries(batches, reference("one"), with(rs::monotone), as_batch());
  add_queries(batches, "eight", eight, [](const auto& all, const auto& queries, auto& out) {
    for (std::size_t i = 0; i < queries.size(); i += block)
      all.evaluate({&queries[i], block}, {out.data(), block * count});
  });
}

}  // namespace

void add_calculus() {
  add_inverses();
  add_integrals();
  add_refits();
  add_columns();
}

}  // namespace bench
