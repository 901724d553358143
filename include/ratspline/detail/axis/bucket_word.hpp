// The 64-bit word that stands for one bucket of a lookup.
#pragma once

#include <cstdint>
#include <ratspline/detail/axis/bucket_map.hpp>
#include <ratspline/detail/math/arithmetic.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A word holds the index of the last knot up to the bucket's end, and three counters for that knot
/// and the two before. Adding the query's fraction to a counter carries if the query is past the
/// knot. So an interval follows without reading any knot, though it can be wrong very near one.
///
/// A bucket with more than three knots is crowded. Its first counter is zero, and in place of the
/// other two it has the number of a submap, or zero.
///
/// `Words` is one word or a vector of them, and a vector cannot be returned.
struct bucket_word {
  static constexpr int counter_bits = bucket_map::fraction_bits + 1;
  static constexpr int index_shift = bucket_map::capacity * counter_bits;
  static constexpr std::uint64_t first_counter = (std::uint64_t{1} << counter_bits) - 1;
  static constexpr std::uint64_t all_counters = (std::uint64_t{1} << index_shift) - 1;
  static constexpr std::uint64_t most_submaps = all_counters >> counter_bits;

  /// `fill` writes this many words past the last bucket.
  static constexpr std::size_t padding = 4;

  RATSPLINE_INLINE static constexpr bool is_crowded(std::uint64_t word) {
    return (word & first_counter) == 0;
  }

  RATSPLINE_INLINE static constexpr std::size_t last_knot(std::uint64_t word) {
    return static_cast<std::size_t>(word >> index_shift);
  }

  /// For a crowded bucket.
  template <class Words>
  RATSPLINE_INLINE static constexpr void submap_number(Words& number, const Words& word) {
    number = (word >> counter_bits) & most_submaps;
  }

  /// A window of `size` knots ends at the bucket's last, or else starts at the table's first.
  template <class Words>
  RATSPLINE_INLINE static constexpr void window_start(Words& start, const Words& word,
                                                      std::size_t size) {
    start = (word >> index_shift) + 1 - size;
    start &= (start >> 63U) - 1;  // zero if it is negative
  }

  /// The guess that an uncrowded bucket makes for a position in it. `times(words, factor)`
  /// multiplies in place.
  template <class Words, class Times>
  RATSPLINE_INLINE static constexpr void decode(Words& interval, const Words& word,
                                                const Words& position, const Times& times) {
    Words sum = position & (carry - 1);
    times(sum, each_counter);
    sum = (sum + word) & carries;
    times(sum, each_counter << (63 - index_shift));  // adds the three carries in the top two bits
    interval = (word >> index_shift) - bucket_map::capacity + (sum >> 62U);
  }

  RATSPLINE_INLINE static constexpr std::size_t decode(std::uint64_t word, std::uint64_t position) {
    std::uint64_t interval = 0;
    decode(interval, word, position,
           [](std::uint64_t& product, std::uint64_t factor) { product *= factor; });
    return static_cast<std::size_t>(interval);
  }

  /// Writes the words of `map` for the knots from `first` to `last`, and returns the most that a
  /// crowded bucket holds, or zero. Position 0 is before them all.
  template <class T>
  RATSPLINE_NOINLINE static constexpr std::size_t fill(std::uint64_t* words, const bucket_map map,
                                                       const T* knots, std::size_t first,
                                                       std::size_t last) {
    // Buckets without a knot, after `bucket` and up to `end`. A fixed stride saves a mispredicted
    // loop, and later knots overwrite the excess.
    const auto fill_empty = [words](std::size_t bucket, std::size_t end, std::uint64_t empty) {
      do {
        for (std::size_t k = 1; k <= padding; ++k) words[bucket + k] = empty;
        bucket += padding;
      } while (bucket < end);
    };
    std::uint64_t empty =
        (std::uint64_t{first - 1} << index_shift) | carries;  // after the latest knot
    words[0] = empty;
    std::uint64_t counters = carries;
    std::size_t bucket = 0;
    std::size_t held = 0;  // by that bucket so far
    std::size_t most_held = 0;
    for (const T& knot : std::span(knots + first, last + 1 - first)) {
      const auto position = greater<std::uint64_t>(map(bucket_map::place(knot)), 1);
      const std::size_t next = map.nearest_bucket(position);
      if (next != bucket) {
        fill_empty(bucket, next, empty);
        counters = carries;
        held = 0;
        bucket = next;
      }
      empty += std::uint64_t{1} << index_shift;
      counters = ((counters << counter_bits) & all_counters) + carry - (position & (carry - 1));
      const std::uint64_t index = empty - carries;
      words[bucket] = index | counters;
      if (++held > bucket_map::capacity) [[unlikely]] {
        words[bucket] = index;
        most_held = greater(most_held, held);
      }
    }
    fill_empty(bucket, map.buckets() - 1, empty);
    fill_empty(map.buckets() - 1, 0, empty);
    return most_held;
  }

 private:
  static constexpr std::uint64_t carry = 1U << bucket_map::fraction_bits;
  static constexpr std::uint64_t each_counter = all_counters / first_counter;
  static constexpr std::uint64_t carries = carry * each_counter;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
