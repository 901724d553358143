// Finds the segments for a block of queries, a vector at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <ratspline/detail/arithmetic.hpp>
#include <ratspline/detail/bucket_map.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/locator.hpp>
#include <ratspline/detail/simd/lanes.hpp>
#include <ratspline/detail/simd/transpose.hpp>

#ifdef RATSPLINE_SIMD

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The most queries that are located before any is evaluated. Short separate loops keep more
/// queries in flight than one long chain from query to value.
inline constexpr std::size_t block_size = 512;

/// `locator::guess` for a table of any size.
template <template <class> class Segment, class T, class Isa>
class block_lookup {
 public:
  using V = lanes<T, Isa>;

  template <std::size_t Knots>
  RATSPLINE_INLINE block_lookup(const locator<Knots>& lookup, std::span<const Segment<T>> segments)
      : map_(lookup.map()),
        words_(lookup.words().data()),
        segments_(segments.data()),
        beyond_cache_(segments.size_bytes() > (std::size_t{4} << 20U)) {}

  RATSPLINE_INLINE void prepare(const T* queries, std::size_t count) {
    for (std::size_t i = 0; i < count; i += step) find_buckets(queries + i, i);
    if (beyond_cache_) {
      for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(words_ + places_[i]);
    }
    for (std::size_t i = 0; i < count; i += step) {
      find_segments(i, std::make_index_sequence<step>{});
      if (beyond_cache_) prefetch_segments(i);
    }
  }

  /// The likely segments of the vector that starts at query i.
  RATSPLINE_INLINE Segment<V> segments(std::size_t i) const { return segments(i, segments_); }

  /// The same from another curve on these knots.
  RATSPLINE_INLINE Segment<V> segments(std::size_t i, const Segment<T>* others) const {
    return gather<V, Segment>(others, places_.data() + i);
  }

  /// How many bytes into the segments the likely one for query i is.
  RATSPLINE_INLINE std::size_t offset(std::size_t i) const { return places_[i]; }

  /// The likely interval of query i.
  RATSPLINE_INLINE std::size_t interval(std::size_t i) const {
    return offset(i) / sizeof(Segment<T>);
  }

 private:
  using doubles = lanes<double, Isa>;
  using words = typename doubles::bits_type;
  static constexpr std::size_t step = doubles::width;

  RATSPLINE_INLINE void find_buckets(const T* queries, std::size_t i) {
    native<T, step * sizeof(T)> x;
    std::memcpy(&x, queries, sizeof(x));
    words positions;
    map_(positions, doubles(__builtin_convertvector(x, typename doubles::raw_type)));
    words buckets = positions >> bucket_map::fraction_bits;
    buckets &= 0 - ((buckets - map_.buckets()) >> 63U);  // bucket 0 for a query outside
    std::memcpy(&positions_[i], &positions, sizeof(words));
    std::memcpy(&places_[i], &buckets, sizeof(words));
  }

  template <std::size_t... Lane>
  RATSPLINE_INLINE void find_segments(std::size_t i, std::index_sequence<Lane...> /*lanes*/) {
    words positions;
    std::memcpy(&positions, &positions_[i], sizeof(words));
    const auto times = [](words& product, std::uint64_t factor) RATSPLINE_INLINE_LAMBDA {
      // Hidden, a constant is one multiplication on AVX-512, and not a row of shifts and sums.
      if constexpr (Isa::bytes == 64) __asm__("" : "+r"(factor));
      product *= factor;
    };
    words offsets;
    locator<>::decode(offsets, words{words_[places_[i + Lane]]...}, positions, times);
    times(offsets, sizeof(Segment<T>));
    std::memcpy(&places_[i], &offsets, sizeof(words));
  }

  RATSPLINE_INLINE void prefetch_segments(std::size_t first) const {
    const char* const base = reinterpret_cast<const char*>(segments_);
    for (std::size_t i = first; i < first + step; ++i) {
      __builtin_prefetch(base + places_[i]);
      if (64 % sizeof(Segment<T>) != 0)
        __builtin_prefetch(base + places_[i] + sizeof(Segment<T>) - 1);
    }
  }

  // Left uninitialised: `prepare` fills what is read.
  alignas(64) std::array<std::uint64_t, block_size> positions_;
  alignas(64) std::array<std::size_t, block_size> places_;  // buckets, then offsets of segments
  bucket_map map_;
  const std::uint64_t* words_;
  const Segment<T>* segments_;
  bool beyond_cache_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail

#endif
