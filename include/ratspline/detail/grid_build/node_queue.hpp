// Nodes that wait for a visit, smallest first.
#pragma once

#include <utility>
#include <vector>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A binary heap. <queue> is slow to compile.
template <class T>
class node_queue {
 public:
  bool empty() const { return items_.empty(); }

  void push(const T& size, std::size_t node) {
    items_.push_back({size, node});
    for (std::size_t i = items_.size() - 1; i > 0 && before(i, (i - 1) / 2); i = (i - 1) / 2)
      std::swap(items_[i], items_[(i - 1) / 2]);
  }

  std::size_t pop() {
    const std::size_t node = items_.front().node;
    items_.front() = items_.back();
    items_.pop_back();
    for (std::size_t i = 0, child = 1; child < items_.size(); i = child, child = (2 * i) + 1) {
      if (child + 1 < items_.size() && before(child + 1, child)) ++child;
      if (!before(child, i)) break;
      std::swap(items_[i], items_[child]);
    }
    return node;
  }

 private:
  struct item {
    T size;
    std::size_t node;
  };

  bool before(std::size_t i, std::size_t j) const { return items_[i].size < items_[j].size; }

  std::vector<item> items_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
