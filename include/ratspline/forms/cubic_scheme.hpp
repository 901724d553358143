// Builds the segments of any cubic form from a slope policy and a shape rule.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/draft.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/cubic_forms.hpp>
#include <ratspline/forms/cubic_pieces.hpp>
#include <ratspline/forms/headroom.hpp>
#include <ratspline/shape/admit.hpp>
#include <ratspline/shape/interval.hpp>
#include <ratspline/shape/monotone.hpp>
#include <ratspline/shape/policy.hpp>
#include <ratspline/slopes/convex.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/slopes/run.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// With `slopes::convex`, the rules of the C1 presets make further promises: the curve is
/// continuous in y, and stays near the data. With other slopes they change as little as the shape
/// allows.
template <class Shape, class Form, class Slopes>
concept preset_pairing =
    std::same_as<Slopes, slopes::convex> && takes_r<Form> && built_in_rule<Shape> &&
    !global_policy<Shape> && requires(const Shape& rule) { rule.for_default_slopes(); };

/// Besides its formula, a rule may have:
///   check(table)                              refuses its own parameters
///   admit_slopes(form, table, slopes, pins)   refuses or mends the table's slopes
///   is_straight(interval)                     replaces a piece with its chord
///   range(interval)                           the values that its parameters keep a piece within
///   follow(...)                               makes one interval's parameters follow the last's
///   solve(table, slopes, pins, job)           chooses slopes and r together, for a global rule
template <class Form, template <class> class Segment, class Slopes, class Shape>
struct cubic_scheme {
  static constexpr bool is_global = global_policy<Slopes> || global_policy<Shape>;
  static constexpr bool may_refuse = true;

  RATSPLINE_NO_UNIQUE_ADDRESS Slopes policy;
  RATSPLINE_NO_UNIQUE_ADDRESS Shape rule;

  template <class T>
  constexpr std::optional<problem> fit(const table_view<T>& table,
                                       draft<Segment<T>, T>& out) const {
    if constexpr (preset_pairing<Shape, Form, Slopes>) {
      using stricter = cubic_scheme<Form, Segment, Slopes, decltype(rule.for_default_slopes())>;
      return stricter{policy, rule.for_default_slopes()}.fit(table, out);
    } else {
      return fit_by_rule(table, out);
    }
  }

 private:
  template <class T>
  constexpr std::optional<problem> fit_by_rule(const table_view<T>& given,
                                               draft<Segment<T>, T>& out) const {
    // A periodic curve cannot be convex across its seam, so it has a corner there.
    const table_view<T> table = keeps_convex<Shape> ? given.opened() : given;
    if (auto found = check_inputs(table)) return found;
    job_for<T, Slopes, Shape> task;
    if (auto found = choose_slopes(table, out.slopes, task)) return found;
    out.ending = task.ending;
    out.monotone_pieces = built_in_rule<Shape> && std::derived_from<Shape, monotone_rule>;

    piece_source<T> source{table, out.slopes.data()};
    if constexpr (is_global) {
      if (!task.a.empty())
        source = {table, out.slopes.data(), task.a.data(), task.b.data(),
                  task.r.empty() ? nullptr : task.r.data()};
    }
    if constexpr (built_in_rule<Shape>) {
      return fill_by_own_rule<Form>(rule, source, out.segments);
    } else {
      return fill_by_any_rule<Form>(rule, source, out);
    }
  }

  template <class T>
  constexpr std::optional<problem> check_inputs(const table_view<T>& table) const {
    if constexpr (requires { rule.check(table); }) {
      if (auto found = rule.check(table)) return found;
    }
    return check_headroom(table);
  }

  template <class T, class Job>
  constexpr std::optional<problem> choose_slopes(const table_view<T>& table, std::span<T> slopes,
                                                 Job& task) const {
    const slopes::pins pinned = pins_of(policy);
    if constexpr (needs_parameters<Slopes>) {
      const auto parameters = [&](std::size_t i) {
        return apply_rule<Form>(rule, chord_of(table, i));
      };
      for (std::size_t k = 0; k < table.intervals(); ++k) {
        if (auto found = check(parameters(table.given_interval(k)), k)) return found;
      }
      return find_slopes(policy, table, slopes, task, [&](std::size_t i, bool at_right) {
        return end_terms<Segment>(chord_of(table, i), parameters(i), at_right);
      });
    } else {
      if (auto found = find_slopes(policy, table, slopes, task)) return found;
      if constexpr (is_global) {
        if (keeps_convex<Shape> && !task.a.empty()) return {};  // the solver has admitted them
        task.a.clear();
      }
      if (auto found = admit_slopes(table, slopes, pinned)) return found;
      if constexpr (global_policy<Shape>) return rule.solve(table, slopes, pinned, task);
      return {};
    }
  }

  template <class T>
  constexpr std::optional<problem> admit_slopes(const table_view<T>& table, std::span<T> slopes,
                                                const slopes::pins& pinned) const {
    if constexpr (requires { rule.admit_slopes(Form{}, table, slopes, pinned); }) {
      return rule.admit_slopes(Form{}, table, slopes, pinned);
    } else {
      return admit(table, slopes, pinned, no_limits{});
    }
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
