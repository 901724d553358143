// Finds the interval that holds a query.
#pragma once

#include <cstdint>
#include <ratspline/detail/axis/bisection.hpp>
#include <ratspline/detail/axis/bucket_map.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A word has 31 bits for an index.
inline constexpr std::size_t most_knots = (std::size_t{1} << 31U) - 1;

#if RATSPLINE_FIRMWARE

template <std::size_t Knots = on_heap>
using locator = bisecting_locator<Knots>;

#else

/// One word a bucket, from which a query's interval follows without reading any knot.
///
/// A word holds the index of the last knot up to the bucket's end, and three counters for that knot
/// and the two before. Adding the query's fraction to a counter carries if the query is past the
/// knot. The answer is a guess, wrong very near a knot and in an overfull bucket, so callers check
/// it against the segment that they have to read anyway, and fall back on `find`.
template <std::size_t Knots = on_heap>
class locator {
 public:
  locator() = default;

  /// Takes under 16 bytes a knot.
  template <class T>
  constexpr explicit locator(std::span<const T> knots)
      : map_(bucket_map::fitted(knots, (2 * knots.size()) - (knots.size() / 8))) {
    words_.resize(map_.buckets() + stride);
    const bucket_map map = map_;
    std::uint64_t* const words = words_.data();
    // Buckets without a knot, after `bucket` and up to `end`. A fixed stride saves a mispredicted
    // loop, and later knots overwrite the excess.
    const auto fill = [words](std::size_t bucket, std::size_t end, std::uint64_t knot) {
      do {
        for (std::size_t k = 1; k <= stride; ++k)
          words[bucket + k] = (knot << index_shift) | carries;
        bucket += stride;
      } while (bucket < end);
    };
    std::uint64_t counters = words[0] = carries;
    std::size_t bucket = 0;
    // The last knot is left out, so that every guess is an interval.
    for (std::size_t knot = 1; knot + 1 < knots.size(); ++knot) {
      const std::uint64_t position = map(bucket_map::place(knots[knot]));
      const std::size_t next = bucket_of(position, map);
      fill(bucket, next, knot - 1);
      counters = ((next == bucket ? counters : carries) << counter_bits) & all_counters;
      counters |= carry - (position & (carry - 1));
      words[next] = (std::uint64_t{knot} << index_shift) | counters;
      bucket = next;
    }
    fill(bucket, map.buckets() - 1, knots.size() - 2);
    fill(map.buckets() - 1, 0, knots.size() - 2);
  }

  constexpr const bucket_map& map() const { return map_; }
  constexpr std::span<const std::uint64_t> words() const { return words_; }

  /// The guess that a bucket's word makes for a position in it. `times(words, factor)` multiplies
  /// in place.
  template <class Words, class Times>
  RATSPLINE_INLINE static constexpr void decode(Words& interval, const Words& word,
                                                const Words& position, const Times& times) {
    Words sum = position & (carry - 1);
    times(sum, each_counter);
    sum = (sum + word) & carries;
    times(sum, each_counter << (63 - index_shift));  // adds the three carries in the top two bits
    interval = (word >> index_shift) - bucket_map::capacity + (sum >> 62U);
  }

  /// Sets `interval` to one that very likely holds x. False if x is far outside, or NaN.
  template <class T>
  RATSPLINE_INLINE constexpr bool guess(const T& x, std::size_t& interval) const {
    const std::uint64_t position = map_(bucket_map::place(x));
    if ((position >> bits) >= words_.size()) [[unlikely]] {
      return false;
    }
    std::uint64_t decoded = 0;
    decode(decoded, words_[static_cast<std::size_t>(position >> bits)], position,
           [](std::uint64_t& word, std::uint64_t factor) { word *= factor; });
    interval = static_cast<std::size_t>(decoded);
    return true;
  }

  /// The last knot at or below x, which must be within the table. At worst logarithmic.
  template <class T>
  constexpr std::size_t find(std::span<const T> knots, const T& x) const {
    const std::size_t last = knots.size() - 1;
    const std::size_t bucket = bucket_of(map_(bucket_map::place(x)), map_);
    const std::size_t low = bucket == 0 ? 0 : last_knot(bucket - 1);
    const std::size_t high = last_knot(bucket);
    // Checked, so that the answer stays right if the rounding mode has changed since building.
    if (x < knots[low]) return bisect(knots, 0, low, x);
    if (knots[high + 1] <= x) return bisect(knots, high + 1, last, x);
    return bisect(knots, low, high, x);
  }

 private:
  static constexpr int bits = bucket_map::fraction_bits;
  static constexpr int counter_bits = bits + 1;
  static constexpr int index_shift = bucket_map::capacity * counter_bits;
  static constexpr std::uint64_t carry = 1U << bits;
  static constexpr std::uint64_t all_counters = (std::uint64_t{1} << index_shift) - 1;
  static constexpr std::uint64_t each_counter = all_counters / ((2 * carry) - 1);
  static constexpr std::uint64_t carries = carry * each_counter;
  static constexpr std::size_t stride = 4;

  static constexpr std::size_t bucket_of(std::uint64_t position, const bucket_map& map) {
    return static_cast<std::size_t>(lesser<std::uint64_t>(position >> bits, map.buckets() - 1));
  }

  constexpr std::size_t last_knot(std::size_t bucket) const {
    return static_cast<std::size_t>(words_[bucket] >> index_shift);
  }

  bucket_map map_;
  storage<std::uint64_t, Knots, 2, stride> words_;
};

#endif

}  // namespace ratspline::inline RATSPLINE_ABI::detail
