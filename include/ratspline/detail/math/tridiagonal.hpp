// The linear solvers: tridiagonal systems, open or cyclic.
#pragma once

#include <type_traits>
#include <utility>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// below x[i - 1] + diagonal x[i] + above x[i + 1] = right
template <class T>
struct equation {
  T below;
  T diagonal;
  T above;
  T right;
};

/// Gives equation i of a system.
template <class Rows, class T>
concept linear_system = requires(const Rows& row, std::size_t i) {
  { row(i) } -> std::same_as<equation<T>>;
};

/// Gaussian elimination with partial pivoting, since given parameters need not make the diagonal
/// dominant. A cyclic system is taken in the order 0, n - 1, 1, n - 2, ..., which makes it a band
/// of twice the reach. The storage is kept between solves.
template <class T>
class tridiagonal {
 public:
  /// Asks for each `row(i)` once. Returns the index at which no pivot exceeded `least_pivot`, or
  /// the size of x if it succeeded.
  template <linear_system<T> Rows>
  std::size_t solve(std::span<T> x, bool cyclic, const Rows& row, const T& least_pivot = T(0)) {
    return cyclic ? banded<2>(x, row, least_pivot) : banded<1>(x, row, least_pivot);
  }

 private:
  /// Coefficients from the current column onwards, then the right side.
  template <std::size_t Reach>
  using band = std::array<T, (2 * Reach) + 2>;

  template <std::size_t Reach>
  static constexpr std::size_t index_at(std::size_t position, std::size_t size) {
    if (Reach == 1) return position;
    return position % 2 == 0 ? position / 2 : size - 1 - (position / 2);
  }

  template <std::size_t Reach, class Rows>
  RATSPLINE_INLINE static band<Reach> fetch(const Rows& row, std::size_t position,
                                            std::size_t size) {
    band<Reach> result;
    result.fill(T(0));
    if (position >= size) return result;
    const std::size_t i = index_at<Reach>(position, size);
    const equation<T> given = row(i);
    if constexpr (Reach == 1) {
      const T above = i + 1 < size ? given.above : T(0);
      if (i == 0) return {given.diagonal, above, T(0), given.right};
      return {given.below, given.diagonal, above, given.right};
    } else {
      const auto add = [&](std::size_t j, const T& coefficient) {
        const std::size_t column = 2 * j < size ? 2 * j : (2 * (size - 1 - j)) + 1;
        T& entry = result[column - (greater(position, Reach) - Reach)];
        entry = entry + coefficient;
      };
      add((i + size - 1) % size, given.below);
      add(i, given.diagonal);
      add((i + 1) % size, given.above);
      result.back() = given.right;
      return result;
    }
  }

  template <std::size_t Reach, class Rows>
  std::size_t banded(std::span<T> x, const Rows& row, const T& least_pivot) {
    constexpr std::size_t kept = 2 * Reach;
    const std::size_t size = x.size();
    if (upper_.size() < kept * size) upper_.resize(kept * size);
    std::array<band<Reach>, Reach + 1> active;
    for (std::size_t r = 0; r < Reach; ++r) active[r] = fetch<Reach>(row, r, size);

    for (std::size_t k = 0; k < size; ++k) {
      active[Reach] = fetch<Reach>(row, k + Reach, size);
      unrolled<Reach>([&](auto r) RATSPLINE_INLINE_LAMBDA {
        if (magnitude(active[0][0]) < magnitude(active[r + 1][0]))
          std::swap(active[0], active[r + 1]);
      });
      if (!(least_pivot < magnitude(active[0][0]))) return index_at<Reach>(k, size);
      const T reciprocal = T(1) / active[0][0];
      band<Reach> pivot;
      unrolled<kept + 1>([&](auto j)
                             RATSPLINE_INLINE_LAMBDA { pivot[j] = active[0][j + 1] * reciprocal; });
      unrolled<kept>([&](auto j) RATSPLINE_INLINE_LAMBDA { upper_[(kept * k) + j] = pivot[j]; });
      x[index_at<Reach>(k, size)] = pivot[kept];
      unrolled<Reach>([&](auto r) RATSPLINE_INLINE_LAMBDA {
        const band<Reach>& next = active[r + 1];
        unrolled<kept>([&](auto j) RATSPLINE_INLINE_LAMBDA {
          active[r][j] = next[j + 1] - (next[0] * pivot[j]);
        });
        active[r][kept] = T(0);
        active[r][kept + 1] = next[kept + 1] - (next[0] * pivot[kept]);
      });
    }

    std::array<T, kept> later;
    later.fill(T(0));
    for (std::size_t k = size; k-- > 0;) {
      T& unknown = x[index_at<Reach>(k, size)];
      T sum = unknown;
      unrolled<kept>([&](auto j) RATSPLINE_INLINE_LAMBDA {
        constexpr std::size_t column = kept - 1 - j;
        sum = sum - (upper_[(kept * k) + column] * later[column]);
        if constexpr (column > 0) later[column] = later[column - 1];
      });
      unknown = later[0] = sum;
    }
    return size;
  }

  buffer<T> upper_;
};

/// An open system with a dominant diagonal needs no pivoting, so it can be eliminated from both
/// ends at once. Each step waits for a division, and the processor overlaps the two chains.
///
/// The k-th of its `count` equations is `row(place(k))`, and `place(k)` is also where that unknown
/// is in x and in the working space `factors`. A row is asked for once, before its x is written.
template <class T, linear_system<T> Rows, std::regular_invocable<std::size_t> Place>
void solve_dominant(T* x, T* factors, std::size_t count, const Rows& row, const Place& place) {
  // The last equation that an end has reached: x + inwards reciprocal x_next = right.
  struct front {
    T inwards = 0;
    T reciprocal = 0;
    T right = 0;
  };
  const auto eliminate = [&](front& last, std::size_t k, bool down) RATSPLINE_INLINE_LAMBDA {
    const std::size_t i = place(k);
    const equation<T> next = row(i);
    const T outwards = down ? next.below : next.above;
    last.reciprocal = T(1) / (next.diagonal - (outwards * last.inwards * last.reciprocal));
    last.inwards = down ? next.above : next.below;
    x[i] = last.right = (next.right - (outwards * last.right)) * last.reciprocal;
    factors[i] = last.inwards * last.reciprocal;
  };
  const std::size_t middle = count / 2;
  const std::size_t pairs = (count - 1) / 2;
  front top;
  front bottom;
  for (std::size_t k = 0; k < pairs; ++k) {
    eliminate(top, k, true);
    eliminate(bottom, count - 1 - k, false);
  }
  if (pairs < middle) eliminate(top, pairs, true);

  const equation<T> both = row(place(middle));
  T upper = (both.right - (both.below * top.right) - (both.above * bottom.right)) /
            (both.diagonal - (both.below * top.inwards * top.reciprocal) -
             (both.above * bottom.inwards * bottom.reciprocal));
  T lower = x[place(middle)] = upper;
  const auto substitute = [&](T& known, std::size_t k) RATSPLINE_INLINE_LAMBDA {
    const std::size_t i = place(k);
    x[i] = known = x[i] - (factors[i] * known);
  };
  for (std::size_t k = 1; k <= pairs; ++k) {
    substitute(upper, middle - k);
    substitute(lower, middle + k);
  }
  if (pairs < middle) substitute(upper, 0);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
