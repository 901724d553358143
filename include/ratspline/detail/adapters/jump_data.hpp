// A table with jumps, as one curve for each side: each stretch from one jump to the next.
#pragma once

#include <utility>
#include <vector>
#include <ratspline/curve.hpp>
#include <ratspline/detail/adapters/adapted_table.hpp>
#include <ratspline/detail/adapters/joined_sides.hpp>
#include <ratspline/detail/adapters/jump_batch.hpp>
#include <ratspline/detail/adapters/side_bounds.hpp>
#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/build/within.hpp>
#include <ratspline/detail/query/by_order.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Its `knots()` are the two ends and the jumps.
template <class Curve>
class jump_data : public adapted_table<working_t<typename Curve::value_type>> {
  using S = typename Curve::value_type;
  using T = working_t<S>;
  static constexpr const char* place = "counting from point {}: ";

 public:
  using wrapped_curve = Curve;

  jump_data() = default;

  template <class Method>
  jump_data(const given_table<S>& table, const Method& method) : given_(side_bounds(table.x)) {
    const std::size_t count = given_.size() - 1;
    if (table.reversed) reverse<std::size_t>(given_);
    const auto mode = [count](outside chosen, bool is_end) {
      const bool seam_is_jump = chosen == outside::periodic && count > 1;
      return is_end && !seam_is_jump ? wrapped_mode(chosen) : outside::constant;
    };
    std::vector<T> knots;
    sides_.reserve(count);
    for (std::size_t k = 0; k < count; ++k) {
      const options modes{mode(table.modes.left, k == 0), mode(table.modes.right, k + 1 == count)};
      const std::vector<S> x = part_of(table.x, k);
      const std::vector<S> y = part_of(table.y, k);
      sides_.push_back(within_side(k, [&] { return method(x, y, modes); }));
      knots.emplace_back(sides_[k].knots().front());
    }
    knots.emplace_back(sides_.back().knots().back());
    this->set_knots(knots, table);
    list_rows();
  }

