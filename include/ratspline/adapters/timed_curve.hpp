// The curve that `over_time` makes.
#pragma once

#include <initializer_list>
#include <utility>
#include <vector>
#include <ratspline/contiguous.hpp>
#include <ratspline/detail/adapters/adapted_table.hpp>
#include <ratspline/detail/adapters/common_queries.hpp>
#include <ratspline/detail/adapters/time_axis.hpp>
#include <ratspline/detail/build/within.hpp>
#include <ratspline/detail/query/by_order.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// A `Curve` over seconds since the earliest time, queried by time. Rates are per second, and
/// integrals are over seconds. A query may be in ticks of any length. An answer is a `Time`, to the
/// nearest tick.
template <detail::time_value Time, class Curve>
class timed_curve {
  using T = typename Curve::value_type;

 public:
  using value_type = T;

  struct extremum {
    Time x;
    T value;
  };

  timed_curve() = default;
  timed_curve(const timed_curve&) = default;
  timed_curve(timed_curve&&) noexcept = default;
  timed_curve& operator=(timed_curve&&) noexcept = default;
  ~timed_curve() = default;

  /// Copies first, so that running out of memory leaves this curve as it was.
  timed_curve& operator=(const timed_curve& other) {
    *this = timed_curve(other);
    return *this;
  }

  template <detail::time_column Times, column Y, class Method>
  timed_curve(Times&& times, Y&& y, const Method& method, const options& chosen) {
    std::vector<Time> sorted;
    const std::vector<T> x = detail::read_times<T>(times, sorted);
    std::vector<T> values;
    detail::require(detail::read_values(y, x.size(), chosen.left == outside::periodic, values));
    curve_ = detail::run_within("with x in seconds from the first time: ", 0, 0,
                                [&] { return method(x, std::as_const(values), chosen); });
    origin_ = sorted.at(0);
    knots_ = detail::knot_times(sorted, curve_.knots());
  }

  /// So that a `timed_curve<Time, any_curve<>>` holds the result of any method.
  template <std::convertible_to<Curve> Other>
  timed_curve(timed_curve<Time, Other> other)
      : curve_(std::move(other.curve_)), knots_(std::move(other.knots_)), origin_(other.origin_) {}

  /// The curve itself, for its shape and for answers finer than a tick. Its x is 0 at `origin()`.
  const Curve& in_seconds() const { return curve_; }
  Time origin() const { return origin_; }

  T operator()(const detail::time_like<Time> auto& t) const { return curve_(seconds(t)); }
  T derivative(const detail::time_like<Time> auto& t) const {
    return curve_.derivative(seconds(t));
  }
  T second_derivative(const detail::time_like<Time> auto& t) const {
    return curve_.second_derivative(seconds(t));
  }
  ratspline::derivatives<T> derivatives(const detail::time_like<Time> auto& t) const {
    return curve_.derivatives(seconds(t));
  }

  void evaluate(detail::time_column auto&& times, contiguous<T> out) const {
    curve_.evaluate(all_seconds(times, out), out);
  }
  void evaluate_derivative(detail::time_column auto&& times, contiguous<T> out) const {
    curve_.evaluate_derivative(all_seconds(times, out), out);
  }
  void evaluate_second_derivative(detail::time_column auto&& times, contiguous<T> out) const {
    curve_.evaluate_second_derivative(all_seconds(times, out), out);
  }
  template <detail::time_column Times = std::initializer_list<Time>>
  std::vector<T> evaluate(Times&& times) const {
    std::vector<T> values(static_cast<std::size_t>(std::ranges::size(times)));
    evaluate(times, values);
    return values;
  }

  detail::forwarding_cursor<timed_curve> cursor() const& {
    return detail::forwarding_cursor<timed_curve>(*this);
  }
  void cursor() const&& = delete;  // it would outlive the curve

  T integral(const detail::time_like<Time> auto& from,
             const detail::time_like<Time> auto& to) const {
    return curve_.integral(seconds(from), seconds(to));
  }
  detail::running_integral<timed_curve> antiderivative() const {
    return detail::running_integral<timed_curve>(*this);
  }

  Time inverse(detail::query_t<T> value) const { return time_at(curve_.inverse(value)); }

  void evaluate_inverse(contiguous<const T> values, contiguous<Time> out) const {
    detail::check_sizes(values.size(), out.size());
    std::vector<T> roots(values.size());
    curve_.evaluate_inverse(values, roots);
    for (std::size_t i = 0; i < roots.size(); ++i) out[i] = time_at(roots[i]);
  }

  std::vector<Time> solve(detail::query_t<T> value) const {
    const std::vector<T> roots = curve_.solve(value);
    std::vector<Time> times(roots.size());
    for (std::size_t i = 0; i < roots.size(); ++i) times[i] = time_at(roots[i]);
    return times;
  }

  extremum minimum(const detail::time_like<Time> auto& from,
                   const detail::time_like<Time> auto& to) const {
    return timed(curve_.minimum(seconds(from), seconds(to)));
  }
  extremum maximum(const detail::time_like<Time> auto& from,
                   const detail::time_like<Time> auto& to) const {
    return timed(curve_.maximum(seconds(from), seconds(to)));
  }
  extremum minimum() const { return timed(curve_.minimum()); }
  extremum maximum() const { return timed(curve_.maximum()); }

  std::span<const Time> knots() const { return knots_; }
  std::span<const T> values() const { return curve_.values(); }
  std::span<const T> slopes() const { return curve_.slopes(); }

  template <column Y = std::initializer_list<T>>
    requires detail::refittable<Curve>
  std::optional<problem> try_refit(Y&& y) {
    return curve_.try_refit(y);
  }
  template <column Y = std::initializer_list<T>>
    requires detail::refittable<Curve>
  void refit(Y&& y) {
    detail::require(try_refit(y));
  }

 private:
  template <detail::time_value, class>
  friend class timed_curve;

  template <class Other>
  T seconds(const Other& time) const {
    return detail::seconds_between<T>(origin_, time);
  }

  /// Uses the output to hold them, and returns it.
  template <class Times>
  std::span<const T> all_seconds(Times& times, std::span<T> out) const {
    detail::check_sizes(static_cast<std::size_t>(std::ranges::size(times)), out.size());
    const Time origin = origin_;
    T* next = out.data();
    for (const auto& time : times) *next++ = detail::seconds_between<T>(origin, time);
    return out;
  }

  /// At a knot it is the table's own time, even if that has more digits than T.
  Time time_at(const T& x) const {
    const detail::working_t<T> place = x;
    if (detail::is_number(place)) {
      const std::size_t i = detail::bisect(curve_.knots(), 0, knots_.size() - 1, x);
      if (curve_.knots()[i] == x) return knots_[i];
    }
    return detail::time_after(origin_, static_cast<long double>(place));
  }

  extremum timed(const ratspline::extremum<T>& found) const {
    return {time_at(found.x), found.value};
  }

  Curve curve_;
  std::vector<Time> knots_;
  Time origin_{};
};

}  // namespace ratspline::inline RATSPLINE_ABI
