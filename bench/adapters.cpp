// Time a query in an adapter's batch, beside the plain curve's with the same logarithms and
// exponentials.
#include <chrono>
#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>
#include <ratspline/adapters/logarithmic.hpp>
#include <ratspline/adapters/over_time.hpp>
#include <ratspline/adapters/with_jumps.hpp>
#include <ratspline/any_curve.hpp>
#include <ratspline/presets.hpp>
#include "building.hpp"
#include "harness.hpp"
#include "queries.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

namespace rs = ratspline;

table positive_table() {
  table data = uneven(1000);
  for (double& x : data.x) x += 1;
  return data;
}

template <class Method>
auto with_even_jumps(std::size_t jumps, Method method) {
  return [jumps, method](table data) {
    for (std::size_t k = 1; k <= jumps; ++k) {
      const std::size_t i = k * data.x.size() / (jumps + 1);
      data.x[i] = data.x[i - 1];
    }
    return rs::with_jumps(method)(data.x, data.y);
  };
}

template <bool LogX, bool LogY, class Method>
void add_logarithmic(const std::string& name, Method method) {
  const scenario where{name + ", 1000 uneven, random", positive_table, random_queries};
  const auto by_hand = [](table data) {
    for (double& x : data.x) x = LogX ? std::log(x) : x;
    for (double& y : data.y) y = LogY ? std::log(y) : y;
    return rs::monotone(data.x, data.y, rs::outside::constant);
  };
  add_queries(where, reference("plain batch, with log and exp"), by_hand,
              [](const auto& curve, const auto& queries, auto& out) {
                for (std::size_t i = 0; LogX && i < out.size(); ++i) out[i] = std::log(queries[i]);
                curve.evaluate(LogX ? out : queries, out);
                for (std::size_t i = 0; LogY && i < out.size(); ++i) out[i] = std::exp(out[i]);
              });
  add_queries(where, "plain batch alone", with(rs::monotone), as_batch());
  add_queries(where, "batch", with(method), as_batch());
  if constexpr (LogX && LogY)
    add_queries(where, "batch, with 15 jumps", with_even_jumps(15, method), as_batch());
}

void add_wrappers(const scenario& where) {
  add_queries(where, reference("plain batch"), with(rs::monotone), as_batch());
  add_queries(
      where, "any_curve",
      [](const table& data) { return rs::any_curve<>(rs::monotone(data.x, data.y)); }, as_batch());
  add_queries(where, "with_jumps, 15", with_even_jumps(15, rs::monotone), as_batch());
  const auto as_any = [](const auto& x, const auto& y, const rs::options& chosen) {
    return rs::any_curve<>(rs::monotone(x, y, chosen));
  };
  for (const std::size_t jumps : {1U, 3U, 15U}) {
    add_queries(where, "with_jumps of any_curve, " + std::to_string(jumps),
                with_even_jumps(jumps, as_any), as_batch());
  }
  add(where.name, "over_time", query_count, [where]() -> std::function<void()> {
    const auto as_times = [](const std::vector<double>& seconds) {
      std::vector<std::chrono::nanoseconds> times;
      times.reserve(seconds.size());
      for (const double s : seconds) times.emplace_back(std::llround(s * 1e9));
      return times;
    };
    const table data = where.data();
    return [curve = rs::over_time(rs::monotone)(as_times(data.x), data.y),
            queries = as_times(where.queries(data)),
            out = std::vector<double>(query_count)]() mutable {
      curve.evaluate(queries, out);
      benchmark::DoNotOptimize(out.data());
    };
  });
}

void add_inverses() {
  const auto values = [](const table& data) { return random_queries({data.y, data.x}); };
  const scenario where{"adapters, inverse, 1000 uneven, random", positive_table, values};
  const auto invert = [](const auto& curve, const auto& queries, auto& out) {
    curve.evaluate_inverse(queries, out);
  };
  add_queries(where, reference("plain batch"), with(rs::monotone), invert);
  add_queries(where, "log_log", with(rs::log_log(rs::monotone)), invert);
  add_queries(where, "with_jumps, 15", with_even_jumps(15, rs::monotone), invert);
}

}  // namespace

void add_adapters() {
  add_logarithmic<true, false>("log_x", rs::log_x(rs::monotone));
  add_logarithmic<false, true>("log_y", rs::log_y(rs::monotone));
  add_logarithmic<true, true>("log_log", rs::log_log(rs::monotone));
  add_inverses();
  add_wrappers({"adapters, 1000 uneven, random", positive_table, random_queries});
  add_wrappers({"adapters, 1000 uneven, sorted", positive_table, sorted_queries});
}

}  // namespace bench
