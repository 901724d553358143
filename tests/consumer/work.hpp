#pragma once

#include <cstddef>
#include <vector>
#include <ratspline/ratspline.hpp>

double in_second_file();

namespace {  // each file has its own, and only the library's code is shared

/// Five, by way of building, a batch, a single query and an integral.
inline double work() {
  std::vector<double> x(65);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = static_cast<double>(i) / 32;
  const auto s = ratspline::monotone(x, x);
  s.evaluate(x, x);
  return x.back() + s(1) + s.integral(0, 2);
}

}  // namespace
