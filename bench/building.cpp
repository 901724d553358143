// Time a knot to build a curve and destroy it, beside the peers.
#include "building.hpp"
#include <cstddef>
#include <string>
#include <ratspline/ratspline.hpp>
#include "harness.hpp"
#include "peers.hpp"
#include "workloads.hpp"

void bench::add_building() {
  for (const std::size_t size : {16U, 1000U, 100'000U, 1'000'000U, 10'000'000U}) {
    const std::string group = "build " + std::to_string(size);
    for_each_peer([&](const std::string& name, auto make) {
      if (size <= 1000 || name.starts_with("Boost"))
        add_build(group, reference(name), size, uneven, make);
    });
    if (size == 1000) add_build(group, "pchip", size, uneven, with(ratspline::pchip));
    for (const auto& [name, path] : support::paths()) {
      if (size != 1000 && path != support::paths().front().set) continue;
      add_build(group, "monotone, " + name, size, uneven, [forced = path](const table& data) {
        ratspline::detail::widest_allowed = forced;
        return ratspline::monotone(data.x, data.y);
      });
    }
  }
}
