// A C2 rational cubic spline whose tension can be raised, and solved again, a few knots at a time.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/math/tridiagonal.hpp>
#include <ratspline/detail/solvers/solver_state.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/policy/interval.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A knot is fixed, with a known slope, or free, and then C2. The unknown at a free knot is its
/// moment: s'' there, scaled to the units of a slope.
///
/// An interval has a = chord - d0, b = d1 - chord and e = 1 / (r - 1). Its s'' is proportional to
/// A = a - e b at its left knot, and to B = b - e a at its right. After scaling both by 1 / (1 -
/// e^2),
///
///     a = A + e B,    b = B + e A.
///
/// A free knot's moment is split into B for the interval on its left and A for that on its right,
/// in the shares that make s'' equal on both sides. Its equation says that the slope is one number:
/// the left b plus the right a is the change of chord. While each s'' has the sign of that change
/// no term cancels, however high the tension.
template <class Work>
class tension_spline {
 public:
  struct knot {
    Work slope;       // at a fixed knot
    Work moment;      // the unknown
    Work left_share;  // of the moment
    Work right_share;
    bool free;
  };

  struct piece {
    Work width;
    Work chord;
    Work e;
  };

  /// Starts as the plain cubic spline, with every knot fixed at its slope.
  template <class T>
  tension_spline(const table_view<T>& table, std::span<const T> slopes)
      : knots_(distinct_knots(table)),
        pieces_(table.intervals()),
        solution_(knots_.size()),
        cyclic_(table.periodic()) {
    for (std::size_t i = 0; i < knots_.size(); ++i) knots_[i] = {slopes[i], 0, 0, 0, false};
    for (std::size_t j = 0; j < pieces_.size(); ++j)
      pieces_[j] = {table.width(j), table.chord(j), Work(1) / 2};
  }

  std::size_t knots() const { return knots_.size(); }
  std::size_t intervals() const { return pieces_.size(); }
  bool cyclic() const { return cyclic_; }
  knot& at(std::size_t i) { return knots_[i]; }
  const knot& at(std::size_t i) const { return knots_[i]; }
  piece& on(std::size_t j) { return pieces_[j]; }
  const piece& on(std::size_t j) const { return pieces_[j]; }
  std::size_t after(std::size_t i) const { return i + 1 == knots_.size() ? 0 : i + 1; }
  std::size_t before(std::size_t i) const { return (i == 0 ? knots_.size() : i) - 1; }

  Work r(std::size_t j) const { return 1 + (1 / pieces_[j].e); }
  bool is_cubic(std::size_t j) const { return pieces_[j].e == Work(1) / 2; }

  /// The terms e A in interval j's b, and e B in its a.
  Work passed_right(std::size_t j) const { return pieces_[j].e * own_a(j); }
  Work passed_left(std::size_t j) const { return pieces_[j].e * own_b(j); }

  Work a(std::size_t j) const { return knots_[j].free ? own_a(j) + passed_left(j) : own_a(j); }
  Work b(std::size_t j) const {
    return knots_[after(j)].free ? own_b(j) + passed_right(j) : own_b(j);
  }
  Work bend(std::size_t i) const { return pieces_[i].chord - pieces_[before(i)].chord; }

  /// From the side whose terms are smaller, and so round less.
  Work slope(std::size_t i) const {
    if (!knots_[i].free) return knots_[i].slope;
    const std::size_t left = before(i);
    const Work left_size =
        magnitude(pieces_[left].chord) + magnitude(own_b(left)) + magnitude(passed_right(left));
    const Work right_size =
        magnitude(pieces_[i].chord) + magnitude(own_a(i)) + magnitude(passed_left(i));
    return left_size < right_size ? pieces_[left].chord + b(left) : pieces_[i].chord - a(i);
  }

  /// Solves for `count` knots from `first` on, which may wrap. Those beyond keep their moments.
  void solve(std::size_t first, std::size_t count) {
    const bool whole = count == knots_.size();
    const auto index = [&](std::size_t k) {
      return first + k < knots_.size() ? first + k : first + k - knots_.size();
    };
    for (std::size_t k = 0; k < count; ++k) share_out(index(k));
    const std::span<Work> solution = std::span<Work>(solution_).first(count);
    solver_.solve(solution, whole && cyclic_, [&](std::size_t k) -> equation<Work> {
      const std::size_t i = index(k);
      if (!knots_[i].free) return {0, 1, 0, 0};
      const knot& left = knots_[before(i)];
      const knot& right = knots_[after(i)];
      equation<Work> row{pieces_[before(i)].e * left.right_share, 1,
                         pieces_[i].e * right.left_share, bend(i)};
      if (!left.free || (k == 0 && !whole)) row.right = row.right - passed_right(before(i));
      if (!right.free || (k + 1 == count && !whole)) row.right = row.right - passed_left(i);
      return row;
    });
    for (std::size_t k = 0; k < count; ++k) knots_[index(k)].moment = solution[k];
  }

  double residual() const {
    Work worst = 0;
    for (std::size_t i = 0; i < knots(); ++i) {
      if (!knots_[i].free) continue;
      const Work size = magnitude(knots_[i].moment) + magnitude(passed_right(before(i))) +
                        magnitude(passed_left(i)) + Work(smallest_normal<Work>());
      worst = greater(worst, ratio_or(magnitude(b(before(i)) + a(i) - bend(i)), size, Work(0)));
    }
    return as_double(worst);
  }

 private:
  Work own_a(std::size_t j) const {
    const knot& start = knots_[j];
    return start.free ? start.right_share * start.moment : pieces_[j].chord - start.slope;
  }

  Work own_b(std::size_t j) const {
    const knot& end = knots_[after(j)];
    return end.free ? end.left_share * end.moment : end.slope - pieces_[j].chord;
  }

  void share_out(std::size_t i) {
    if (!knots_[i].free) return;
    const piece& left = pieces_[before(i)];
    const piece& right = pieces_[i];
    const Work wider = greater(left.width, right.width);
    // On an interval of width h, A or B is s'' h e / (2 (1 - e^2)), or s'' h e / 2 if its far knot
    // is fixed. Both sides are multiplied here by both denominators, which leaves their ratio
    // alone.
    const auto gives = [&](const piece& side, const piece& other, const knot& others_far_end) {
      return side.width / wider * side.e *
             (others_far_end.free ? 1 - (other.e * other.e) : Work(1));
    };
    const Work to_left = gives(left, right, knots_[after(i)]);
    const Work to_right = gives(right, left, knots_[before(i)]);
    knots_[i].left_share = to_left / (to_left + to_right);
    knots_[i].right_share = to_right / (to_left + to_right);
  }

  buffer<knot> knots_;
  buffer<piece> pieces_;
  buffer<Work> solution_;
  tridiagonal<Work> solver_;
  bool cyclic_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