  std::optional<problem> try_refit(const std::vector<S>& y) {
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      const std::optional<problem> found = sides_[k].try_refit(part_of(y, k));
      if (!found) continue;
      return first_given(k) == 0 ? *found : found->within(place, first_given(k), first_given(k));
    }
    list_rows();
    return {};
  }

  template <int Order>
  T at(const T& x) const {
    return query_at<Order>(sides_[side_at(x)], unwrapped(x));
  }

  template <int Order>
  void at_each(std::span<const T> x, std::span<T> out) const {
    if (joined_) {
      query_batch<Order>(*joined_, viewed_as<const S>(x), viewed_as<S>(out));
    } else {
      const auto evaluate = [&](std::size_t k, std::span<const T> part, std::span<T> results) {
        query_batch<Order>(sides_[k], viewed_as<const S>(part), viewed_as<S>(results));
      };
      jump_batch(this->knots(), evaluate, out).run(x, side_at(x[0]));
    }
  }

  T integral_on(std::size_t k, const T& from, const T& to) const {
    return sides_[k].integral(unwrapped(from), unwrapped(to));
  }
  T integral_beyond(bool on_left, const T& from, const T& to) const {
    return integral_on(on_left ? 0 : sides_.size() - 1, from, to);
  }

  void require_wrapped_monotone() const {
    for (std::size_t k = 0; k < sides_.size(); ++k)
      within_side(k, [&] { return sides_[k].inverse(sides_[k].values().front()); });
  }

  /// Between rows i and i + 1.
  T root_on(std::size_t i, const T& value) const {
    return sides_[side_of_row(i)].inverse(unwrapped(value));
  }

  /// The same for many, of which the first is reached on side `counts[0] - 1`.
  void roots_on(const std::size_t* counts, std::span<const T> values, std::span<T> out) const {
    const T sign = direction();
    const auto invert = [&](std::size_t k, std::span<const T> part, std::span<T> roots) {
      for (std::size_t i = 0; i < part.size(); ++i) roots[i] = sign * part[i];
      sides_[k].evaluate_inverse(viewed_as<const S>(roots), viewed_as<S>(roots));
    };
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = sign * values[i];
    jump_batch(std::span<const T>(rising_values_), invert, out).run(out, counts[0] - 1);
  }

  T root_beyond(bool on_left, const T& value) const {
    return (on_left ? sides_.front() : sides_.back()).inverse(unwrapped(value));
  }

  template <class Found>
  void for_each_root(const T& value, const Found& found) const {
    for (const Curve& side : sides_) {
      for (const S& x : side.solve(unwrapped(value))) found(x);
    }
  }

  template <class Consider>
  void scan_extremes(const T& from, const T& to, int sign, const Consider& consider) const {
    const std::span<const T> knots = this->knots();
    for (std::size_t k = side_at(from); k <= side_at(to); ++k) {
      const extremum<S> found = query_extreme<Curve, S>(
          sides_[k], unwrapped(greater(from, knots[k])), unwrapped(lesser(to, knots[k + 1])), sign);
      consider(found.x, found.value);
    }
  }

  ratspline::convergence convergence() const {
    ratspline::convergence worst;
    for (const Curve& side : sides_) {
      worst.rounds = greater(side.convergence().rounds, worst.rounds);
      worst.residual = greater(side.convergence().residual, worst.residual);
    }
    return worst;
  }

  ratspline::trend trend(std::size_t i) const {
    const std::size_t k = side_of_row(i);
    if (i + 1 < rows_[k + 1]) return sides_[k].trend(i - rows_[k]);
    const std::span<const T> y = this->values();
    return named<ratspline::trend>({y[i] < y[i + 1], y[i + 1] < y[i]});
  }

  ratspline::bend bend(std::size_t i) const {
    const std::size_t k = side_of_row(i);
    return i + 1 < rows_[k + 1] ? sides_[k].bend(i - rows_[k]) : ratspline::bend::straight;
  }

  /// The rows that `list(side)` names, and if asked the right-hand row of each jump.
  template <class List>
  std::vector<std::size_t> list_knots(const List& list, bool and_jumps) const {
    std::vector<std::size_t> rows;
    const bool seam_is_jump = this->left().repeats() && sides_.size() > 1;
    for (std::size_t k = 0; k < sides_.size(); ++k) {
      if (and_jumps && (k > 0 || seam_is_jump)) rows.push_back(rows_[k]);
      for (const std::size_t i : list(sides_[k])) rows.push_back(rows_[k] + i);
    }
    return rows;
  }

 private:
  std::size_t first_given(std::size_t k) const { return lesser(given_[k], given_[k + 1]); }

  std::vector<S> part_of(const std::vector<S>& column, std::size_t k) const {
    const std::span<const S> part(column.data() + first_given(k),
                                  column.data() + greater(given_[k], given_[k + 1]));
    return copy_of<S>(part);
  }

  template <class Work>
  auto within_side(std::size_t k, const Work& work) const {
    return run_within(first_given(k) == 0 ? "" : place, first_given(k), first_given(k), work);
  }

  T direction() const { return this->values().back() < this->values().front() ? -1 : 1; }

  std::size_t side_at(const T& x) const {
    return clamped<std::size_t>(this->knots_up_to(x), 1, sides_.size()) - 1;
  }

  std::size_t side_of_row(std::size_t i) const {
    return bisect<std::size_t>(rows_, 0, sides_.size() - 1, i);
  }

  void list_rows() {
    knot_rows<T> rows;
    rows_.assign(1, 0);
    for (const Curve& side : sides_) {
      rows.x.insert(rows.x.end(), side.knots().begin(), side.knots().end());
      rows.y.insert(rows.y.end(), side.values().begin(), side.values().end());
      rows.slopes.insert(rows.slopes.end(), side.slopes().begin(), side.slopes().end());
      rows_.push_back(rows.x.size());
    }
    this->set_rows(std::move(rows));
    rising_values_.clear();
    for (const Curve& side : sides_)
      rising_values_.push_back(direction() * T(side.values().front()));
    rising_values_.push_back(direction() * this->values().back());
    if (sides_.size() > 1) joined_ = joiner<Curve>::join(sides_);
  }

  std::vector<Curve> sides_;        // in increasing x
  std::vector<std::size_t> given_;  // side k lies between entries k and k + 1, in the order given
  std::vector<std::size_t> rows_;   // the same, in the curve's own rows
  std::vector<T> rising_values_;    // at each of the `knots()`, times the direction
  decltype(joiner<Curve>::join(sides_)) joined_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
