// Call prices are free of arbitrage between strikes only if they fall and are convex. Their second
// derivative is then the density of the price at expiry.
#include <cmath>
#include <cstdio>
#include <ratspline/ratspline.hpp>
#include "plot/options_market.hpp"

namespace rs = ratspline;

namespace {

/// A few quotes that are convex as they stand can be interpolated.
bool interpolate_few() {
  const auto price =
      rs::convex({70, 85, 95, 100, 105, 115, 130}, {30.02, 15.4, 7.3, 4.35, 2.35, 0.52, 0.03});

  bool sound = true;
  std::puts("strike   price  implied density");
  for (int strike = 72; strike < 130; strike += 4) {
    const auto [value, slope, density] = price.derivatives(strike);
    std::printf("%6d  %6.3f  %15.5f\n", strike, value, density);
    sound = sound && slope <= 0 && density >= 0;
  }
  return sound;
}

/// Many quotes, rounded to the cent, are not convex. A fit may miss each by its rounding.
bool fit_many() {
  const market::calls quotes;
  if (const auto exact = rs::attempt<rs::convex_curve<>>(quotes.strikes, quotes.prices); !exact)
    std::printf("\n%s\n\n", exact.error().text().data());

  const auto price = rs::fit(
      quotes.strikes, quotes.prices,
      {.trend = rs::trend::falling, .bend = rs::bend::convex, .low = 0, .tolerance = 0.0051});

  bool sound = true;
  double worst = 0;
  double peak = 0;
  std::puts("strike   price  implied density  true density");
  for (int tenths = 600; tenths <= 1400; ++tenths) {
    const double strike = tenths / 10.0;
    const auto [value, slope, density] = price.derivatives(strike);
    const double truth = quotes.density(strike);
    if (tenths % 50 == 0)
      std::printf("%6.0f  %6.3f  %15.5f  %12.5f\n", strike, value, density, truth);
    sound = sound && slope <= 0 && density >= 0;
    worst = std::fmax(worst, std::abs(density - truth));
    peak = std::fmax(peak, truth);
  }
  std::printf("The density is out by at most %.1f%% of its peak.\n", 100 * worst / peak);
  return sound && worst < peak / 10;
}

}  // namespace

int main() { return interpolate_few() && fit_many() ? 0 : 1; }
