// What a curve remembers for its calculus, so that users who need none do not pay for it.
#pragma once

#include <ratspline/detail/calculus/integral.hpp>
#include <ratspline/detail/calculus/inverse.hpp>
#include <ratspline/detail/query/curve_data.hpp>
#include <ratspline/detail/support/buffer.hpp>
#include <ratspline/detail/support/lazy.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A `lazy` or a `lazy_word` for a class with the default assignments. Assigning a copy empties it.
template <class Lazy>
struct assignable : Lazy {
  assignable() = default;
  assignable(const assignable&) = default;
  assignable(assignable&&) noexcept = default;
  assignable& operator=(assignable&&) noexcept = default;
  assignable& operator=(const assignable& /*other*/) noexcept {
    *this = assignable();
    return *this;
  }
  ~assignable() = default;
};

/// A curve of fixed size has no heap and may sit in read-only memory, so it keeps only one word.
template <template <class> class Segment, class T, std::size_t Knots>
class memo {
 public:
  using source = curve_data<Segment, T, Knots>;

  constexpr void renew(const source& curve) { extent_ = monotone_extent(curve); }
  std::size_t extent(const source& /*curve*/) const { return extent_; }

  T sum(const source& curve, std::size_t first, std::size_t last) const {
    T total = 0;
    for (std::size_t i = first; i < last; ++i) total = total + interval_integral(curve, i);
    return total;
  }

  void inverse(const source& /*curve*/) const {}

 private:
  std::size_t extent_ = 0;
};

template <template <class> class Segment, class T>
class memo<Segment, T, on_heap> {
 public:
  using source = curve_data<Segment, T, on_heap>;

  void renew(const source& /*curve*/) { *this = {}; }

  std::size_t extent(const source& curve) const {
    return extent_.get([&] { return monotone_extent(curve); });
  }

  T sum(const source& curve, std::size_t first, std::size_t last) const {
    return sums_.get<sum_tree<T, on_heap>>(curve)(first, last);
  }
  const inverse_table<Segment, T>& inverse(const source& curve) const {
    return inverse_.get<inverse_table<Segment, T>>(curve);
  }

 private:
  lazy_word extent_;
  lazy sums_;
  lazy inverse_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
