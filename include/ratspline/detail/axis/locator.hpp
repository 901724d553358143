// Finds the interval that holds a query.
#pragma once

#include <cstdint>
#include <type_traits>
#include <ratspline/detail/axis/bisection.hpp>
#include <ratspline/detail/axis/bucket_map.hpp>
#include <ratspline/detail/axis/bucket_word.hpp>
#include <ratspline/detail/axis/submaps.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/buffer.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A word has 31 bits for an index.
inline constexpr std::size_t most_knots = (std::size_t{1} << 31U) - 1;

#if RATSPLINE_FIRMWARE

template <std::size_t Knots = on_heap>
using locator = bisecting_locator<Knots>;

#else

/// One `bucket_word` for each bucket of a map. The answer is a guess, so callers check it against
/// the segment that they have to read anyway, and fall back on `find`.
///
/// On the heap, if any bucket is very full, the large crowds get a second level of buckets. Any
/// bucket that is still crowded is bisected, in as many steps as the fullest needs, so that no step
/// is mispredicted.
template <std::size_t Knots = on_heap>
class locator {
 public:
  locator() = default;

  /// The first level takes under 16 bytes a knot.
  template <class T>
  constexpr explicit locator(std::span<const T> knots)
      : map_(bucket_map::fitted(knots, (2 * knots.size()) - (knots.size() / 8))) {
    words_.resize(map_.buckets() + bucket_word::padding);
    first_level_ = length(words_.size());
    // The last knot is left out, so that every guess is an interval.
    std::size_t most_held =
        bucket_word::fill(words_.data(), map_, knots.data(), 1, knots.size() - 2);
    if constexpr (has_submaps) {
      if (most_held >= submaps::least_crowd) most_held = submaps_.divide(words_, knots.data());
    }
    if (most_held > 0) window_ = search_window(most_held + 1);
  }

  constexpr const bucket_map& map() const { return map_; }
  constexpr std::span<const std::uint64_t> words() const { return words_; }

  /// Null if there are none.
  const submap<double>* second_level() const {
    if constexpr (has_submaps) {
      return submaps_.maps();
    } else {
      return nullptr;
    }
  }

  /// It is empty if no bucket needs bisecting.
  constexpr const search_window& window() const { return window_; }

  /// Sets `interval` to one that very likely holds x. False if x is far outside, or NaN.
  template <class T>
  RATSPLINE_INLINE constexpr bool guess(std::span<const T> knots, const T& x,
                                        std::size_t& interval) const {
    const std::uint64_t position = map_(bucket_map::place(x));
    if ((position >> bucket_map::fraction_bits) >= static_cast<std::size_t>(first_level_))
        [[unlikely]] {
      return false;
    }
    const std::uint64_t word = word_at(position);
    if (bucket_word::is_crowded(word)) [[unlikely]] {
      interval = guess_in_crowd(knots, x, word);
    } else {
      interval = bucket_word::decode(word, position);
    }
    return true;
  }

  /// The last knot at or below x, which must be within the table. At worst logarithmic.
  template <class T>
  constexpr std::size_t find(std::span<const T> knots, const T& x) const {
    const std::size_t last = knots.size() - 1;
    const std::size_t bucket = map_.nearest_bucket(map_(bucket_map::place(x)));
    const std::size_t low = bucket == 0 ? 0 : bucket_word::last_knot(words_[bucket - 1]);
    const std::size_t high = bucket_word::last_knot(words_[bucket]);
    // Checked, so that the answer stays right if the rounding mode has changed since building.
    if (x < knots[low]) return bisect(knots, 0, low, x);
    if (knots[high + 1] <= x) return bisect(knots, high + 1, last, x);
    return bisect(knots, low, high, x);
  }

 private:
  static constexpr bool has_submaps = Knots == on_heap;
  struct no_submaps {};
  using length = std::conditional_t<has_submaps, part_length, std::size_t>;

  RATSPLINE_INLINE constexpr std::uint64_t word_at(std::uint64_t position) const {
    return words_[static_cast<std::size_t>(position >> bucket_map::fraction_bits)];
  }

  template <class T>
  RATSPLINE_INLINE constexpr std::size_t guess_in_crowd(std::span<const T> knots, const T& x,
                                                        std::uint64_t word) const {
    if constexpr (has_submaps) {
      if (std::uint64_t position = 0; submaps_.follow(word, bucket_map::place(x), position)) {
        word = word_at(position);
        if (!bucket_word::is_crowded(word)) return bucket_word::decode(word, position);
      }
    }
    std::uint64_t start = 0;
    bucket_word::window_start(start, word, window_.size());
    return static_cast<std::size_t>(window_.search(knots.data() + start, x) - knots.data());
  }

  bucket_map map_;
  storage<std::uint64_t, Knots, 2, bucket_word::padding> words_;
  length first_level_{};  // the second follows it in `words_`
  search_window window_;
  std::conditional_t<has_submaps, submaps, no_submaps> submaps_;
};

#endif

}  // namespace ratspline::inline RATSPLINE_ABI::detail
