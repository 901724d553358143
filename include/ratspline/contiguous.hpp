// The ranges that batches read and write.
#pragma once

#include <type_traits>
#include <utility>
#include <ratspline/detail/support/number_wrapper.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// A `std::span` that can also be made from an Eigen vector whose elements are adjacent.
template <class T>
struct contiguous : std::span<T> {
  template <class Range>
    requires std::convertible_to<Range&, std::span<T>>
  constexpr contiguous(Range&& range) : std::span<T>(range) {}

  template <class Vector, class Plain = std::remove_cvref_t<Vector>>
    requires(!std::convertible_to<Vector&, std::span<T>> && Plain::IsVectorAtCompileTime != 0 &&
             Plain::InnerStrideAtCompileTime == 1 &&
             std::convertible_to<decltype(std::declval<Vector&>().data()), T*>)
  constexpr contiguous(Vector&& vector)
      : std::span<T>(vector.data(), static_cast<std::size_t>(vector.size())) {}

  constexpr contiguous(T* first, std::size_t count) : std::span<T>(first, count) {}
};

namespace detail {

/// Views an array of scalars as the wrappers that hold nothing else, or the reverse.
template <class To, class From>
constexpr std::span<To> viewed_as(std::span<From> items) {
  if constexpr (std::same_as<To, From>) {
    return items;
  } else {
    static_assert(sizeof(To) == sizeof(From));
    return {reinterpret_cast<To*>(items.data()), items.size()};
  }
}

}  // namespace detail
}  // namespace ratspline::inline RATSPLINE_ABI
