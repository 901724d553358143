// Draws from a tabulated distribution, by inverting its cumulative function.
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>
#include <ratspline/ratspline.hpp>

int main() {
  // The normal distribution, cut off at four standard deviations.
  const auto cumulative = ratspline::monotone(
      {-4, -3, -2, -1, 0, 1, 2, 3, 4}, {0, .00135, .0228, .1587, .5, .8413, .9772, .99865, 1});

  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> uniform(0, 1);
  std::vector<double> draws(100'000);
  for (double& draw : draws) draw = uniform(engine);
  cumulative.evaluate_inverse(draws, draws);

  double variance = 0;
  for (const double draw : draws) variance += draw * draw / static_cast<double>(draws.size());
  std::printf("variance of the draws: %.3f\n", variance);
  return std::abs(variance - 1) < 0.02 ? 0 : 1;
}
