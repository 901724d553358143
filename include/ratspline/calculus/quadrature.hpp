// The integral of one segment.
//
// Closed forms cancel when a segment is nearly polynomial. Gauss's rule does not, and is exact to
// rounding on any panel that is far enough from the poles, so panels are halved until they are.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/segment.hpp>
#include <ratspline/detail/simd/dispatch.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The 16-point Gauss-Legendre rule on [0, 1], to the precision of T.
template <class T>
struct gauss_rule {
  static constexpr int points = 16;
  std::array<T, points> nodes{};
  std::array<T, points> complements{};  // 1 - node
  std::array<T, points> weights{};
  T clearance{};  // how many half-lengths from a panel's centre its poles must be

  constexpr gauss_rule() {
    constexpr std::array<double, points / 2> roughly{0.095, 0.282, 0.458, 0.618,
                                                     0.755, 0.866, 0.945, 0.989};
    using exact = std::conditional_t<std::floating_point<T>, long double, T>;
    for (std::size_t k = 0; k < roughly.size(); ++k) {
      auto x = static_cast<exact>(roughly[k]);
      exact slope = 0;
      for (int step = 0; step < 10; ++step) {  // Newton's method on the Legendre polynomial
        exact before = 1;
        exact value = x;
        for (int n = 2; n <= points; ++n) {
          const exact next = ((((2 * n) - 1) * x * value) - ((n - 1) * before)) / n;
          before = value;
          value = next;
        }
        slope = points * (before - (x * value)) / (1 - (x * x));
        x = x - (value / slope);
      }
      nodes[2 * k] = complements[(2 * k) + 1] = static_cast<T>((1 - x) / 2);
      nodes[(2 * k) + 1] = complements[2 * k] = static_cast<T>((1 + x) / 2);
      weights[2 * k] = weights[(2 * k) + 1] = static_cast<T>(1 / ((1 - (x * x)) * slope * slope));
    }
    // The error falls as rho^-32, for the ellipse through the nearest pole.
    T rho = 1;
    T error = 1;
    while (T(epsilon<T>() / 64) < error) {
      rho = rho * T(1.01);
      error = error / T(1.3749);
    }
    clearance = (rho + (1 / rho)) / 2;
  }

  static const gauss_rule& get() {
    if constexpr (std::floating_point<T>) {
      static constexpr gauss_rule rule;
      return rule;
    } else {
      static const gauss_rule rule;
      return rule;
    }
  }
};

/// Whether the polynomial with these coefficients in t / u has no root within `radius` of t.
template <class T, std::size_t Size>
bool no_root_near(const std::array<T, Size>& coefficients, const T& t, const T& u,
                  const T& radius) {
  // Horner's rule on series in the step from t, which u takes backwards.
  std::array<T, Size> sum{};
  std::array<T, Size> power{};
  sum[0] = coefficients[0];
  power[0] = 1;
  for (std::size_t k = 1; k < Size; ++k) {
    for (std::size_t j = k; j > 0; --j) {
      power[j] = (power[j] * t) + (power[j - 1] * radius);
      sum[j] = (sum[j] * u) - (sum[j - 1] * radius) + (coefficients[k] * power[j]);
    }
    power[0] = power[0] * t;
    sum[0] = (sum[0] * u) + (coefficients[k] * power[0]);
  }
  T change = 0;
  for (std::size_t j = 1; j < Size; ++j) change = change + magnitude(sum[j]);
  return change < sum[0];
}

/// A place in a segment, by its distances from both knots, so that it is exact near either.
template <class T>
struct place {
  T p;
  T q;
};

template <template <class> class Segment, class T>
T panel_mean(const Segment<T>& piece, const place<T>& start, const place<T>& end) {
  const gauss_rule<T>& rule = gauss_rule<T>::get();
  std::array<T, gauss_rule<T>::points> terms;
  const T least = piece.from < piece.to ? smallest_normal<T>() : -smallest_normal<T>();
  sweep<T>(0, terms.size(), [&]<class V>(std::size_t k) RATSPLINE_INLINE_LAMBDA {
    const auto between = [&](const T& first, const T& last) RATSPLINE_INLINE_LAMBDA {
      const V distance = product(V(first), load<V>(&rule.complements[k])) +
                         product(V(last), load<V>(&rule.nodes[k]));
      return opaque(choose(distance == V(0), V(least), distance));  // it may underflow to a knot
    };
    const V value = converted<V>(piece).value(between(start.p, end.p), between(start.q, end.q));
    store(&terms[k], product(value - V(piece.start), load<V>(&rule.weights[k])));
    return true;
  });
  const auto four = [&](std::size_t k) {
    return (terms[k] + terms[k + 4]) + (terms[k + 8] + terms[k + 12]);
  };
  return piece.start + ((four(0) + four(1)) + (four(2) + four(3)));
}

/// `share` is the panel's part of the whole span. One too small to matter is not split again.
template <template <class> class Segment, class T>
// NOLINTNEXTLINE(misc-no-recursion): no deeper than T has digits
T mean_between(const Segment<T>& piece, const place<T>& start, const place<T>& end, const T& radius,
               const T& share) {
  const place<T> middle{(start.p / 2) + (end.p / 2), (start.q / 2) + (end.q / 2)};
  const T width = piece.to - piece.from;
  const T t = quotient(middle.p, width);
  const T u = quotient(middle.q, width);
  const auto smooth = [&] {
    if constexpr (requires { piece.denominator(); }) {
      return no_root_near(piece.denominator(), t, u, radius);
    } else {
      return piece.is_tame_near(t, u, radius);
    }
  };
  if (share < T(epsilon<T>()) || smooth()) return panel_mean(piece, start, end);
  return (mean_between(piece, start, middle, radius / 2, share / 2) / 2) +
         (mean_between(piece, middle, end, radius / 2, share / 2) / 2);
}

/// From x0 to x1, both within the segment.
template <template <class> class Segment, class T>
T segment_integral(const Segment<T>& piece, const T& x0, const T& x1) {
  if constexpr (requires { piece.integral(x0, x1); }) {
    return piece.integral(x0, x1);
  } else {
    if (!differentiable<T> && x0 == x1) return 0;
    const T radius =
        magnitude((x1 - x0) / (piece.to - piece.from)) * gauss_rule<T>::get().clearance / 2;
    return (x1 - x0) * mean_between(piece, place<T>{x0 - piece.from, piece.to - x0},
                                    place<T>{x1 - piece.from, piece.to - x1}, radius, T(1));
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
