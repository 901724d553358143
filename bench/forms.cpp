// Each form and preset beside `monotone`: time a query, and time a knot to build.
#include <string>
#include <ratspline/ratspline.hpp>
#include "building.hpp"
#include "harness.hpp"
#include "queries.hpp"
#include "workloads.hpp"

namespace rs = ratspline;

void bench::add_forms() {
  const auto add_all = [](const scenario& where, auto run) {
    const auto add_one = [&](const std::string& name, auto make) {
      add_queries(where, name, make, run);
    };
    add_one(reference("rational_quadratic"),
            [](const table& data) { return rs::monotone(data.x, data.y); });
    add_one("rational_cubic", [](const table& data) { return rs::rational_cubic(data.x, data.y); });
    add_one("biased_cubic", [](const table& data) { return rs::biased_cubic(data.x, data.y); });
    add_one("tension_cubic", [](const table& data) { return rs::tension_cubic(data.x, data.y); });
    add_one("weighted_cubic", [](const table& data) { return rs::weighted_cubic(data.x, data.y); });
  };
  add_all({"forms, batch, 16 random", [] { return uneven(16); }, random_queries}, as_batch());
  add_all({"forms, batch, 1000 random", [] { return uneven(1000); }, random_queries}, as_batch());
  add_all({"forms, batch, 1000 sorted", [] { return uneven(1000); }, sorted_queries}, as_batch());
  add_all({"forms, single, 1000 random", [] { return uneven(1000); }, random_queries}, singly);

  const auto add_preset = [](const std::string& name, auto make) {
    add_build("build presets 1000", name, 1000, smooth, make);
  };
  add_preset(reference("monotone"), with(rs::monotone));
  add_preset("convex", with(rs::convex));
  add_preset("positive", with(rs::positive));
  add_preset("bounded", [](const table& data) { return rs::bounded(data.x, data.y, 0, 100); });
  add_preset("shape_preserving", with(rs::shape_preserving));
}
