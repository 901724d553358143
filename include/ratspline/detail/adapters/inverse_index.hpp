// Batches of inverses on an adapter's curve.
#pragma once

#include <vector>
#include <ratspline/detail/adapters/counting_axis.hpp>
#include <ratspline/detail/calculus/inverse.hpp>
#include <ratspline/detail/query/by_order.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Finds the interval in which a monotone curve has a value. The curve must not be level, and its
/// range must be finite.
template <class T>
class inverse_index {
 public:
  template <class Data>
  explicit inverse_index(const Data& curve) {
    const std::vector<T>& x = curve.rows().x;
    const std::vector<T>& y = curve.rows().y;
    const bool falls = y.back() < y.front();
    std::vector<T> distinct{lesser(y.front(), y.back())};
    intervals_.emplace_back();  // below the range
    for (std::size_t k = 0; k + 1 < y.size(); ++k) {
      const std::size_t i = falls ? y.size() - 2 - k : k;
      if (y[i] == y[i + 1]) continue;
      intervals_.push_back({distinct.back(), x[i], x[i + 1], curve.knots_up_to(x[i])});
      distinct.push_back(greater(y[i], y[i + 1]));
    }
    intervals_.emplace_back();  // above it
    values_.assign(distinct, {});
  }

  /// Takes up to `relay_size` values, of which the first has that position in the user's batch.
  /// Those on a knot, in a jump or outside go to the single inverse.
  template <class Data>
  void invert(const Data& curve, std::span<const T> values, T* out, std::size_t position) const {
    std::array<std::size_t, relay_size<T>> found;
    std::array<std::size_t, relay_size<T>> places;
    std::array<std::size_t, relay_size<T>> counts;
    std::array<T, relay_size<T>> wanted;
    std::array<T, relay_size<T>> roots;
    values_.knots_up_to(values, found.data());
    std::size_t size = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const interval& here = intervals_[found[i]];
      if (here.from == here.to || values[i] == here.least_value) [[unlikely]] {
        out[i] = inverse(curve, values[i], position + i);
        continue;
      }
      wanted[size] = values[i];
      counts[size] = here.knots_before;
      places[size++] = i;
    }
    if (size == 0) return;
    curve.roots_on(counts.data(), {wanted.data(), size}, {roots.data(), size});
    for (std::size_t k = 0; k < size; ++k) {
      const interval& here = intervals_[found[places[k]]];
      out[places[k]] = mend_rounding(roots[k], clamped(roots[k], here.from, here.to));
    }
  }

 private:
  struct interval {
    T least_value{};
    T from{};
    T to{};
    std::size_t knots_before = 0;  // the curve's `knots_up_to` within it
  };

  counting_axis<T> values_;
  std::vector<interval> intervals_;  // in increasing value
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
