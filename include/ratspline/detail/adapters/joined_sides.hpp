// The segments of the curves between jumps, in one array, so that a batch needs only one lookup.
#pragma once

#include <vector>
#include <ratspline/curve.hpp>
#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/query/evaluate.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <template <class> class Segment, class T>
class joined_sides {
 public:
  joined_sides() = default;

  template <class Curve>
  explicit joined_sides(const std::vector<Curve>& sides)
      : left_(access::data_of(sides.front()).left()),
        right_(access::data_of(sides.back()).right()) {
    for (const Curve& side : sides) {
      const auto& data = access::data_of(side);
      for (std::size_t i = 0; i + 1 < data.knots().size(); ++i) {
        knots_.push_back(data.knots()[i]);
        segments_.push_back(data.segments()[i]);
      }
    }
    knots_.push_back(right_.knot());
    segments_.push_back(segments_.back());
    lookup_ = locator<>(std::span<const T>(knots_));
  }

  /// Returns how many of the first queries it did. Those on a knot go to `whole.at<Order>`.
  template <int Order, class Whole>
  std::size_t evaluate(const Whole& whole, std::span<const T> queries, std::span<T> out) const {
    return evaluate_vectors<Order, Segment>(view<Whole>{*this, whole}, queries, out);
  }

 private:
  /// What `batch` reads.
  template <class Whole>
  struct view {
    using value_type = T;

    const joined_sides& joined;
    const Whole& whole;

    std::span<const T> knots() const { return joined.knots_; }
    std::span<const Segment<T>> segments() const { return joined.segments_; }
    const locator<>& lookup() const { return joined.lookup_; }
    const extension<T>& left() const { return joined.left_; }
    const extension<T>& right() const { return joined.right_; }

    template <int Order>
    T at_any_x(const T& x, std::size_t /*position*/) const {
      return whole.template at<Order>(x);
    }
  };

  buffer<T> knots_;
  buffer<Segment<T>> segments_;
  locator<> lookup_;
  extension<T> left_;
  extension<T> right_;
};

/// For sides that have no segments of their own, or no vector code.
struct not_joined {};

template <template <class> class Segment, vectorisable T, std::size_t Knots>
joined_sides<Segment, T> joined_sides_of(const curve<Segment, T, Knots>*);
not_joined joined_sides_of(const void*);

template <class Curve>
using joined_sides_t = decltype(joined_sides_of(static_cast<const Curve*>(nullptr)));

}  // namespace ratspline::inline RATSPLINE_ABI::detail
