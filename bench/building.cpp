// Time a knot to build a curve and destroy it, beside the peers.
#include <cstddef>
#include <functional>
#include <string>
#include <benchmark/benchmark.h>
#include <ratspline/ratspline.hpp>
#include "harness.hpp"
#include "peers.hpp"
#include "workloads.hpp"

namespace {

template <class Make>
void add_build(std::size_t size, const std::string& contender, Make make) {
  bench::add("build " + std::to_string(size), contender, size, [=]() -> std::function<void()> {
    return [make, data = bench::uneven(size)] {
      auto curve = make(data);
      benchmark::DoNotOptimize(curve);
    };
  });
}

}  // namespace

void bench::add_building() {
  for (const std::size_t size : {16U, 1000U, 100'000U, 1'000'000U, 10'000'000U}) {
    for_each_peer([&](const std::string& name, auto make) {
      if (size <= 1000 || name.starts_with("Boost")) add_build(size, reference(name), make);
    });
    for (const auto& [name, path] : support::paths()) {
      add_build(size, "monotone, " + name, [forced = path](const table& data) {
        ratspline::detail::widest_allowed = forced;
        return ratspline::monotone(data.x, data.y);
      });
    }
  }
}
