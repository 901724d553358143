// Times the building and destruction of a curve.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <benchmark/benchmark.h>
#include "harness.hpp"
#include "workloads.hpp"

namespace bench {

template <class Make>
void add_build(const std::string& group, const std::string& contender, std::size_t size,
               table (*draw)(std::size_t), Make make) {
  add(group, contender, size, [=]() -> std::function<void()> {
    return [make, data = draw(size)] {
      auto curve = make(data);
      benchmark::DoNotOptimize(curve);
    };
  });
}

/// A preset as a function of a table.
template <class Preset>
auto with(Preset preset) {
  return [preset](const table& data) { return preset(data.x, data.y); };
}

}  // namespace bench
