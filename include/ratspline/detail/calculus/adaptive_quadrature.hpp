// The integral of a function whose poles are not known, unlike a segment's.
#pragma once

#include <ratspline/detail/calculus/quadrature.hpp>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
struct gauss_panel {
  T from{};
  T to{};
  T integral{};
  T size{};   // the integral of the magnitude
  T error{};  // an estimate
};

/// The weights that give, from values at Gauss's nodes, their polynomial's value at 0.
template <class T>
std::array<T, gauss_rule<T>::points> weights_at_zero() {
  const auto& nodes = gauss_rule<T>::get().nodes;
  std::array<T, gauss_rule<T>::points> weights;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    weights[k] = 1;
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != k) weights[k] = weights[k] * nodes[j] / (nodes[j] - nodes[k]);
    }
  }
  return weights;
}

/// Gauss's rule cannot see a kink or a thin layer between an end and the nearest node. So the error
/// starts as that gap times the distance, at the ends, of f from the polynomial through the nodes.
template <class T, class Function>
gauss_panel<T> gauss_panel_of(const Function& f, const T& from, const T& to) {
  const gauss_rule<T>& rule = gauss_rule<T>::get();
  static const auto at_zero = weights_at_zero<T>();
  const T width = to - from;
  T mean = 0;
  T size = 0;
  T first_miss = f(from);
  T last_miss = f(to);
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
    const T value = f(towards(from, to, rule.nodes[k]));
    if (is_nan(value) || !is_finite(value)) return {from, to, value, value, T(0)};
    mean = mean + (rule.weights[k] * value);
    size = size + (rule.weights[k] * magnitude(value));
    first_miss = first_miss - (at_zero[k] * value);
    last_miss = last_miss - (at_zero[k ^ 1U] * value);  // nodes come in mirrored pairs
  }
  const T gap = rule.nodes[rule.nodes.size() - 2] * width;
  return {from, to, mean * width, size * width,
          gap * (magnitude(first_miss) + magnitude(last_miss))};
}

/// For finite from <= to. Halves the worst panel until its error is rounding. The number of panels
/// is bounded, since the rounding of f itself can keep that from ever happening.
template <class T, class Function>
T adaptive_integral(const Function& f, const T& from, const T& to) {
  if (!differentiable<T> && from == to) return 0;
  std::array<gauss_panel<T>, 64> panels;
  panels[0] = gauss_panel_of(f, from, to);
  std::size_t worst = 0;
  T sum = panels[0].integral;
  for (std::size_t count = 1; count < panels.size() && is_number(sum) && is_finite(sum); ++count) {
    const gauss_panel<T> whole = panels[worst];
    const T middle = towards(whole.from, whole.to, T(0.5));
    gauss_panel<T>& left = panels[worst] = gauss_panel_of(f, whole.from, middle);
    gauss_panel<T>& right = panels[count] = gauss_panel_of(f, middle, whole.to);
    const T change = magnitude(left.integral + right.integral - whole.integral) / 2;
    left.error = left.error + change;
    right.error = right.error + change;
    T size = sum = 0;
    for (std::size_t k = 0; k <= count; ++k) {
      sum = sum + panels[k].integral;
      size = size + panels[k].size;
      if (panels[worst].error < panels[k].error) worst = k;
    }
    if (panels[worst].error <= 8 * T(epsilon<T>()) * size) break;
  }
  return sum;
}

/// Between a finite `start` and an `end` that may be infinite, on either side, for an f that grows
/// or decays steadily. The panels double from `width`, until the rest is negligible.
template <class T, class Function>
T tail_integral(const Function& f, T start, const T& end, T width) {
  const bool upwards = start < end;
  T sum = 0;
  for (; !(start == end) && is_number(sum) && is_finite(sum); width = 2 * width) {
    const T next = upwards ? lesser(start + width, end) : greater(start - width, end);
    if (!is_finite(next)) return sum * T(unbounded<T>());
    const T part = adaptive_integral(f, lesser(start, next), greater(start, next));
    sum = sum + part;
    const T reach = magnitude(part) + (magnitude(f(next)) * width);
    if (reach <= T(epsilon<T>()) * magnitude(sum)) break;
    start = next;
  }
  return sum;
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
