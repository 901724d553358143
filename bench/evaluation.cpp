// Time a query, beside the peers.
#include <string>
#include <vector>
#include <ratspline/presets.hpp>
#include "building.hpp"
#include "harness.hpp"
#include "peers.hpp"
#include "queries.hpp"
#include "workloads.hpp"

void bench::add_evaluation() {
  const auto monotone = with(ratspline::monotone);
  const auto in_float = [](const table& data) {
    return ratspline::monotone_curve<float>(data.x, data.y);
  };
  const std::vector<scenario> scenarios{
      {"16 uneven, random", [] { return uneven(16); }, random_queries},
      {"1000 uneven, random", [] { return uneven(1000); }, random_queries},
      {"1000 log-spaced, random intervals", [] { return log_spaced(1000); }, random_intervals},
      {"1000000 uneven, random", [] { return uneven(1'000'000); }, random_queries},
      {"1000 uneven, sorted", [] { return uneven(1000); }, sorted_queries},
      {"1000 clustered, random intervals", [] { return clustered(1000); }, random_intervals},
      {"1000 resonant, random intervals", [] { return resonant(1000); }, random_intervals},
      {"1000 uneven, on the knots", [] { return uneven(1000); }, random_knots},
  };
  for (const scenario& where : scenarios) {
    for_each_peer(
        [&](const char* name, auto make) { add_queries(where, reference(name), make, singly); });
    add_queries(where, "single", monotone, singly);
    add_queries(where, "cursor", monotone, by_cursor);
    for (const auto& [name, path] : support::paths()) {
      add_queries(where, "batch, " + name, monotone, as_batch(path));
    }
    add_queries(where, "cubic, single", with(ratspline::shape_preserving), singly);
    add_queries(where, "pchip, single", with(ratspline::pchip), singly);
    add_queries(where, "pchip, cursor", with(ratspline::pchip), by_cursor);
    add_queries(where, "pchip, batch", with(ratspline::pchip), as_batch());
    if (where.name.starts_with("16 ") || where.name.starts_with("1000 uneven, random")) {
      add_queries<float>(where, "batch, float", in_float, as_batch());
    }
  }
}
