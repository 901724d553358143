// Call prices are free of arbitrage between strikes only if they fall and are convex.
#include <cstdio>
#include <ratspline/ratspline.hpp>

int main() {
  const auto price = ratspline::convex({70, 85, 95, 100, 105, 115, 130},
                                       {30.02, 15.4, 7.3, 4.35, 2.35, 0.52, 0.03});

  bool sound = true;
  std::puts("strike   price  implied density");
  for (int strike = 72; strike < 130; strike += 4) {
    const auto [value, slope, density] = price.derivatives(strike);
    std::printf("%6d  %6.3f  %15.5f\n", strike, value, density);
    sound = sound && slope <= 0 && density >= 0;
  }
  return sound ? 0 : 1;
}
