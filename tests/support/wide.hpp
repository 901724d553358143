// A reference with twice the digits of double, on every compiler and processor.
#pragma once

#include <cmath>
#include <compare>

namespace support {

/// The sum of two doubles, the second at most half an ulp of the first. Each operation is good to
/// about 1e-31 while nothing is below 1e-290. An overflow gives NaN, which fails any comparison.
class wide {
 public:
  constexpr wide(double value = 0) : high_(value) {}  // NOLINT(google-explicit-constructor)

  friend std::partial_ordering operator<=>(const wide&, const wide&) = default;

  friend wide operator-(const wide& a) { return {-a.high_, -a.low_}; }
  friend wide operator+(const wide& a, const wide& b) {
    const wide high = exact_sum(a.high_, b.high_);
    const wide low = exact_sum(a.low_, b.low_);
    const wide most = exact_sum(high.high_, high.low_ + low.high_);
    return exact_sum(most.high_, most.low_ + low.low_);
  }
  friend wide operator-(const wide& a, const wide& b) { return a + -b; }
  friend wide operator*(const wide& a, const wide& b) {
    // As an fma, the rounded product cannot be fused into a later sum.
    const double rounded = std::fma(a.high_, b.high_, 0.0);
    const double lost = std::fma(a.high_, b.high_, -rounded);
    return exact_sum(rounded, lost + ((a.high_ * b.low_) + (a.low_ * b.high_)));
  }
  friend wide operator/(const wide& a, const wide& b) {
    const double rounded = a.high_ / b.high_;
    return exact_sum(rounded, (a - (b * rounded)).high_ / b.high_);
  }
  wide& operator+=(const wide& other) { return *this = *this + other; }
  wide& operator*=(const wide& other) { return *this = *this * other; }

 private:
  constexpr wide(double high, double low) : high_(high), low_(low) {}

  /// The rounded sum, and what its rounding lost.
  static wide exact_sum(double a, double b) {
    const double sum = a + b;
    const double from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }

  double high_;
  double low_ = 0;
};

inline wide size_of(const wide& value) { return value < 0 ? -value : value; }

}  // namespace support
