// A table on logarithmic axes, and the formulas that take each of its intervals back. Here u is x
// or log x, v is y or log y, and the wrapped curve is v = g(u).
#pragma once

#include <vector>
#include <ratspline/detail/adapters/adapted_table.hpp>
#include <ratspline/detail/adapters/log_scale.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <bool LogY, class T>
std::optional<problem> map_values(std::vector<T>& y) {
  if (!LogY) return {};
  return take_logarithms(as_working(y), "y[{}] = {} is not positive, so it has no logarithm");
}

/// The columns and the options for the wrapped method.
template <bool LogX, bool LogY, class T>
given_table<T> mapped_table(const given_table<T>& table) {
  given_table<T> mapped = table;
  mapped.modes = {wrapped_mode(table.modes.left), wrapped_mode(table.modes.right)};
  if constexpr (LogX) {
    if (table.modes.left == outside::periodic)
      refuse({cause::bad_parameter, 0, "outside::periodic cannot be used with a logarithmic x"});
    require(take_logarithms(as_working(mapped.x),
                            "x[{}] = {} is not positive, so it has no logarithm"));
    for (std::size_t i = 1; i < table.x.size(); ++i) {
      if (mapped.x[i] == mapped.x[i - 1] && !(table.x[i] == table.x[i - 1])) {
        refuse({cause::merged_x, i,
                "x[{}] = {} and x[{}] = {} have the same logarithm; use a wider type", i - 1,
                table.x[i - 1], i, table.x[i]});
      }
    }
  }
  require(map_values<LogY>(mapped.y));
  return mapped;
}

/// The wrapped curve's knots in the user's units, exactly where they are the table's.
template <bool LogX, class S, class T = working_t<S>>
std::vector<T> restored_knots(std::span<const S> knots, const given_table<S>& table,
                              const given_table<S>& mapped) {
  std::vector<T> restored(knots.begin(), knots.end());
  if constexpr (LogX) {
    const std::vector<S> x = table.in_increasing_x(table.x);
    const std::vector<S> u = table.in_increasing_x(mapped.x);
    std::size_t i = 0;
    for (T& knot : restored) {
      while (i + 2 < u.size() && T(u[i + 1]) < knot) ++i;
      knot = exponential_near<T>(knot, {x[i], u[i]}, {x[i + 1], u[i + 1]});
    }
  }
  return restored;
}

/// An interval with its right end left out, or the half-line beyond an end of the table.
template <class T, bool LogX, bool LogY>
struct log_cell {
  std::array<log_pair<T>, 2> x;  // at its ends; a half-line has its one end twice
  std::array<log_pair<T>, 2> y;
  T least_u;
  T most_u;

  /// One before the first knot, and then one from each distinct knot on.
  static std::vector<log_cell> through(const knot_rows<T>& rows, std::span<const T> u,
                                       std::span<const T> v) {
    std::vector<log_cell> cells;
    cells.reserve(u.size() + 1);
    const auto add = [&](std::size_t i, std::size_t j, const T& least, const T& most) {
      cells.push_back({{{{rows.x[i], u[i]}, {rows.x[j], u[j]}}},
                       {{{rows.y[i], v[i]}, {rows.y[j], v[j]}}},
                       least,
                       most});
    };
    const std::size_t last = u.size() - 1;
    add(0, 0, T(-unbounded<T>()), u[0]);
    for (std::size_t i = 0; i < last; ++i) {
      // An x just short of a knot can share its logarithm, but must not be taken past a jump.
      const T step = greater(T(T(epsilon<T>()) * magnitude(u[i + 1])), T(smallest_normal<T>()));
      if (u[i] < u[i + 1]) add(i, i + 1, u[i], greater(T(u[i + 1] - step), u[i]));
    }
    add(last, last, u[last], T(unbounded<T>()));
    return cells;
  }

  /// Whether the curve's derivative of that order needs g's k-th.
  static constexpr bool needs(int order, std::size_t k) {
    return k == 0 ? order == 0 || LogY : static_cast<int>(k) <= order;
  }

  RATSPLINE_INLINE T held_within(const T& u) const {
    return is_nan(u) ? u : mend_rounding(u, clamped(u, least_u, most_u));
  }

  RATSPLINE_INLINE T u_at(const T& plain) const {
    return LogX ? held_within(logarithm(plain)) : plain;
  }
  static T v_at(const T& plain) { return LogY ? logarithm(plain) : plain; }

  /// For a value between those at the ends.
  T v_within(const T& plain) const {
    const T v = v_at(plain);
    const T low = lesser(y[0].mapped, y[1].mapped);
    return mend_rounding(v, clamped(v, low, greater(y[0].mapped, y[1].mapped)));
  }

  T x_at(const T& u) const { return LogX ? exponential_near(u, x[0], x[1]) : u; }
  RATSPLINE_INLINE T y_at(const T& v) const { return LogY ? exponential_near(v, y[0], y[1]) : v; }

  /// Takes a derivative of v by u to one of y by x, but for the terms that products add.
  RATSPLINE_INLINE static T slope_from(const T& at, const T& value, const T& slope) {
    const T scaled = LogY ? T(value * slope) : slope;
    return LogX ? T(scaled / at) : scaled;
  }

  /// The chain rule. With both logarithms, y' = y g' / x and y'' = y (g'' + g'^2 - g') / x^2.
  template <int Order>
  RATSPLINE_INLINE T from_mapped(const T& at, const T& v, const T& slope, const T& second) const {
    if constexpr (Order == 0) {
      return y_at(v);
    } else {
      if (LogX && !quietly_less(T(0), at)) return T(not_a_number<T>());
      const T value = LogY ? y_at(v) : T(0);
      if (Order == 1) return slope_from(at, value, slope);
      T sum = second;
      if (LogY) sum = sum + unfused_multiply(slope, slope);
      if (LogX) sum = (sum - slope) / at;
      return slope_from(at, value, sum);
    }
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
