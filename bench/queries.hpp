// Times a curve over a set of queries, singly, by cursor or as a batch.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>
#include <benchmark/benchmark.h>
#include "harness.hpp"
#include "workloads.hpp"

namespace bench {

struct scenario {
  std::string name;
  std::function<table()> data;
  std::function<std::vector<double>(const table&)> queries;
};

/// `run(curve, queries, out)` is the timed work on the curve `make(table)`.
template <class T = double, class Make, class Run>
void add_queries(const scenario& where, const std::string& contender, Make make, Run run) {
  add(where.name, contender, query_count, [=]() -> std::function<void()> {
    const table data = where.data();
    const std::vector<double> given = where.queries(data);
    return [run, curve = make(data), queries = std::vector<T>(given.begin(), given.end()),
            out = std::vector<T>(query_count)]() mutable {
      run(curve, queries, out);
      benchmark::DoNotOptimize(out.data());
    };
  });
}

inline constexpr auto singly = [](auto& curve, const auto& queries, auto& out) {
  std::ranges::transform(queries, out.begin(), [&](auto x) { return curve(x); });
};

inline constexpr auto by_cursor = [](const auto& curve, const auto& queries, auto& out) {
  auto at = curve.cursor();
  singly(at, queries, out);
};

inline auto as_batch(
    ratspline::detail::instruction_set path = ratspline::detail::instruction_set::avx512) {
  return [path](const auto& curve, const auto& queries, auto& out) {
    ratspline::detail::widest_allowed = path;
    curve.evaluate(queries, out);
  };
}

}  // namespace bench
