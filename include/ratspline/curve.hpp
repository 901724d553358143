// The curve: everything that an interpolant can do once it is built.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>
#include <ratspline/convergence.hpp>
#include <ratspline/cursor.hpp>
#include <ratspline/curve_shape.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/evaluate.hpp>
#include <ratspline/detail/pieces.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline v1 {
namespace detail {

/// Lets the library's free functions see inside a curve.
struct access {
  template <class Curve>
  static constexpr const auto& pieces_of(const Curve& curve) {
    return curve.pieces_;
  }
};

}  // namespace detail

/// A piecewise function of one segment form, with no trace of the policies that built it.
///
/// It owns its data, copies and moves as a value, and may be read from many threads. Name it
/// through its form's alias, such as `rational_quadratic_curve<double>`.
template <template <class> class Segment, scalar T>
class curve {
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

  RATSPLINE_INLINE constexpr T operator()(const T& x) const { return at<0>(x); }
  RATSPLINE_INLINE constexpr T derivative(const T& x) const { return at<1>(x); }

  /// At a knot, where it may jump, this is the value on the right; at the last, on the left.
  RATSPLINE_INLINE constexpr T second_derivative(const T& x) const { return at<2>(x); }

  /// Sets `out[i]` to the value at `queries[i]`, with vector instructions. The two may be the same
  /// range, and then an error leaves it untouched.
  constexpr void evaluate(std::span<const T> queries, std::span<T> out) const {
    detail::evaluate<0>(pieces_, queries, out);
  }

  constexpr ratspline::cursor<Segment, T> cursor() const& {
    return ratspline::cursor<Segment, T>(pieces_);
  }
  void cursor() const&& = delete;  // it would outlive the curve

  /// These three are in increasing x, whichever order the table was given in.
  constexpr std::span<const T> knots() const { return pieces_.knots(); }
  constexpr std::span<const T> values() const { return pieces_.values(); }
  constexpr std::span<const T> slopes() const { return pieces_.slopes(); }

  /// How the solver ended, for a C2 scheme.
  constexpr ratspline::convergence convergence() const { return pieces_.ending(); }

  /// What the curve does between knots i and i + 1, decided from its coefficients.
  ratspline::trend trend(std::size_t i) const { return detail::trend_on(pieces_, i); }
  ratspline::bend bend(std::size_t i) const { return detail::bend_on(pieces_, i); }

  /// The knots at which the first derivative jumps by more than rounding.
  std::vector<std::size_t> corners() const { return detail::corners(pieces_); }

  /// The knots at which the curve is not C2, corners included.
  std::vector<std::size_t> curvature_jumps() const { return detail::curvature_jumps(pieces_); }

  /// The knots beside which the curve bends in a way that the data do not.
  std::vector<std::size_t> false_bends() const { return detail::false_bends(pieces_); }

 protected:
  template <class X, class Y, class Scheme>
  constexpr std::optional<problem> build(X& x, Y& y, const Scheme& scheme, const options& chosen) {
    return pieces_.build(x, y, scheme, chosen);
  }

 private:
  friend struct detail::access;

  template <int Order>
  RATSPLINE_INLINE constexpr T at(const T& x) const {
    std::size_t interval = 0;
    return pieces_.template at<Order>(x, interval);
  }

  detail::pieces<Segment, T> pieces_;
};

}  // namespace ratspline::inline v1
