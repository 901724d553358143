// The rational quadratic interpolant.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <utility>
#include <ratspline/curve.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/deduction.hpp>
#include <ratspline/forms/interval.hpp>
#include <ratspline/forms/quadratic_segment.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/policy.hpp>

namespace ratspline::inline v1 {
namespace detail {

template <class Slopes>
struct quadratic_scheme {
  Slopes policy;

  template <class T>
  constexpr std::optional<problem> fit(const table_view<T>& table, std::span<T> slopes,
                                       std::span<quadratic_segment<T>> segments) const {
    if (auto found = call_policy(policy, table, slopes)) return found;
    if (auto found = admit(table, slopes, pins_of(policy), monotone_limits{})) return found;
    sweep<T>(0, segments.size(), [=]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      scatter(&segments[i], quadratic_segment<V>::across(interval_at<V>(table, slopes.data(), i)));
      return true;
    });
    return {};
  }
};

}  // namespace detail

/// What every `rational_quadratic` converts to, whatever its slope policy.
template <scalar T = double>
using rational_quadratic_curve = curve<detail::quadratic_segment, T>;

/// A C1 curve that rises, falls or stays level on each interval as the data do, to the last bit.
template <scalar T, slope_policy<T> Slopes = slopes::blended>
class rational_quadratic : public rational_quadratic_curve<T> {
 public:
  rational_quadratic() = default;

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
  constexpr rational_quadratic(X&& x, Y&& y, Slopes policy, const options& chosen = {}) {
    detail::require(this->build(x, y, detail::quadratic_scheme<Slopes>{std::move(policy)}, chosen));
  }

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
    requires std::default_initializable<Slopes>
  constexpr rational_quadratic(X&& x, Y&& y, const options& chosen = {})
      : rational_quadratic(x, y, Slopes{}, chosen) {}
};

RATSPLINE_DEDUCE(rational_quadratic, (), (, const options& = {}), ());
RATSPLINE_DEDUCE(rational_quadratic, (, detail::not_options Slopes),
                 (, Slopes, const options& = {}), (, Slopes));

}  // namespace ratspline::inline v1
