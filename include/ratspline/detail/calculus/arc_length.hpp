// Distance along a path, and the parameter at a distance.
#pragma once

#include <vector>
#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/calculus/adaptive_quadrature.hpp>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The distance to each knot. A `Path` has `knots`, and `speed(t)`.
template <class T>
class arc_lengths {
 public:
  template <class Path>
  explicit arc_lengths(const Path& path) : distances_(path.knots.size(), T(0)) {
    for (std::size_t i = 1; i < distances_.size(); ++i)
      distances_[i] = distances_[i - 1] + between(path, path.knots[i - 1], path.knots[i]);
  }

  const T& total() const { return distances_.back(); }

  /// For a distance in [0, total]. Newton's method, which falls back on bisection where the path
  /// slows to a stop.
  template <class Path>
  T parameter_at(const Path& path, const T& distance) const {
    const std::size_t i = bisect<T>(distances_, 0, distances_.size() - 1, distance);
    if (distances_[i] == distance) return path.knots[i];
    const T wanted = distance - distances_[i];
    T low = path.knots[i];
    T high = path.knots[i + 1];
    T covered = 0;  // from the knot to `low`
    const T resolution = 2 * T(epsilon<T>()) * high;
    T t = towards(low, high, T(wanted / (distances_[i + 1] - distances_[i])));
    for (int step = 0; step < 200 && resolution < high - low; ++step) {
      const T reached = covered + between(path, low, t);
      const T miss = reached - wanted;
      if (miss < T(0)) {
        low = t;
        covered = reached;
      } else {
        high = t;
      }
      const T speed = path.speed(t);
      if (magnitude(miss) <= (resolution * speed) + (4 * T(epsilon<T>()) * wanted)) break;
      const bool stays_within = magnitude(miss) < speed * (high - low);
      t = stays_within ? t - (miss / speed) : towards(low, high, T(0.5));
    }
    return t;
  }

 private:
  template <class Path>
  static T between(const Path& path, const T& from, const T& to) {
    // A node can round to just past the last knot.
    return adaptive_integral([&](const T& t) { return path.speed(lesser(t, to)); }, from, to);
  }

  std::vector<T> distances_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
