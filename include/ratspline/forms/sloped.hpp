// Forms that have no parameters: the slopes settle each piece.
#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <utility>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/draft.hpp>
#include <ratspline/detail/simd/dispatch.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/headroom.hpp>
#include <ratspline/forms/interpolant.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/slopes/run.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The text is there for the compiler to print.
template <class Slopes, class T>
concept parameter_free_slopes =
    slope_policy<Slopes, T> &&
    // NOLINTNEXTLINE(readability-implicit-bool-conversion)
    (!needs_parameters<Slopes> || !"slopes::c2 needs a cubic form with shape::given");

/// `Rules` says what the form needs and promises:
///   admit_slopes(table, slopes, pins)   refuses or mends the slopes
///   monotone                            whether no piece can turn
///   needs_headroom                      whether its formulas overflow before its slopes do
template <template <class> class Segment, class Rules, class Slopes>
struct sloped_scheme {
  static constexpr bool is_global = global_policy<Slopes>;
  /// Blended slopes are finite and never point against the data, so they need no second look.
  static constexpr bool may_refuse =
      Rules::needs_headroom || !std::same_as<Slopes, slopes::blended>;

  RATSPLINE_NO_UNIQUE_ADDRESS Slopes policy;

  template <class T>
  constexpr std::optional<problem> fit(const table_view<T>& table,
                                       draft<Segment<T>, T>& out) const {
    if constexpr (Rules::needs_headroom) {
      if (auto found = check_headroom(table)) return found;
    }
    job_for<T, Slopes> task;
    if (auto found = find_slopes(policy, table, out.slopes, task)) return found;
    if constexpr (may_refuse) {
      if (auto found = Rules::admit_slopes(table, out.slopes, pins_of(policy))) return found;
    }
    out.ending = task.ending;
    out.monotone_pieces = Rules::monotone;
    const std::size_t failed = sweep<T>(
        0, table.intervals(), [table, out]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
          const interval<V> ends = interval_at<V>(table, out.slopes.data(), i);
          if constexpr (Rules::needs_headroom) {
            if (!all(has_headroom(ends))) return false;
          }
          scatter(&out.segments[i], Segment<V>::across(ends, table.size() == 2));
          return true;
        });
    if (Rules::needs_headroom && failed < table.intervals())
      return too_steep(interval_at<T>(table, out.slopes.data(), failed));
    return {};
  }
};

template <template <class> class Segment, class Rules, class T, class Slopes, std::size_t Knots>
class sloped : public interpolant<Segment, T, Knots, sloped_scheme<Segment, Rules, Slopes>> {
 public:
  sloped() = default;

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
  constexpr sloped(X&& x, Y&& y, Slopes policy, const options& chosen = {})
      : sloped::interpolant(x, y, {std::move(policy)}, chosen) {}

  template <column X = std::initializer_list<T>, column Y = std::initializer_list<T>>
    requires std::default_initializable<Slopes>
  constexpr sloped(X&& x, Y&& y, const options& chosen = {})
      : sloped::interpolant(x, y, {}, chosen) {}
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
