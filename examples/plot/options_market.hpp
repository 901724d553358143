// Call prices whose true density is known.
#pragma once

#include <cmath>
#include <numbers>
#include <vector>

namespace market {

/// Black and Scholes's prices to the cent, for strikes from 60 to 140, a spot of 100 and no
/// interest.
class calls {
 public:
  std::vector<double> strikes;
  std::vector<double> prices;

  /// The volatility is over the whole time to expiry.
  explicit calls(double volatility = 0.1, double step = 1) : volatility_(volatility) {
    const auto normal = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
    for (int i = 0; i * step <= 80; ++i) {
      const double k = strikes.emplace_back(60 + (i * step));
      const double price = (100 * normal(d2(k) + volatility)) - (k * normal(d2(k)));
      prices.push_back(std::round(100 * price) / 100);
    }
  }

  double density(double strike) const {
    return std::exp(-d2(strike) * d2(strike) / 2) /
           (strike * volatility_ * std::sqrt(2 * std::numbers::pi));
  }

 private:
  double d2(double strike) const {
    return (std::log(100 / strike) / volatility_) - (volatility_ / 2);
  }

  double volatility_;
};

}  // namespace market
