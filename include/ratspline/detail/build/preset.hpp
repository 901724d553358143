// The call forms that every preset shares.
#pragma once

#include <initializer_list>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T, std::size_t>
using repeated = T;

/// For a preset whose policies need no arguments.
template <template <class, std::size_t> class Result>
struct default_policies {
  template <class T, class X, class Y>
  static constexpr Result<T, std::dynamic_extent> make(X& x, Y& y, const options& chosen) {
    return Result<T, std::dynamic_extent>(x, y, chosen);
  }
};

/// Takes x, y, one scalar for each of `Extra`, and options. A braced list deduces only an
/// `initializer_list` parameter, hence the four overloads.
template <class Recipe, std::size_t... Extra>
struct preset {
  template <column X = mixed_list, column Y = mixed_list>
  constexpr auto operator()(X&& x, Y&& y, const repeated<scalar_t<X, Y>, Extra>&... extra,
                            const options& chosen = {}) const {
    return Recipe::template make<scalar_t<X, Y>>(x, y, extra..., chosen);
  }

  template <number X, column Y = mixed_list>
  constexpr auto operator()(std::initializer_list<X> x, Y&& y,
                            const repeated<scalar_t<std::initializer_list<X>, Y>, Extra>&... extra,
                            const options& chosen = {}) const {
    return Recipe::template make<scalar_t<std::initializer_list<X>, Y>>(x, y, extra..., chosen);
  }

  template <column X = mixed_list, number Y>
  constexpr auto operator()(X&& x, std::initializer_list<Y> y,
                            const repeated<scalar_t<X, std::initializer_list<Y>>, Extra>&... extra,
                            const options& chosen = {}) const {
    return Recipe::template make<scalar_t<X, std::initializer_list<Y>>>(x, y, extra..., chosen);
  }

  template <number X, number Y>
  constexpr auto operator()(std::initializer_list<X> x, std::initializer_list<Y> y,
                            const repeated<common_scalar_t<X, Y>, Extra>&... extra,
                            const options& chosen = {}) const {
    return Recipe::template make<common_scalar_t<X, Y>>(x, y, extra..., chosen);
  }
};

template <template <class, std::size_t> class Result>
using plain_preset = preset<default_policies<Result>>;

}  // namespace ratspline::inline RATSPLINE_ABI::detail
