// The call forms that every preset shares.
#pragma once

#include <initializer_list>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline v1::detail {

/// Builds a `Result<T>` from x, y and options. A braced list deduces only an `initializer_list`
/// parameter, hence the four overloads.
template <template <class> class Result>
struct preset {
  template <column X = mixed_list, column Y = mixed_list>
  constexpr Result<scalar_t<X, Y>> operator()(X&& x, Y&& y, const options& chosen = {}) const {
    return Result<scalar_t<X, Y>>(x, y, chosen);
  }

  template <number X, column Y = mixed_list>
  constexpr Result<scalar_t<std::initializer_list<X>, Y>> operator()(
      std::initializer_list<X> x, Y&& y, const options& chosen = {}) const {
    return Result<scalar_t<std::initializer_list<X>, Y>>(x, y, chosen);
  }

  template <column X = mixed_list, number Y>
  constexpr Result<scalar_t<X, std::initializer_list<Y>>> operator()(
      X&& x, std::initializer_list<Y> y, const options& chosen = {}) const {
    return Result<scalar_t<X, std::initializer_list<Y>>>(x, y, chosen);
  }

  template <number X, number Y>
  constexpr Result<common_scalar_t<X, Y>> operator()(std::initializer_list<X> x,
                                                     std::initializer_list<Y> y,
                                                     const options& chosen = {}) const {
    return Result<common_scalar_t<X, Y>>(x, y, chosen);
  }
};

}  // namespace ratspline::inline v1::detail
