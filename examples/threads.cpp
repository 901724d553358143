// One curve, read by several threads. It needs no lock; each thread takes a cursor of its own.
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <thread>
#include <vector>
#include <ratspline/ratspline.hpp>

int main() {
  const auto speed = ratspline::monotone({0, 1, 2, 3, 4}, {0, 8, 13, 15, 15});

  constexpr int steps = 100'000;
  std::array<double, 4> distances{};
  std::vector<std::thread> threads;
  threads.reserve(distances.size());
  for (std::size_t second = 0; second < distances.size(); ++second) {
    threads.emplace_back([&, second] {
      auto at = speed.cursor();
      double sum = 0;
      for (int k = 0; k < steps; ++k) sum += at(static_cast<double>(second) + ((k + 0.5) / steps));
      distances[second] = sum / steps;
    });
  }
  for (std::thread& thread : threads) thread.join();

  const double total = distances[0] + distances[1] + distances[2] + distances[3];
  std::printf("distance: %.6f by summing, %.6f by integral\n", total, speed.integral(0, 4));
  return std::abs(total - speed.integral(0, 4)) < 1e-6 ? 0 : 1;
}
