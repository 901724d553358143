// The curve: everything that an interpolant can do once it is built.
#pragma once

#include <initializer_list>
#include <vector>
#include <ratspline/calculus/antiderivative.hpp>
#include <ratspline/calculus/extremum.hpp>
#include <ratspline/contiguous.hpp>
#include <ratspline/convergence.hpp>
#include <ratspline/cursor.hpp>
#include <ratspline/curve_shape.hpp>
#include <ratspline/detail/calculus/memo.hpp>
#include <ratspline/detail/calculus/rich_queries.hpp>
#include <ratspline/detail/calculus/solve.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/query/evaluate.hpp>
#include <ratspline/detail/support/number_wrapper.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {
template <class T>
struct derivatives {
  T value;
  T first;
  T second;
};

/// A piecewise function of one segment form, with no trace of the policies that built it.
///
/// It owns its data, copies and moves as a value, and may be read from many threads. With `Knots`
/// it holds up to that many in place, and uses no heap. Name it through its form's alias, such as
/// `rational_quadratic_curve<double>`.
template <template <class> class Segment, scalar T, std::size_t Knots = std::dynamic_extent>
class curve {
  using working = detail::working_t<T>;

 public:
  using value_type = T;

  /// An empty curve, to be assigned later. Until then every query throws `out_of_domain`.
  curve() = default;
  curve(const curve&) = default;
  curve(curve&&) noexcept = default;
  curve& operator=(curve&&) noexcept = default;
  ~curve() = default;

  /// Copies first, so that running out of memory leaves this curve as it was.
  constexpr curve& operator=(const curve& other) {
    if (this != &other) *this = curve(other);
    return *this;
  }

  /// At a knot, a derivative that jumps has its value on the right; at the last, on the left.
  RATSPLINE_INLINE constexpr T operator()(const T& x) const { return at<0>(x); }
  RATSPLINE_INLINE constexpr T derivative(const T& x) const { return at<1>(x); }
  RATSPLINE_INLINE constexpr T second_derivative(const T& x) const { return at<2>(x); }

  /// All three from one lookup.
  RATSPLINE_INLINE constexpr ratspline::derivatives<T> derivatives(const T& x) const {
    auto once = cursor();
    return {once(x), once.derivative(x), once.second_derivative(x)};
  }

  /// Set `out[i]` from `queries[i]`, with vector instructions and the same results as singly. The
  /// two may be the same range, and then an error leaves it untouched.
  constexpr void evaluate(contiguous<const T> queries, contiguous<T> out) const {
    batch<0>(queries, out);
  }
  constexpr void evaluate_derivative(contiguous<const T> queries, contiguous<T> out) const {
    batch<1>(queries, out);
  }
  constexpr void evaluate_second_derivative(contiguous<const T> queries, contiguous<T> out) const {
    batch<2>(queries, out);
  }

  /// The values as a new vector, for any column of queries.
  template <column Queries = std::initializer_list<T>>
  std::vector<T> evaluate(Queries&& queries) const {
    return detail::values_at(*this, queries);
  }

  constexpr ratspline::cursor<Segment, T, Knots> cursor() const& {
    return ratspline::cursor<Segment, T, Knots>(data_);
  }
  void cursor() const&& = delete;  // it would outlive the curve

  /// In either order, and beyond the table as the options say. The first call that spans a whole
  /// interval builds a table of sums.
  T integral(const T& from, const T& to) const {
    const auto whole = [&](std::size_t first, std::size_t last) {
      return memo_.sum(data_, first, last);
    };
    return detail::unwrapped(detail::integral(data_, working(from), working(to), whole));
  }

  ratspline::antiderivative<Segment, T, Knots> antiderivative() const {
    return ratspline::antiderivative<Segment, T, Knots>(data_);
  }

  /// The leftmost x at which a monotone curve has this value. Throws `invalid_data` if it turns.
  T inverse(const T& value) const {
    detail::require_monotone(data_, memo_.extent(data_));
    return detail::unwrapped(detail::inverse(data_, working(value)));
  }

  /// The first large batch builds a lookup table for the values.
  void evaluate_inverse(contiguous<const T> values, contiguous<T> out) const {
    detail::require_monotone(data_, memo_.extent(data_));
    detail::evaluate_inverse(data_, detail::viewed_as<const working>(values),
                             detail::viewed_as<working>(out),
                             [&]() -> decltype(auto) { return memo_.inverse(data_); });
  }

  /// Every x at which the curve has this value, in order: within the table, and on a `linear`
  /// extension. A level run gives its two ends.
  std::vector<T> solve(const T& value) const { return detail::solve<T>(data_, working(value)); }

  /// Over a span given in either order, or else the table.
  extremum<T> minimum(const T& from, const T& to) const { return extreme(from, to, -1); }
  extremum<T> maximum(const T& from, const T& to) const { return extreme(from, to, 1); }
  extremum<T> minimum() const { return extreme(data_.left().knot(), data_.right().knot(), -1); }
  extremum<T> maximum() const { return extreme(data_.left().knot(), data_.right().knot(), 1); }

