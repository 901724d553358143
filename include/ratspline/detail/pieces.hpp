// A curve's data, and the evaluation of one query.
#pragma once

#include <cstddef>
#include <iterator>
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
#include <ratspline/detail/undo.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// In place of a query's position in a batch, which errors report.
inline constexpr std::size_t no_position = ~std::size_t{0};

/// Empty when default-constructed or moved from, and then it refuses every query.
template <template <class> class Segment, class T, std::size_t Knots>
  requires segment<Segment<T>, T>
class pieces {
 public:
  using value_type = T;

  template <class X, class Y, class Scheme>
  RATSPLINE_NOINLINE constexpr std::optional<problem> build(X& x, Y& y, const Scheme& scheme,
                                                            const options& chosen) {
    if (auto found = check(chosen)) return found;
    if (auto found = table_.assign(x, y, chosen.left == outside::periodic)) return found;
    slopes_.resize(knots().size());
    segments_.resize(knots().size());
    if (auto found = fit(scheme, chosen)) return found;
    locator_ = locator<Knots>(knots());
    return {};
  }

  /// Fits new values, in the order that the table was given. They pass through `spare`, which then
  /// holds the old ones in case they must be fitted again. A scheme that cannot refuse a checked
  /// table passes no spare, and the slopes serve.
  template <class Y, class Scheme>
  constexpr std::optional<problem> refit(Y& y, const Scheme& scheme, std::span<T> spare) {
    if (auto found = check_length_of(y)) return found;
    const std::span<T> staging = spare.empty() ? std::span<T>(slopes_) : spare;
    bool swapped = false;
    undo_unless_kept restore([&] {
      if (swapped) table_.swap_values(staging);
      fit(scheme, modes());
    });
    take_values(y, staging);
    swapped = true;
    if (auto found = check_and_fit(scheme)) return found;
    restore.keep();
    return {};
  }

  /// The same for a copy, which is thrown away if this fails.
  template <class Y, class Scheme>
  constexpr std::optional<problem> refit_once(Y& y, const Scheme& scheme) {
    if (auto found = check_length_of(y)) return found;
    take_values(y, slopes_);
    return check_and_fit(scheme);
  }

  constexpr std::span<const T> knots() const { return table_.x(); }
  constexpr std::span<const T> values() const { return table_.y(); }
  constexpr std::span<const T> slopes() const { return slopes_; }
  constexpr const locator<Knots>& lookup() const { return locator_; }

  /// One an interval, and the last once more: the last knot has a segment too, and vector loads
  /// can run past the end of any other.
  constexpr std::span<const Segment<T>> segments() const { return segments_; }

  constexpr table_view<T> view() const { return table_.view(); }
  constexpr const convergence& ending() const { return ending_; }
  constexpr bool monotone_pieces() const { return monotone_pieces_; }
  constexpr const extension<T>& left() const { return left_; }
  constexpr const extension<T>& right() const { return right_; }

  /// The Order-th derivative at x. Sets `interval` to x's where it has one.
  template <int Order>
  RATSPLINE_INLINE constexpr T at(const T& x, std::size_t& interval,
                                  std::size_t position = no_position) const {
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
    if (Order < 2 && x == knots()[i]) {
      T exact = Order == 0 ? values()[i] : slope_at(i);
      if constexpr (differentiable<T>)
        return last_bit(derivative_at<Order>(segments_[i], x), exact);
      return exact;
    }
    return derivative_at<Order>(segments_[i], x);
  }

  [[noreturn]] RATSPLINE_COLD void refuse(T x, std::size_t position) const {
    if (knots().empty()) {
      refuse_query(message("the curve is empty: it was never built, or was moved from"));
    }
    if (position != no_position) {
      refuse_query(message(
          "queries[{}] = {} is outside the table [{}, {}]; to extrapolate, see ratspline::options",
          position, x, knots().front(), knots().back()));
    }
    refuse_query(message(
        "the query {} is outside the table [{}, {}]; to extrapolate, see ratspline::options", x,
        knots().front(), knots().back()));
  }

 private:
  constexpr options modes() const { return {left_.mode(), right_.mode()}; }

  template <class Y>
  constexpr std::optional<problem> check_length_of(Y& y) const {
    return check_lengths(knots().size(), static_cast<std::size_t>(std::ranges::size(y)),
                         most_knots);
  }

  template <class Y>
  constexpr void take_values(Y& y, std::span<T> staging) {
    read_column(y, staging, view().reversed());
    table_.swap_values(staging);
    table_.template close_seam<Y>();
  }

  template <class Scheme>
  constexpr std::optional<problem> check_and_fit(const Scheme& scheme) {
    if (auto found = check_points(view())) return found;
    return fit(scheme, modes());
  }

  template <class Scheme>
  constexpr std::optional<problem> fit(const Scheme& scheme, const options& chosen) {
    const std::size_t last = knots().size() - 1;
    draft<Segment<T>, T> out{slopes_, std::span<Segment<T>>(segments_).first(last)};
    if (auto found = scheme.fit(view(), out)) return found;
    segments_[last] = segments_[last - 1];
    ending_ = out.ending;
    leaves_at_slopes_ = out.leaves_at_slopes;
    monotone_pieces_ = out.monotone_pieces;
    left_ = {chosen.left, knots().front(), values().front(), slope_at(0)};
    right_ = {chosen.right, knots().back(), values().back(), slope_at(last)};
    return {};
  }

  constexpr T slope_at(std::size_t i) const {
    return leaves_at_slopes_ ? slopes_[i] : derivative_at<1>(segments_[i], knots()[i]);
  }

  locator<Knots> locator_;
  storage<Segment<T>, Knots> segments_;
  table<T, Knots> table_;
  storage<T, Knots> slopes_;
  extension<T> left_;
  extension<T> right_;
  convergence ending_;
  bool leaves_at_slopes_ = true;
  bool monotone_pieces_ = false;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
