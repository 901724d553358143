// A continuous curve from the means of bins, such as monthly rates or a histogram's densities.
//
//     auto d = ratspline::area_preserving(edges, means);   // one more edge than there are means
//     d(q);  d.integral(edges[0], edges[1]);               // means[0] times that bin's width
#pragma once

#include <initializer_list>
#include <iterator>
#include <ratspline/attempt.hpp>
#include <ratspline/classic/hermite.hpp>
#include <ratspline/detail/build/preset.hpp>
#include <ratspline/detail/fit/bin_parabolas.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// A `cubic_hermite_curve<T>` whose knots are the edges, and whose pieces are parabolas.
template <scalar T = double>
class area_preserving_curve : public cubic_hermite_curve<T> {
  using working = detail::working_t<T>;

 public:
  area_preserving_curve() = default;

  template <column Edges = std::initializer_list<T>, column Means = std::initializer_list<T>>
  area_preserving_curve(Edges&& edges, Means&& means, const options& chosen = {}) {
    if (auto found = build(edges, means, chosen)) detail::report(edges, *found);
  }

 private:
  template <class Edges, class Means>
  std::optional<problem> build(Edges& edges, Means& means, const options& chosen) {
    const auto size = static_cast<std::size_t>(std::ranges::size(edges));
    const auto bins = static_cast<std::size_t>(std::ranges::size(means));
    if (bins == 0) return problem(cause::too_few_points, 0, "there must be at least one bin");
    if (size != bins + 1) {
      return problem(cause::unequal_lengths, detail::lesser(size, bins + 1),
                     "there must be one more edge than means, but there are {} edges and {} means",
                     size, bins);
    }
    auto& data = detail::access::data_of<cubic_hermite_curve<T>>(*this);
    detail::buffer<working> values(size, working(0));
    if (auto found = data.points().assign(edges, values, chosen)) {
      if (found->cause() != cause::repeated_x) return found;
      return problem(cause::repeated_x, found->index(),
                     "a bin has no width: edges[{}] equals edges[{}]", found->index(),
                     found->index() - 1);
    }

    detail::buffer<working> heights(bins);
    detail::read_column<working>(means, heights, false);
    for (std::size_t i = 0; i < bins; ++i) {
      if (!detail::is_finite(heights[i]))
        return problem(cause::not_finite, i, "means[{}] = {} is not finite", i, heights[i]);
      if (!detail::has_headroom(heights[i])) {
        return problem(cause::overflow, i, "means[{}] = {} is too near overflow; rescale the means",
                       i, heights[i]);
      }
    }
    if (data.view().reversed()) detail::reverse<working>(heights);

    const detail::bin_parabolas<working> parabolas(data.view(), heights);
    values = parabolas.edge_values();
    data.points().swap_values(values);
    if (auto found = data.points().template check_values<Means>()) return found;
    return data.fit(parabolas);
  }
};

namespace detail {

struct from_bins {
  template <class T, class Edges, class Means>
  static area_preserving_curve<T> make(Edges& edges, Means& means, const options& chosen) {
    return {edges, means, chosen};
  }
};

}  // namespace detail

/// `area_preserving(edges, means[, options])`. Its integral over each bin is the mean times the
/// width. It is never negative if no mean is, and its slope may jump at an edge.
inline constexpr detail::preset<detail::from_bins> area_preserving{};

}  // namespace ratspline::inline RATSPLINE_ABI
