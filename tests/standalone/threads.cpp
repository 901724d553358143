// Many threads read one curve, the first use of its lazy tables included. Run it under
// ThreadSanitizer.
#include <cmath>
#include <thread>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../support/tables.hpp"
#include "expect.hpp"

int main() {
  const auto data =
      support::sampled(support::uneven_knots(500, 0, 9), [](double x) { return x + std::sin(x); });
  const std::vector<double> queries = support::even_knots(1000, 0, 9);
  for (int round = 0; round < 20; ++round) {
    const auto s = ratspline::monotone(data.x, data.y);
    const auto read = [&] {
      std::vector<double> results(queries.size());
      s.evaluate_inverse(queries, results);
      s.evaluate(results, results);
      auto at = s.cursor();
      for (const double x : queries)
        results.insert(results.end(), {s.integral(0, x), s(x), at(x), s.inverse(x)});
      return results;
    };
    std::vector<std::vector<double>> results(4);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (auto& result : results) threads.emplace_back([&] { result = read(); });
    for (std::thread& thread : threads) thread.join();
    for (const auto& result : results)
      expect(result == read(), "every thread gets the same results");
  }
}
