// One type for the curves of every method.
#pragma once

#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>
#include <ratspline/contiguous.hpp>
#include <ratspline/detail/adapters/common_queries.hpp>
#include <ratspline/detail/adapters/erased_curve.hpp>
#include <ratspline/detail/table/rows.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// Holds any curve of T on the heap, and copies and moves as a value. It has the members of `curve`
/// and `refit`, each for one virtual call, and gives exactly the held curve's results.
template <scalar T = double>
class any_curve : public detail::common_queries<any_curve<T>, T> {
 public:
  /// An empty curve, to be assigned later. Until then every query throws `out_of_domain`.
  any_curve() = default;

  template <class Curve>
    requires(!std::is_base_of_v<any_curve, Curve> && detail::curve_of<Curve, T>)
  any_curve(Curve curve) : held_(new detail::held_curve<Curve>(std::move(curve))) {}

  any_curve(const any_curve& other)
      : any_curve::common_queries(),
        held_(other.held_ != nullptr ? other.held_->clone() : nullptr) {}
  any_curve(any_curve&& other) noexcept : held_(std::exchange(other.held_, nullptr)) {}
  any_curve& operator=(any_curve other) noexcept {
    std::swap(held_, other.held_);
    return *this;
  }
  ~any_curve() { delete held_; }

  T integral(detail::query_t<T> from, detail::query_t<T> to) const {
    return held().integral(from, to);
  }
  T inverse(detail::query_t<T> value) const { return held().inverse(value); }
  void evaluate_inverse(contiguous<const T> values, contiguous<T> out) const {
    held().evaluate_inverse(values, out);
  }
  std::vector<T> solve(detail::query_t<T> value) const { return held().solve(value); }

  std::span<const T> knots() const {
    return held_ != nullptr ? held_->knots() : std::span<const T>();
  }
  std::span<const T> values() const {
    return held_ != nullptr ? held_->values() : std::span<const T>();
  }
  std::span<const T> slopes() const {
    return held_ != nullptr ? held_->slopes() : std::span<const T>();
  }

  ratspline::convergence convergence() const { return held().convergence(); }
  ratspline::trend trend(std::size_t i) const { return held().trend(i); }
  ratspline::bend bend(std::size_t i) const { return held().bend(i); }
  std::vector<std::size_t> corners() const { return held().corners(); }
  std::vector<std::size_t> curvature_jumps() const { return held().curvature_jumps(); }
  std::vector<std::size_t> false_bends() const { return held().false_bends(); }

  /// A held curve that has no `refit` of its own gives `cause::bad_parameter`.
  template <column Y = std::initializer_list<T>>
  std::optional<problem> try_refit(Y&& y) {
    if (held_ == nullptr) return detail::cannot_refit_empty();
    if constexpr (std::convertible_to<Y&, std::span<const T>>) {
      return held_->try_refit(y);
    } else {
      return held_->try_refit(detail::copy_of<T>(y));
    }
  }

 private:
  friend detail::common_queries<any_curve, T>;
  friend detail::joiner<any_curve>;

  const detail::erased_curve<T>& held() const {
    if (held_ == nullptr) detail::refuse_empty();
    return *held_;
  }

  template <int Order>
  T at(const T& x) const {
    return held().at(Order, x);
  }

  template <int Order>
  void at_each(std::span<const T> queries, std::span<T> out) const {
    held().batch(Order, queries, out);
  }

  extremum<T> extreme(const T& from, const T& to, int sign) const {
    return held().extreme(from, to, sign);
  }

  detail::erased_curve<T>* held_ = nullptr;
};

template <class Curve>
any_curve(Curve) -> any_curve<typename Curve::value_type>;

/// Sides are joined if they all hold the same type.
template <class T>
struct detail::joiner<any_curve<T>> {
  static std::optional<any_curve<T>> join(const std::vector<any_curve<T>>& sides) {
    const auto joining = sides.front().held().joining();
    std::vector<const erased_curve<T>*> held;
    for (const any_curve<T>& side : sides) {
      if (joining == nullptr || side.held().joining() != joining) return {};
      held.push_back(side.held_);
    }
    any_curve<T> joined;
    joined.held_ = joining(held);
    if (joined.held_ == nullptr) return {};
    return joined;
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI
