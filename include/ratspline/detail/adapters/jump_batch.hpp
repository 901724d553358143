// Deals a block of queries out to the curves between jumps, so that each gets one batch.
#pragma once

#include <cstdint>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/query/by_order.hpp>
#include <ratspline/detail/simd/dispatch.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Splits the queries at the middle jump, as quicksort does, and then each part again. Side k
/// lies from `starts[k]` up to `starts[k + 1]`, and `evaluate(k, queries, out)` answers for it.
template <class T, class Evaluate>
class jump_batch {
 public:
  jump_batch(std::span<const T> starts, const Evaluate& evaluate, std::span<T> out)
      : starts_(starts), evaluate_(evaluate), out_(out) {}

  /// Takes up to `relay_size` queries. Sorted ones mostly lie all on the side of the first.
  void run(std::span<const T> queries, std::size_t side) {
    const auto on_side = [queries, start = starts_[side],
                          end = starts_[side + 1]]<class V>(std::size_t i) RATSPLINE_INLINE_LAMBDA {
      const V query = comparable(load<V>(queries.data() + i));
      return all(V(start) <= query && query < V(end));
    };
    if (sweep<T>(0, queries.size(), on_side) == queries.size()) {
      evaluate_(side, queries, out_);
      return;
    }
    for (std::size_t i = 0; i < queries.size(); ++i) {
      x_[0][i] = queries[i];
      positions_[0][i] = static_cast<std::uint16_t>(i);
    }
    deal(0, starts_.size() - 1, 0, 0, queries.size());
  }

 private:
  /// The queries [begin, end) of one of the two copies belong to the sides [first, last).
  // NOLINTNEXTLINE(misc-no-recursion): each level halves the sides
  void deal(std::size_t first, std::size_t last, std::size_t copy, std::size_t begin,
            std::size_t end) {
    if (begin == end) return;
    const T* const x = x_[copy].data();
    const std::uint16_t* const positions = positions_[copy].data();
    T* const next_x = x_[1 - copy].data();
    if (last - first == 1) {
      evaluate_(first, {x + begin, end - begin}, {next_x + begin, end - begin});
      for (std::size_t i = begin; i < end; ++i) out_[positions[i]] = next_x[i];
      return;
    }
    const std::size_t middle = (first + last) / 2;
    const T jump = starts_[middle];
    std::uint16_t* const next_positions = positions_[1 - copy].data();
    std::size_t low = begin;
    std::size_t high = end - 1;
    for (std::size_t i = begin; i < end; ++i) {
      // Written to both ends, of which one is overwritten later, so that nothing branches.
      const T query = x[i];
      const auto below = static_cast<std::size_t>(quietly_less(query, jump));
      next_x[low] = next_x[high] = query;
      next_positions[low] = next_positions[high] = positions[i];
      low += below;
      high += below - 1;
    }
    deal(first, middle, 1 - copy, begin, low);
    deal(middle, last, 1 - copy, low, end);
  }

  std::span<const T> starts_;
  const Evaluate& evaluate_;
  std::span<T> out_;
  std::array<std::array<T, relay_size<T>>, 2> x_;
  std::array<std::array<std::uint16_t, relay_size<T>>, 2> positions_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