  /// A volatile query, such as a sensor's reading, is read once.
  T operator()(const volatile T& x) const { return at<0>(T(x)); }
  T derivative(const volatile T& x) const { return at<1>(T(x)); }
  T second_derivative(const volatile T& x) const { return at<2>(T(x)); }
  ratspline::derivatives<T> derivatives(const volatile T& x) const { return derivatives(T(x)); }
  T inverse(const volatile T& value) const { return inverse(T(value)); }
  std::vector<T> solve(const volatile T& value) const { return solve(T(value)); }
  template <class From, detail::either_volatile<From> To>
  T integral(const From& from, const To& to) const {
    return integral(T(from), T(to));
  }
  template <class From, detail::either_volatile<From> To>
  extremum<T> minimum(const From& from, const To& to) const {
    return minimum(T(from), T(to));
  }
  template <class From, detail::either_volatile<From> To>
  extremum<T> maximum(const From& from, const To& to) const {
    return maximum(T(from), T(to));
  }

  /// A curve of a built-in type also takes queries that carry derivatives, or more digits.
  template <detail::richer_than<T> Query>
  detail::evaluated_t<Query> operator()(const Query& x) const {
    return at_rich<0>(x);
  }
  template <detail::richer_than<T> Query>
  detail::evaluated_t<Query> derivative(const Query& x) const {
    return at_rich<1>(x);
  }
  template <detail::richer_than<T> Query>
  detail::evaluated_t<Query> second_derivative(const Query& x) const {
    return at_rich<2>(x);
  }
  template <detail::richer_than<T> Query>
  ratspline::derivatives<detail::evaluated_t<Query>> derivatives(const Query& x) const {
    return {at_rich<0>(x), at_rich<1>(x), at_rich<2>(x)};
  }

  template <class From, class To, detail::richer_than<T> Query = detail::richer_t<From, To>>
  Query integral(const From& from, const To& to) const {
    const auto a = detail::enriched(Query(from));
    const auto b = detail::enriched(Query(to));
    const T plain = integral(static_cast<T>(a.plain()), static_cast<T>(b.plain()));
    return detail::unwrapped(plain +
                             (detail::rich_remainder(data_, b) - detail::rich_remainder(data_, a)));
  }

  template <detail::richer_than<T> Query>
  detail::evaluated_t<Query> inverse(const Query& value) const {
    const auto target = detail::enriched(value);
    return detail::unwrapped(
        detail::rich_root(data_, inverse(static_cast<T>(target.plain())), target));
  }

  /// These three are in increasing x, whichever order the table was given in.
  constexpr std::span<const T> knots() const { return detail::viewed_as<const T>(data_.knots()); }
  constexpr std::span<const T> values() const { return detail::viewed_as<const T>(data_.values()); }
  constexpr std::span<const T> slopes() const { return detail::viewed_as<const T>(data_.slopes()); }

  /// How the solver ended, for a C2 scheme.
  constexpr ratspline::convergence convergence() const { return data_.progress(); }

  /// What the curve does between knots i and i + 1, decided from its coefficients.
  ratspline::trend trend(std::size_t i) const { return detail::trend_on(data_, i); }
  ratspline::bend bend(std::size_t i) const { return detail::bend_on(data_, i); }

  /// The knots at which the first derivative jumps by more than rounding.
  std::vector<std::size_t> corners() const { return detail::corners(data_); }

  /// The knots at which the curve is not C2, corners included.
  std::vector<std::size_t> curvature_jumps() const { return detail::curvature_jumps(data_); }

  /// The knots beside which the curve bends in a way that the data do not.
  std::vector<std::size_t> false_bends() const { return detail::false_bends(data_); }

 private:
  friend struct detail::access;

  template <int Order>
  RATSPLINE_INLINE constexpr T at(const T& x) const {
    std::size_t interval = 0;
    return detail::unwrapped(data_.template at<Order>(x, interval));
  }

  template <int Order, class Query>
  detail::evaluated_t<Query> at_rich(const Query& x) const {
    return detail::unwrapped(detail::rich_derivative<Order>(data_, detail::enriched(x)));
  }

  template <int Order>
  constexpr void batch(std::span<const T> queries, std::span<T> out) const {
    detail::evaluate<Order>(data_, detail::viewed_as<const working>(queries),
                            detail::viewed_as<working>(out));
  }

  extremum<T> extreme(const working& from, const working& to, int sign) const {
    const extremum<working> found = detail::extremum_over(data_, from, to, sign);
    return {detail::unwrapped(found.x), detail::unwrapped(found.value)};
  }

  detail::curve_data<Segment, working, Knots> data_;
  detail::memo<Segment, working, Knots> memo_;
};

}  // namespace ratspline::inline RATSPLINE_ABI
