// A slope policy and a shape rule of your own.
#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <span>
#include <ratspline/ratspline.hpp>

namespace rs = ratspline;

/// The slope of the line through a knot's two neighbours.
struct secant {
  void operator()(const rs::table_view<double>& table, std::span<double> slopes) const {
    for (std::size_t i = 0; i < table.size(); ++i) {
      slopes[i] = table.chord(i == 0 ? 0 : i - 1, std::min(i + 1, table.size() - 1));
    }
  }
};

/// The plain cubic, unless the slopes are too steep for it to be monotone. Deriving from
/// `shape::monotone` has the library mend any slope that points against the data.
struct cubic_if_possible : rs::shape::monotone {
  rs::form::parameters<rs::form::rational, double> operator()(
      rs::form::rational, const rs::interval<double>& ends) const {
    return {ends.chord == 0 ? 3 : std::max(3.0, (ends.d0 + ends.d1) / ends.chord)};
  }
};

int main() {
  const rs::rational_cubic s{{0, 1, 2, 3, 4}, {0, 0.1, 0.2, 5, 5}, secant{}, cubic_if_possible{}};
  std::printf("s(1.5) = %.4f\n", s(1.5));
  return s.trend(1) == rs::trend::rising && s.trend(3) == rs::trend::level ? 0 : 1;
}
