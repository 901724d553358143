// The second level of a lookup: finer buckets for each large crowd of knots.
#pragma once

#include <cstdint>
#include <utility>
#include <ratspline/detail/axis/bucket_map.hpp>
#include <ratspline/detail/axis/bucket_word.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class V>
struct words_of {
  using type = typename V::bits_type;
};

template <>
struct words_of<double> {
  using type = std::uint64_t;
};

/// The `bucket_map` of one crowd, or of one in each lane, cut down to what a query reads.
template <class V>
struct submap {
  using words = typename words_of<V>::type;

  V low;  // the crowd's first and last knots
  V high;
  V centre;
  V offset;
  words first;
  words start_and_shift;  // the position of its first bucket, plus the shift in the low six bits

  RATSPLINE_INLINE static submap assemble(const V& x0, const V& x1, const V& middle, const V& reach,
                                          const V& first_bits, const V& start_bits) {
    submap map{x0, x1, middle, reach, {}, {}};
    read_bits(map.first, first_bits);
    read_bits(map.start_and_shift, start_bits);
    return map;
  }

  /// A query outside the crowd gets the position of the nearer end.
  RATSPLINE_INLINE void operator()(words& position, const V& x) const {
    count_doubles(position, V(clamped(x, low, high) - centre), offset);
    position =
        ((position - first) >> (start_and_shift & 63U)) + (start_and_shift & ~std::uint64_t{63});
  }
};

/// A crowd is a run of crowded buckets. A large one, such as a cluster or the knots round a
/// resonance, gets a map that is fitted to it alone. That takes up to 15 bytes for each of its
/// knots.
class submaps {
 public:
  /// A smaller crowd is bisected as quickly.
  static constexpr std::size_t least_crowd = 16;

  /// Appends the second level to `words`, and numbers the crowds in the first. Returns the most
  /// knots in a crowded bucket that is left without a submap, on either level.
  template <class T>
  RATSPLINE_NOINLINE std::size_t divide(heap_array<std::uint64_t>& words, const T* knots) {
    heap_array<std::uint64_t> longer = make_room(words);
    std::size_t used = words.size();
    std::size_t number = 0;
    std::size_t most_held = 0;
    for (crowd found = next_crowd(words, 0); found.size > 0; found = next_crowd(words, found.end)) {
      const std::span<const T> own(knots + found.first_knot, found.size);
      const bool wanted = found.size >= least_crowd && number < bucket_word::most_submaps;
      const bucket_map map = wanted ? bucket_map::fitted(own, most_buckets(found)) : bucket_map();
      if (!wanted || !map.spreads(own)) {
        most_held = greater(most_held, found.most_held);
        continue;
      }
      const std::size_t last = found.first_knot + found.size - 1;
      most_held =
          greater(most_held, bucket_word::fill(&longer[used], map, knots, found.first_knot, last));
      maps_[++number] = cut_down(map, own, used);
      for (std::size_t i = found.begin; i < found.end; ++i)
        longer[i] |= std::uint64_t{number} << bucket_word::counter_bits;
      used += map.buckets();
    }
    if (number == 0) {
      maps_ = {};
    } else {
      words = std::move(longer);
    }
    last_position_ = std::uint64_t{used} << bucket_map::fraction_bits;
    return most_held;
  }

  /// By number, or null if there are none. The first is a blank, for the lanes of a vector that
  /// have no submap.
  const submap<double>* maps() const { return maps_.data(); }

  /// Sets the position of x on the second level, if its crowded bucket has a submap. The position
  /// is bounded, since it can stray if the rounding mode has changed since building.
  RATSPLINE_INLINE bool follow(std::uint64_t word, double x, std::uint64_t& position) const {
    std::uint64_t number = 0;
    bucket_word::submap_number(number, word);
    if (number == 0) return false;
    maps_[static_cast<std::size_t>(number)](position, x);
    position = lesser(position, last_position_);
    return true;
  }

 private:
  struct crowd {
    std::size_t begin = 0;  // its buckets
    std::size_t end = 0;
    std::size_t first_knot = 0;
    std::size_t size = 0;       // in knots
    std::size_t most_held = 0;  // by one bucket
  };

  /// The first at or after bucket `from`. Its size is zero if there is none.
  RATSPLINE_NOINLINE static crowd next_crowd(std::span<const std::uint64_t> buckets,
                                             std::size_t from) {
    while (from < buckets.size() && !bucket_word::is_crowded(buckets[from])) ++from;
    crowd found{from, from, (from == 0 ? 0 : bucket_word::last_knot(buckets[from - 1])) + 1};
    for (; found.end < buckets.size() && bucket_word::is_crowded(buckets[found.end]); ++found.end) {
      const std::size_t size = bucket_word::last_knot(buckets[found.end]) + 1 - found.first_knot;
      found.most_held = greater(found.most_held, size - found.size);
      found.size = size;
    }
    return found;
  }

  static std::size_t most_buckets(const crowd& found) { return found.size + (found.size / 2); }

  /// A copy of the first level, with room for every large crowd. Any word that is left over still
  /// gives an interval.
  heap_array<std::uint64_t> make_room(std::span<const std::uint64_t> words) {
    std::size_t maps = 1;
    std::size_t size = words.size() + bucket_word::padding;
    for (crowd found = next_crowd(words, 0); found.size > 0; found = next_crowd(words, found.end)) {
      if (found.size < least_crowd) continue;
      ++maps;
      size += most_buckets(found);
    }
    maps_.resize(maps);
    for (submap<double>& map : maps_) map = {};
    heap_array<std::uint64_t> longer;
    longer.resize(size);
    for (std::size_t i = 0; i < size; ++i) longer[i] = words[lesser(i, words.size() - 1)];
    return longer;
  }

  template <class T>
  static submap<double> cut_down(const bucket_map& map, std::span<const T> own,
                                 std::uint64_t start) {
    return {bucket_map::place(own.front()),
            bucket_map::place(own.back()),
            map.centre_,
            map.offset_,
            map.first_,
            (start << bucket_map::fraction_bits) + static_cast<std::uint64_t>(map.shift_)};
  }

  heap_array<submap<double>> maps_;
  std::uint64_t last_position_ = 0;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
