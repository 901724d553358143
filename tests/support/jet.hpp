// A reference in high precision: a number with its first two derivatives.
#pragma once

#include "wide.hpp"

namespace support {

struct jet {
  wide value;
  wide first = 0;
  wide second = 0;

  jet(wide constant) : value(constant) {}    // NOLINT(google-explicit-constructor)
  jet(double constant) : value(constant) {}  // NOLINT(google-explicit-constructor)
  jet(wide f, wide df, wide ddf) : value(f), first(df), second(ddf) {}

  friend jet operator+(const jet& a, const jet& b) {
    return {a.value + b.value, a.first + b.first, a.second + b.second};
  }
  friend jet operator-(const jet& a, const jet& b) {
    return {a.value - b.value, a.first - b.first, a.second - b.second};
  }
  friend jet operator*(const jet& a, const jet& b) {
    return {a.value * b.value, (a.first * b.value) + (a.value * b.first),
            (a.second * b.value) + (2 * a.first * b.first) + (a.value * b.second)};
  }
  friend jet operator/(const jet& a, const jet& b) {
    const wide f = a.value / b.value;
    const wide df = (a.first - (f * b.first)) / b.value;
    return {f, df, (a.second - (2 * df * b.first) - (f * b.second)) / b.value};
  }
};

}  // namespace support
