// The numbers of a tension spline, in columns, so that a vector can take several knots at once.
#pragma once

#include <cstdint>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Row i of a column belongs to knot i, or to the interval on its right.
enum class spline_column : std::uint8_t {
  chord,
  e,
  free,        // 1 or 0
  slope,       // given at a fixed knot
  left_width,  // over the wider of the two
  right_width,
  left_share,  // of the moment; 0 at a fixed knot
  right_share,
  left_part,   // B of the interval on the left
  right_part,  // A of the interval on the right
  moment,
  scratch,
  left_bend,  // from here on, the `demands`
  right_bend,
  monotone,  // from here on, only for a confined spline
  width,
  y,
  low,
  high,
  ripple,
};

/// A knot is fixed, with a known slope, or free, and then C2. The unknown at a free knot is its
/// moment: s'' there, scaled to the units of a slope.
///
/// An interval has a = chord - d0, b = d1 - chord and e = 1 / (r - 1). Its s'' is proportional to
/// A = a - e b at its left knot, and to B = b - e a at its right. After scaling both by
/// 1 / (1 - e^2),
///
///     a = A + e B,    b = B + e A.
///
/// At a fixed knot, a or b itself stands in for A or B.
///
/// This view owns nothing. Each column has a spare row before the first knot and two after the
/// last, so that no formula needs a case for the ends or the seam.
template <class Work>
class spline_columns {
 public:
  using enum spline_column;

  /// Whole cache lines, so that row 0 is aligned.
  static constexpr std::size_t padding = 8;

  /// An odd number of lines, so that the columns do not compete for one set of the cache.
  static constexpr std::size_t stride_for(std::size_t knots) {
    return (((knots + 1) / padding + 2) | 1U) * padding;
  }

  spline_columns() = default;
  spline_columns(Work* numbers, std::size_t stride) : numbers_(numbers), stride_(stride) {}

  /// Row -1 is the size_t that wraps to it.
  RATSPLINE_INLINE Work& operator()(spline_column column, std::size_t i) const {
    return numbers_[(static_cast<std::size_t>(column) * stride_) + padding + i];
  }

  template <class V>
  RATSPLINE_INLINE V get(spline_column column, std::size_t i) const {
    return load<V>(&(*this)(column, i));
  }

  template <class V>
  RATSPLINE_INLINE void set(spline_column column, std::size_t i, const V& value) const {
    store(&(*this)(column, i), value);
  }

  template <class V>
  RATSPLINE_INLINE auto is_free(std::size_t i) const {
    return V(0) < get<V>(free, i);
  }

  template <class V>
  RATSPLINE_INLINE auto is_cubic(std::size_t j) const {
    return get<V>(e, j) == V(Work(1) / 2);
  }

  template <class V>
  RATSPLINE_INLINE V r(std::size_t j) const {
    return V(1) + (V(1) / get<V>(e, j));
  }

  /// The terms e A in interval j's b, and e B in its a.
  template <class V>
  RATSPLINE_INLINE V passed_right(std::size_t j) const {
    return unfused_multiply(get<V>(e, j), get<V>(right_part, j));
  }

  template <class V>
  RATSPLINE_INLINE V passed_left(std::size_t j) const {
    return unfused_multiply(get<V>(e, j), get<V>(left_part, j + 1));
  }

  template <class V>
  RATSPLINE_INLINE V a(std::size_t j) const {
    const V own = get<V>(right_part, j);
    return choose(is_free<V>(j), own + passed_left<V>(j), own);
  }

  template <class V>
  RATSPLINE_INLINE V b(std::size_t j) const {
    const V own = get<V>(left_part, j + 1);
    return choose(is_free<V>(j + 1), own + passed_right<V>(j), own);
  }

  template <class V>
  RATSPLINE_INLINE V bend(std::size_t i) const {
    return get<V>(chord, i) - get<V>(chord, i - 1);
  }

 private:
  Work* numbers_ = nullptr;
  std::size_t stride_ = 0;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
