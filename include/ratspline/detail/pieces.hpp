// A curve's data, and the evaluation of one query.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/buffer.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/draft.hpp>
#include <ratspline/detail/extension.hpp>
#include <ratspline/detail/locator.hpp>
#include <ratspline/detail/period.hpp>
#include <ratspline/detail/segment.hpp>
#include <ratspline/detail/table.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline v1::detail {

/// Empty when default-constructed or moved from, and then it refuses every query.
template <template <class> class Segment, class T>
  requires segment<Segment<T>, T>
class pieces {
 public:
  /// In place of a query's position in a batch, which errors report.
  static constexpr std::size_t single = ~std::size_t{0};

  template <class X, class Y, class Scheme>
  constexpr std::optional<problem> build(X& x, Y& y, const Scheme& scheme, const options& chosen) {
    if (auto found = check(chosen)) return found;
    if (auto found = table_.assign(x, y, chosen.left == outside::periodic)) return found;
    const std::size_t size = knots().size();
    slopes_.resize(size);
    segments_.resize(size);
    draft<Segment<T>, T> out{slopes_, std::span<Segment<T>>(segments_).first(size - 1)};
    if (auto found = scheme.fit(table_.view(), out)) return found;
    segments_[size - 1] = segments_[size - 2];
    ending_ = out.ending;
    leaves_at_slopes_ = out.leaves_at_slopes;
    left_ = {chosen.left, knots().front(), values().front(), slope_at(0)};
    right_ = {chosen.right, knots().back(), values().back(), slope_at(size - 1)};
    locator_ = locator(knots());
    return {};
  }

  constexpr std::span<const T> knots() const { return table_.x(); }
  constexpr std::span<const T> values() const { return table_.y(); }
  constexpr std::span<const T> slopes() const { return slopes_; }
  constexpr const locator& lookup() const { return locator_; }

  /// One an interval, and the last once more: the last knot has a segment too, and vector loads
  /// can run past the end of any other.
  constexpr std::span<const Segment<T>> segments() const { return segments_; }

  constexpr table_view<T> view() const { return table_.view(); }
  constexpr const convergence& ending() const { return ending_; }
  constexpr const extension<T>& left() const { return left_; }
  constexpr const extension<T>& right() const { return right_; }

  /// The Order-th derivative at x. Sets `interval` to x's where it has one.
  template <int Order>
  RATSPLINE_INLINE constexpr T at(const T& x, std::size_t& interval,
                                  std::size_t position = single) const {
    if (locator_.guess(x, interval) && holds(segments_[interval], x)) [[likely]] {
      return derivative_at<Order>(segments_[interval], x);
    }
    return carefully<Order>(x, position);
  }

  /// As `at`, but tries `interval` first. Any value of it is safe.
  template <int Order>
  RATSPLINE_INLINE constexpr T from_hint(const T& x, std::size_t& interval) const {
    if (interval < knots().size() && holds(segments_[interval], x)) [[likely]] {
      return derivative_at<Order>(segments_[interval], x);
    }
    return at<Order>(x, interval);
  }

  /// Handles every query, knots and the outside included.
  template <int Order>
  RATSPLINE_NOINLINE constexpr T carefully(T x, std::size_t position) const {
    if (knots().empty()) refuse(x, position);
    if (is_nan(x)) return x;
    if (view().periodic()) {
      x = wrapped(x, knots().front(), knots().back());
      if (is_nan(x)) return x;
    } else if (x < knots().front() || knots().back() < x) {
      const extension<T>& side = x < knots().front() ? left() : right();
      if (side.refuses()) refuse(x, position);
      return side.template at<Order>(x);
    }
    const std::size_t i = locator_.find(knots(), x);
    if (Order < 2 && x == knots()[i]) return Order == 0 ? values()[i] : slope_at(i);
    return derivative_at<Order>(segments_[i], x);
  }

  [[noreturn]] RATSPLINE_COLD void refuse(T x, std::size_t position) const {
    if (knots().empty()) {
      refuse_query(message("the curve is empty: it was never built, or was moved from"));
    }
    if (position != single) {
      refuse_query(message(
          "queries[{}] = {} is outside the table [{}, {}]; to extrapolate, see ratspline::options",
          position, x, knots().front(), knots().back()));
    }
    refuse_query(message(
        "the query {} is outside the table [{}, {}]; to extrapolate, see ratspline::options", x,
        knots().front(), knots().back()));
  }

 private:
  constexpr T slope_at(std::size_t i) const {
    return leaves_at_slopes_ ? slopes_[i] : derivative_at<1>(segments_[i], knots()[i]);
  }

  locator locator_;
  buffer<Segment<T>> segments_;
  table<T> table_;
  buffer<T> slopes_;
  extension<T> left_;
  extension<T> right_;
  convergence ending_;
  bool leaves_at_slopes_ = true;
};

}  // namespace ratspline::inline v1::detail
