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
#include <ratspline/detail/draft.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/deduction.hpp>
#include <ratspline/forms/interpolant.hpp>
#include <ratspline/forms/quadratic_segment.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/shape/monotone_limits.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/slopes/run.hpp>

namespace ratspline::inline v1 {
namespace detail {

template <class Slopes>
struct quadratic_scheme {
  static constexpr bool is_global = global_policy<Slopes>;
  static constexpr bool may_refuse = !std::same_as<Slopes, slopes::blended>;

  RATSPLINE_NO_UNIQUE_ADDRESS Slopes policy;

  template <class T>
  constexpr std::optional<problem> fit(const table_view<T>& table,
                                       draft<quadratic_segment<T>, T>& out) const {
    job_for<T, Slopes> task;
    if (auto found = find_slopes(policy, table, out.slopes, task)) return found;
    out.ending = task.ending;
    out.monotone_pieces = true;
    if (auto found = admit(table, out.slopes, pins_of(policy), monotone_limits{})) return found;
    sweep<T>(0, table.intervals(), [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      scatter(&out.segments[i],
              quadratic_segment<V>::across(interval_at<V>(table, out.slopes.data(), i),
                                           table.size() == 2));
      return true;
    });
    return {};
  }
};

}  // namespace detail

/// What every `rational_quadratic` converts to, whatever its slope policy.
template <scalar T = double, std::size_t Knots = std::dynamic_extent>
using rational_quadratic_curve = curve<detail::quadratic_segment, T, Knots>;

/// A C1 curve that rises, falls or stays level on each interval as the data do, to the last bit.
template <scalar T, slope_policy<T> Slopes = slopes::blended,
          std::size_t Knots = std::dynamic_extent>
  requires(!detail::needs_parameters<Slopes> ||
           !"slopes::c2 is for the cubic forms: use slopes::c2_monotone")
class rational_quadratic : public detail::interpolant<detail::quadratic_segment, T, Knots,
                                                      detail::quadratic_scheme<Slopes>> {
 public:
  rational_quadratic() = default;

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
  constexpr rational_quadratic(X&& x, Y&& y, Slopes policy, const options& chosen = {})
      : rational_quadratic::interpolant(x, y, {std::move(policy)}, chosen) {}

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
    requires std::default_initializable<Slopes>
  constexpr rational_quadratic(X&& x, Y&& y, const options& chosen = {})
      : rational_quadratic(x, y, Slopes{}, chosen) {}
};

RATSPLINE_DEDUCE_SLOPES(rational_quadratic);

}  // namespace ratspline::inline v1
