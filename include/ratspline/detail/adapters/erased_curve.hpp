// A curve behind virtual functions, which is what `any_curve` points to.
#pragma once

#include <utility>
#include <vector>
#include <ratspline/curve.hpp>
#include <ratspline/detail/adapters/common_queries.hpp>
#include <ratspline/detail/adapters/joined_sides.hpp>
#include <ratspline/detail/query/by_order.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A curve of numbers, whatever built it.
template <class Curve, class T>
concept curve_of = std::same_as<typename Curve::value_type, T> && requires(const Curve& curve) {
  { curve.knots() } -> std::same_as<std::span<const T>>;
  curve.false_bends();
};

/// An `order` is that of the derivative, and a `sign` is 1 for a maximum and -1 for a minimum.
template <class T>
struct erased_curve {
  virtual ~erased_curve() = default;
  virtual erased_curve* clone() const = 0;

  virtual T at(int order, query_t<T> x) const = 0;
  virtual void batch(int order, std::span<const T> queries, std::span<T> out) const = 0;
  virtual T integral(const T& from, const T& to) const = 0;
  virtual T inverse(const T& value) const = 0;
  virtual void evaluate_inverse(std::span<const T> values, std::span<T> out) const = 0;
  virtual std::vector<T> solve(const T& value) const = 0;
  virtual extremum<T> extreme(const T& from, const T& to, int sign) const = 0;
  virtual std::span<const T> knots() const = 0;
  virtual std::span<const T> values() const = 0;
  virtual std::span<const T> slopes() const = 0;
  virtual ratspline::convergence convergence() const = 0;
  virtual ratspline::trend trend(std::size_t i) const = 0;
  virtual ratspline::bend bend(std::size_t i) const = 0;
  virtual std::vector<std::size_t> corners() const = 0;
  virtual std::vector<std::size_t> curvature_jumps() const = 0;
  virtual std::vector<std::size_t> false_bends() const = 0;
  virtual std::optional<problem> try_refit(std::span<const T> y) = 0;

  /// A function that applies `join_sides` to curves of this very type, or null if it cannot.
  using join_function = erased_curve* (*)(std::span<const erased_curve* const>);
  virtual join_function joining() const = 0;
};

template <class Curve, class T = typename Curve::value_type>
class held_curve final : public erased_curve<T> {
 public:
  explicit held_curve(Curve curve) : curve_(std::move(curve)) {}
  erased_curve<T>* clone() const override { return new held_curve(curve_); }

  T at(int order, query_t<T> x) const override {
    if (order == 0) return curve_(x);
    return order == 1 ? curve_.derivative(x) : curve_.second_derivative(x);
  }
  void batch(int order, std::span<const T> queries, std::span<T> out) const override {
    if (order == 0) curve_.evaluate(queries, out);
    if (order == 1) curve_.evaluate_derivative(queries, out);
    if (order == 2) curve_.evaluate_second_derivative(queries, out);
  }
  T integral(const T& from, const T& to) const override { return curve_.integral(from, to); }
  T inverse(const T& value) const override { return curve_.inverse(value); }
  void evaluate_inverse(std::span<const T> values, std::span<T> out) const override {
    curve_.evaluate_inverse(values, out);
  }
  std::vector<T> solve(const T& value) const override { return curve_.solve(value); }
  extremum<T> extreme(const T& from, const T& to, int sign) const override {
    return query_extreme(curve_, from, to, sign);
  }
  std::span<const T> knots() const override { return curve_.knots(); }
  std::span<const T> values() const override { return curve_.values(); }
  std::span<const T> slopes() const override { return curve_.slopes(); }
  ratspline::convergence convergence() const override { return curve_.convergence(); }
  ratspline::trend trend(std::size_t i) const override { return curve_.trend(i); }
  ratspline::bend bend(std::size_t i) const override { return curve_.bend(i); }
  std::vector<std::size_t> corners() const override { return curve_.corners(); }
  std::vector<std::size_t> curvature_jumps() const override { return curve_.curvature_jumps(); }
  std::vector<std::size_t> false_bends() const override { return curve_.false_bends(); }

  std::optional<problem> try_refit([[maybe_unused]] std::span<const T> y) override {
    if constexpr (refittable<Curve>) {
      return curve_.try_refit(y);
    } else {
      return problem(cause::bad_parameter, 0,
                     "this curve cannot be refitted, because it does not keep the method that "
                     "built it; build a new one");
    }
  }

  typename erased_curve<T>::join_function joining() const override {
    if constexpr (joinable<Curve>) return join;
    return nullptr;
  }

 private:
  static erased_curve<T>* join(std::span<const erased_curve<T>* const> sides) {
    std::vector<const plain_curve_t<Curve>*> plain;
    plain.reserve(sides.size());
    for (const erased_curve<T>* side : sides)
      plain.push_back(&static_cast<const held_curve*>(side)->curve_);
    auto joined = join_sides(plain);
    return joined ? new held_curve<typename decltype(joined)::value_type>(std::move(*joined))
                  : nullptr;
  }

  Curve curve_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
