// A curve g on logarithmic axes, read in the user's units. Here u is x or log x, v is y or log y,
// and v = g(u).
#pragma once

#include <vector>
#include <ratspline/curve.hpp>
#include <ratspline/detail/adapters/adapted_table.hpp>
#include <ratspline/detail/adapters/log_cells.hpp>
#include <ratspline/detail/build/within.hpp>
#include <ratspline/detail/calculus/adaptive_quadrature.hpp>
#include <ratspline/detail/query/by_order.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class Curve, bool LogX, bool LogY>
class log_data : public adapted_table<working_t<typename Curve::value_type>> {
  using S = typename Curve::value_type;
  using T = working_t<S>;
  using cell = log_cell<T, LogX, LogY>;
  static constexpr const char* place = "on the logarithmic axes: ";

 public:
  using wrapped_curve = Curve;

  log_data() = default;

  template <class Method>
  log_data(const given_table<S>& table, const Method& method)
      : log_data(table, method, mapped_table<LogX, LogY>(table)) {}

  std::optional<problem> try_refit(const std::vector<S>& y) {
    std::vector<S> v = y;
    if (auto found = map_values<LogY>(v)) return found;
    if (auto found = curve_.try_refit(v)) return found->within(place, 0);
    list_rows(this->rows().x, y, v);
    return {};
  }

  template <int Order>
  T at(const T& x) const {
    const cell& here = cell_at(x);
    const T u = here.u_at(x);
    std::array<T, 3> g{};
    unrolled<3>([&](auto k) {
      if constexpr (cell::needs(Order, k())) g[k] = query_at<k()>(curve_, unwrapped(u));
    });
    return here.template from_mapped<Order>(x, g[0], g[1], g[2]);
  }

  template <int Order>
  void at_each(std::span<const T> x, std::span<T> out) const {
    std::array<std::size_t, relay_size<T>> indices;
    std::array<std::array<T, relay_size<T>>, std::size_t{Order} + 1> g;
    this->knots_up_to(x, indices.data());
    const cell* const cells = cells_.data();
    std::span<const T> u = x;
    if constexpr (LogX) {
      for (std::size_t i = 0; i < x.size(); ++i) out[i] = cells[indices[i]].u_at(x[i]);
      u = out;
    }
    unrolled<std::size_t{Order} + 1>([&](auto k) {
      if constexpr (cell::needs(Order, k()))
        query_batch<k()>(curve_, viewed_as<const S>(u),
                         viewed_as<S>(std::span<T>(g[k]).first(x.size())));
    });
    for (std::size_t i = 0; i < x.size(); ++i)
      out[i] = cells[indices[i]].template from_mapped<Order>(x[i], g[0][i], g[lesser(Order, 1)][i],
                                                             g[Order][i]);
  }

  T integral_on(std::size_t i, const T& from, const T& to) const {
    const cell& here = cells_[i + 1];
    // Measured from `from`, so that a short span keeps its digits.
    const T start = here.u_at(from);
    const auto integrand = [&](const T& step) {
      const T y = here.y_at(curve_(unwrapped(here.held_within(start + step))));
      if constexpr (!LogX) return y;
      const T half = exponential(T(step / 2));  // the whole factor could overflow
      return T(y * (from * half * half));
    };
    return adaptive_integral(integrand, T(0), LogX ? log_ratio(to, from) : T(to - from));
  }

  T integral_beyond(bool on_left, const T& from, const T& to) const {
    const cell& side = on_left ? cells_.front() : cells_.back();
    const cell& inside = on_left ? cells_[1] : cells_[cells_.size() - 2];
    const T start = side.u_at(on_left ? to : from);
    const T end = side.u_at(on_left ? from : to);
    if (is_nan(start) || is_nan(end)) return start + end;
    const auto integrand = [&](const T& u) -> T {
      const T v = curve_(unwrapped(u));
      if constexpr (LogY) return exponential(LogX ? T(u + v) : v);
      return v == T(0) ? v : T(v * exponential(u));
    };
    return tail_integral(integrand, start, end, T(inside.x[1].mapped - inside.x[0].mapped));
  }

  void require_wrapped_monotone() const {
    run_within(place, 0, 0, [&] { return curve_.inverse(curve_.values().front()); });
  }

