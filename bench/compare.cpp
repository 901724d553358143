// Prints one comparison of every preset and classic method, as the Markdown of docs/comparison.md.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "../tests/support/functions.hpp"
#include "../tests/support/measure.hpp"
#include "../tests/support/tables.hpp"

namespace {

namespace rs = ratspline;
using support::table;

struct any_curve {
  std::function<double(double)> value;
  std::function<double(double)> second;
};

struct method {
  std::string name;
  std::function<any_curve(const table<>&)> make;

  std::optional<any_curve> through(const table<>& data) const {
    try {
      return make(data);
    } catch (const rs::invalid_data&) {
      return {};
    }
  }
};

template <class Make>
method named(const std::string& name, Make make) {
  return {name, [make](const table<>& data) -> any_curve {
            const auto s = make(data.x, data.y);
            return {s, [s](double x) { return s.second_derivative(x); }};
          }};
}

std::vector<method> methods() {
  const auto hermite = [](auto policy) {
    return [=](const auto& x, const auto& y) { return rs::cubic_hermite{x, y, policy}; };
  };
  const auto parabolas = [](auto policy) {
    return [=](const auto& x, const auto& y) { return rs::quadratic_spline{x, y, policy}; };
  };
  const auto within_data = [](auto preset) {
    return [=](const auto& x, const auto& y) {
      return preset(x, y, std::ranges::min(y), std::ranges::max(y));
    };
  };
  return {
      named("`monotone`", rs::monotone),
      named("`convex`", rs::convex),
      named("`positive`", rs::positive),
      named("`bounded`", within_data(rs::bounded)),
      named("`shape_preserving`", rs::shape_preserving),
      named("`monotone_c2`", rs::monotone_c2),
      named("`convex_c2`", rs::convex_c2),
      named("`shape_preserving_c2`", rs::shape_preserving_c2),
      named("`smooth_c2`", rs::smooth_c2),
      named("`bounded_c2`", within_data(rs::bounded_c2)),
      named("`pchip`", rs::pchip),
      named("Fritsch-Carlson", hermite(rs::slopes::fritsch_carlson{})),
      named("Steffen", hermite(rs::slopes::steffen{})),
      named("Akima", hermite(rs::slopes::akima{})),
      named("modified Akima", hermite(rs::slopes::modified_akima{})),
      named("Ellis-McLain", hermite(rs::slopes::ellis_mclain{})),
      named("Mettke", hermite(rs::slopes::mettke{})),
      named("Schumaker", parabolas(rs::slopes::schumaker{})),
      named("McAllister-Roulier", parabolas(rs::slopes::mcallister_roulier{})),
      named("Schweikert",
            [](const auto& x, const auto& y) {
              return rs::exponential_spline{
                  x, y, 5 * static_cast<double>(x.size() - 1) / (x.back() - x.front())};
            }),
      named("cubic spline",
            [](const auto& x, const auto& y) {
              return rs::rational_cubic{x, y, rs::slopes::c2{}, rs::shape::given{3}};
            }),
  };
}

void print_accuracy(const method& way) {
  std::printf("| %s |", way.name.c_str());
  for (const support::smooth_function& f : support::monotone_functions()) {
    const auto error = [&](std::size_t size) {
      const table<> data = support::sampled(support::uneven_knots(size, f.low, f.high), f.value);
      const auto s = way.through(data);
      return s ? support::largest_error(data.x, s->value, f.value) : 0;
    };
    if (error(129) == 0) {
      std::printf(" refuses |");
    } else {
      std::printf(" %.1e (%.1f) |", error(129), support::observed_order(error, 129));
    }
  }
  std::puts("");
}

/// Ignores what is below 1e-9 of the largest.
int sign_changes(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  int changes = 0;
  double last = 0;
  for (const double value : values) {
    if (std::abs(value) <= 1e-9 * largest) continue;
    changes += last * value < 0 ? 1 : 0;
    last = value;
  }
  return changes;
}

struct faults {
  int tables = 0;
  double overshoot = 0;
  int inflections = 0;
  double jump = 0;

  void add(const table<>& data, const any_curve& s) {
    const auto [lowest, highest] = std::ranges::minmax(data.y);
    std::vector<double> curvatures;
    std::vector<double> bends;
    double largest_jump = 0;
    for (std::size_t i = 0; i + 1 < data.x.size(); ++i) {
      const auto [low, high] = std::minmax(data.y[i], data.y[i + 1]);
      for (const double x : support::even_knots(501, data.x[i], support::below(data.x[i + 1]))) {
        overshoot =
            std::max(overshoot, std::max(low - s.value(x), s.value(x) - high) / (highest - lowest));
        curvatures.push_back(s.second(x));
      }
      if (i == 0) continue;
      bends.push_back(data.chord(i) - data.chord(i - 1));
      largest_jump = std::max(largest_jump,
                              std::abs(s.second(data.x[i]) - s.second(support::below(data.x[i]))));
    }
    ++tables;
    inflections += std::max(0, sign_changes(curvatures) - sign_changes(bends));
    jump = std::max(
        jump, largest_jump / std::max(std::ranges::max(curvatures), -std::ranges::min(curvatures)));
  }
};

void print_shape(const method& way) {
  std::vector<table<>> tables = support::thesis_tables();
  for (const papers::table& data :
       {papers::inverse_square(), papers::circle(0), papers::circle(-6)})
    tables.push_back({data.x, data.y});
  faults found;
  for (const table<>& data : tables) {
    if (const auto s = way.through(data)) found.add(data, *s);
  }
  std::printf("| %s | %d | %.3g%% | %d | %.3f |\n", way.name.c_str(), found.tables,
              100 * found.overshoot, found.inflections, found.jump);
}

}  // namespace

int main() {
  std::printf("| Method |");
  for (const support::smooth_function& f : support::monotone_functions())
    std::printf(" %s |", f.name);
  std::puts("\n|---|---|---|---|---|---|");
  for (const method& way : methods()) print_accuracy(way);
  std::puts(
      "\n| Method | Tables accepted | Overshoot | False inflections | Largest jump in s'' "
      "|\n|---|---|---|---|---|");
  for (const method& way : methods()) print_shape(way);
}
