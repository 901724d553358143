// The one sort. <algorithm> is slow to compile.
#pragma once

#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Sorts a vector, and keeps the order of equal items. One that is sorted costs a single pass.
template <class Vector, class Item = typename Vector::value_type,
          std::predicate<const Item&, const Item&> Less>
void merge_sort(Vector& items, const Less& less) {
  const std::size_t size = items.size();
  std::size_t ordered = 1;
  while (ordered < size && !less(items[ordered], items[ordered - 1])) ++ordered;
  if (ordered >= size) return;
  Vector merged(size);
  for (std::size_t run = 1; run < size; run *= 2) {
    for (std::size_t start = 0; start < size; start += 2 * run) {
      const std::size_t middle = lesser(start + run, size);
      const std::size_t end = lesser(middle + run, size);
      std::size_t left = start;
      std::size_t right = middle;
      for (std::size_t k = start; k < end; ++k) {
        const bool from_right = left == middle || (right < end && less(items[right], items[left]));
        merged[k] = items[from_right ? right++ : left++];
      }
    }
    items.swap(merged);
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
