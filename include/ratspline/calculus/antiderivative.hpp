// The running integral of a curve.
#pragma once

#include <cstddef>
#include <ratspline/calculus/integral.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/eager.hpp>
#include <ratspline/detail/pieces.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// The integral from the curve's first knot. It holds its own copy of the curve, and never
/// allocates once made.
template <template <class> class Segment, scalar T, std::size_t Knots>
class antiderivative {
  using working = detail::working_t<T>;

 public:
  explicit antiderivative(const detail::pieces<Segment, working, Knots>& curve) : curve_(curve) {
    if (curve.knots().empty()) curve.refuse(0, detail::no_position);
    sums_ = detail::sum_tree<working, Knots>(curve);
  }

  T operator()(const T& x) const {
    return detail::unwrapped(detail::integral(curve_, curve_.left().knot(), working(x), sums_));
  }

 private:
  detail::pieces<Segment, working, Knots> curve_;
  detail::sum_tree<working, Knots> sums_;
};

}  // namespace ratspline::inline RATSPLINE_ABI