  /// Between rows i and i + 1.
  T root_on(std::size_t i, const T& value) const {
    const cell& here = cell_at(this->rows().x[i]);
    return here.x_at(curve_.inverse(unwrapped(here.v_within(value))));
  }

  /// The same for many, where value k is reached in cell `indices[k]`.
  void roots_on(const std::size_t* indices, std::span<const T> values, std::span<T> out) const {
    for (std::size_t k = 0; k < out.size(); ++k) out[k] = cells_[indices[k]].v_within(values[k]);
    curve_.evaluate_inverse(viewed_as<const S>(out), viewed_as<S>(out));
    for (std::size_t k = 0; k < out.size(); ++k) out[k] = cells_[indices[k]].x_at(out[k]);
  }

  T root_beyond(bool on_left, const T& value) const {
    if (LogY && !(T(0) < value))
      refuse_query(message("the value {} is outside the curve's range, which is positive", value));
    const cell& side = on_left ? cells_.front() : cells_.back();
    return side.x_at(side.held_within(curve_.inverse(unwrapped(cell::v_at(value)))));
  }

  template <class Found>
  void for_each_root(const T& value, const Found& found) const {
    for (const S& u : curve_.solve(unwrapped(cell::v_at(value)))) found(cell_of_mapped(u).x_at(u));
  }

  template <class Consider>
  void scan_extremes(const T& from, const T& to, int sign, const Consider& consider) const {
    const T first = cell_at(from).u_at(from);
    const T last = cell_at(to).u_at(to);
    const extremum<S> found =
        query_extreme<Curve, S>(curve_, unwrapped(first), unwrapped(last), sign);
    const T u = found.x;
    const cell& here = cell_of_mapped(u);
    T x = u == last ? to : clamped(here.x_at(u), from, to);
    if (u == first) x = from;
    // At a jump, the value may be the one on the left.
    consider(x, (curve_(found.x) == found.value ? here : (&here)[-1]).y_at(found.value));
  }

  ratspline::convergence convergence() const { return curve_.convergence(); }
  ratspline::trend trend(std::size_t i) const { return curve_.trend(i); }
  ratspline::bend bend(std::size_t i) const { return curve_.bend(i); }

  template <class List>
  std::vector<std::size_t> list_knots(const List& list, bool /*and_jumps*/) const {
    return list(curve_);
  }

 private:
  template <class Method>
  log_data(const given_table<S>& table, const Method& method, const given_table<S>& mapped)
      : curve_(run_within(place, 0, 0, [&] { return method(mapped.x, mapped.y, mapped.modes); })) {
    const std::vector<T> x = restored_knots<LogX>(curve_.knots(), table, mapped);
    std::vector<T> distinct;
    for (const T& knot : x) {
      if (distinct.empty() || distinct.back() < knot) distinct.push_back(knot);
    }
    this->set_knots(distinct, table);
    list_rows(x, table.y, mapped.y);
  }

  /// y and v are in the order given. A method that smooths may have other values, or other knots.
  void list_rows(const std::vector<T>& x, const std::vector<S>& y, const std::vector<S>& v) {
    knot_rows<T> rows{x, {}, {}};
    const auto knots = viewed_as<const T>(curve_.knots());
    const auto values = viewed_as<const T>(curve_.values());
    for (std::size_t i = 0; i < x.size(); ++i) {
      const std::size_t given = this->reversed() ? y.size() - 1 - i : i;
      const bool kept = x.size() == y.size() && values[i] == T(v[given]);
      const T own = LogY ? exponential(values[i]) : values[i];
      rows.y.push_back(kept ? T(y[given]) : own);
      rows.slopes.push_back(cell::slope_from(x[i], rows.y[i], curve_.slopes()[i]));
    }
    cells_ = cell::through(rows, knots, values);
    this->set_rows(std::move(rows));
  }

  RATSPLINE_INLINE const cell& cell_at(const T& x) const { return cells_[this->knots_up_to(x)]; }

  const cell& cell_of_mapped(const T& u) const {
    std::size_t i = 0;
    for (std::size_t count = cells_.size(); count > 1; count -= count / 2)
      i = cells_[i + (count / 2)].least_u <= u ? i + (count / 2) : i;
    return cells_[i];
  }

  Curve curve_;
  std::vector<cell> cells_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
