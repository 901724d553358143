// A curve together with the scheme that built it.
#pragma once

#include <utility>
#include <ratspline/curve.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline v1::detail {

/// The base of every interpolant class.
template <template <class> class Segment, scalar T, class Scheme>
class interpolant : public curve<Segment, T> {
 public:
  interpolant() = default;

 protected:
  template <class X, class Y>
  constexpr interpolant(X& x, Y& y, const Scheme& scheme, const options& chosen) {
    require(this->build(x, y, scheme, chosen));
  }
};

}  // namespace ratspline::inline v1::detail
