// Applies the limits of a row's worth of edges.
#pragma once

#include <ratspline/detail/grid_build/edge_limits.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The limits of the edges that go up along one axis from the nodes of one row.
template <class T, std::size_t N>
class edge_row {
  using indices = std::array<std::size_t, N>;

 public:
  explicit edge_row(const node_rows<T, N>& rows)
      : rows_(rows), length_(rows.distinct(N - 1)), columns_(8 * length_) {}

  /// Finds those from the row at `at` to the row at `above`, and returns whether `first` and
  /// `second`, these rows' current derivatives s, break any.
  bool find_across(std::size_t a, axis_set s, const indices& at, const indices& above,
                   const T* first, const T* second) {
    find_changes(a, s, at, 1);
    find_changes(a, s, above, 0);
    return join(estimates(s, at), estimates(s, above), first, second, 0, length_, 0);
  }

  void apply_across(T* first, T* second) {
    sweep<T>(0, length_, [this, first, second]<class V>(std::size_t j) RATSPLINE_INLINE_LAMBDA {
      this->template apply<V>(j, first + j, second + j);
      return true;
    });
  }

  /// The same for the edges within a row.
  bool find_along(axis_set s, const indices& at, const T* row) {
    find_changes(N - 1, s, at, 1);
    find_changes(N - 1, s, at, 0);
    const T* const given = estimates(s, at);
    const std::size_t last = length_ - 1;
    const bool at_seam =
        rows_.periodic(N - 1) && join(given, given, row, row, last, length_, 0 - last);
    return join(given, given, row, row, 0, last, 1) || at_seam;
  }

  /// A pass each way settles a row, unless it is periodic.
  void apply_along(T* row) {
    const std::size_t last = length_ - 1;
    do {
      for (std::size_t j = 0; j < last; ++j) apply<T>(j, row + j, row + j + 1);
      for (std::size_t j = last; j-- > 0;) apply<T>(j, row + j, row + j + 1);
    } while (rows_.periodic(N - 1) && apply<T>(last, row + last, row));
  }

 private:
  // The columns are: the low and high change allowed downwards from each node, the same upwards,
  // and the four fields of each edge's limit.
  T* column(std::size_t k) { return &columns_[k * length_]; }

  const T* estimates(axis_set s, const indices& at) const {
    return rows_.node(at) + (s * rows_.spacing());
  }

  void find_changes(std::size_t a, axis_set s, const indices& at, std::size_t side) {
    sweep_row(rows_, at, length_,
              [a, s, side, low = column(2 * side), high = column((2 * side) + 1)]<class V>(
                  const node_view<T, N>& node, std::size_t j) RATSPLINE_INLINE_LAMBDA {
                // Where this loop is unrolled, it makes the axis a constant.
                for_each_axis<N>([&](std::size_t each) RATSPLINE_INLINE_LAMBDA {
                  if (each != a) return;
                  const axis_set along = only_axis<N>(each);
                  const value_range<V> change = allowed_change<V>(node, along, along * side, s);
                  store(low + j, change.low);
                  store(high + j, change.high);
                });
              });
  }

  /// Makes the limit of each edge j in [begin, end), whose second end is at j + shift, from what
  /// its two ends allow. Returns whether the working copies break any.
  bool join(const T* first_given, const T* second_given, const T* first, const T* second,
            std::size_t begin, std::size_t end, std::size_t shift) {
    bool broken = false;
    sweep<T>(begin, end, [=, this, &broken]<class V>(std::size_t j) RATSPLINE_INLINE_LAMBDA {
      const std::size_t k = j + shift;
      const auto limit = edge_limit<V>::of({load<V>(column(2) + j), load<V>(column(3) + j)},
                                           {load<V>(column(0) + k), load<V>(column(1) + k)},
                                           load<V>(first_given + j), load<V>(second_given + k));
      store(column(4) + j, limit.change.low);
      store(column(5) + j, limit.change.high);
      store(column(6) + j, limit.first_most);
      store(column(7) + j, limit.second_most);
      V a = load<V>(first + j);
      V b = load<V>(second + k);
      broken |= any(limit.apply(a, b));
      return true;
    });
    return broken;
  }

  template <class V>
  RATSPLINE_INLINE bool apply(std::size_t j, T* first, T* second) {
    const edge_limit<V> limit{{load<V>(column(4) + j), load<V>(column(5) + j)},
                              load<V>(column(6) + j),
                              load<V>(column(7) + j)};
    V a = load<V>(first);
    V b = load<V>(second);
    const bool moved = any(limit.apply(a, b));
    store(first, a);
    store(second, b);
    return moved;
  }

  const node_rows<T, N>& rows_;
  std::size_t length_;
  buffer<T> columns_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
