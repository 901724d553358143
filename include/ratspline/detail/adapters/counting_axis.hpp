// An axis that locates any query, also on a knot or outside, singly or a block at a time.
#pragma once

#include <vector>
#include <ratspline/detail/axis/axis.hpp>
#include <ratspline/detail/axis/block_lookup.hpp>
#include <ratspline/detail/query/by_order.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class T>
class counting_axis : public axis<T> {
 public:
  using axis<T>::knots;
  using axis<T>::lookup;

  void assign(const std::vector<T>& x, const options& chosen) {
    require(this->read(x, chosen));
    require(this->check_and_index());
  }

  /// How many of the knots are at or below x. None, if it is NaN.
  RATSPLINE_INLINE std::size_t knots_up_to(const T& x) const {
    std::size_t i = 0;
    if (lookup().guess(x, i) && knots()[i] <= x && x < knots()[i + 1]) [[likely]]
      return i + 1;
    return search(x);
  }

  /// The same for up to `relay_size` queries, with vector instructions for the guesses.
  void knots_up_to(std::span<const T> x, std::size_t* counts) const {
    std::size_t done = 0;
#ifdef RATSPLINE_SIMD
    static_assert(relay_size<T> <= block_size);
    done = run_vectorised<T>([&]<class Isa>(Isa) RATSPLINE_INLINE_LAMBDA {
      const std::size_t end = x.size() - (x.size() % lanes<T, Isa>::width);
      const T* const knot = knots().data();
      const T* const queries = x.data();
      std::size_t* const out = counts;
      block_lookup<T, Isa> block(lookup());
      block.locate(queries, end);
      for (std::size_t k = 0; k < end; ++k) {
        const std::size_t i = block.indices()[k];
        const bool right = quietly_less(queries[k], knot[i + 1]) && knot[i] <= queries[k];
        out[k] = right ? i + 1 : search(queries[k]);
      }
      return end;
    });
#endif
    for (; done < x.size(); ++done) counts[done] = knots_up_to(x[done]);
  }

 private:
  RATSPLINE_NOINLINE std::size_t search(const T& x) const {
    if (is_nan(x) || x < knots().front()) return 0;
    return this->find(lesser(x, knots().back())) + 1;
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
