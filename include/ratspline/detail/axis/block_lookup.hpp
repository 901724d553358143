// Finds the intervals of a block of queries, a vector at a time.
#pragma once

#include <cstdint>
#include <cstring>
#include <utility>
#include <ratspline/detail/axis/bucket_map.hpp>
#include <ratspline/detail/axis/locator.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/simd/lanes.hpp>

#ifdef RATSPLINE_SIMD

namespace ratspline::inline RATSPLINE_ABI::detail {

/// The most queries that are located before any is evaluated. The steps from a query to its value
/// each wait for the last, so the processor overlaps more queries if each step is a loop of its
/// own.
inline constexpr std::size_t block_size = 512;

/// Makes the guesses of `locator::guess` for a block. Each is the index of an interval, times
/// `Stride`: a caller that passes the size of its records gets their offsets in bytes for free.
template <class T, class Isa, std::size_t Stride = 1>
class block_lookup {
 public:
  template <std::size_t Knots>
  RATSPLINE_INLINE explicit block_lookup(const locator<Knots>& lookup)
      : map_(lookup.map()), words_(lookup.words().data()) {}

  /// Takes whole vectors of queries. For a table too large for the cache, `records` is the array
  /// that the indices refer to, and this starts fetching from it; otherwise it is null.
  RATSPLINE_INLINE void locate(const T* queries, std::size_t count, const void* records = nullptr) {
    for (std::size_t i = 0; i < count; i += step) find_buckets(queries + i, i);
    if (records != nullptr) {
      for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(words_ + places_[i]);
    }
    for (std::size_t i = 0; i < count; i += step) {
      find_intervals(i, std::make_index_sequence<step>{});
      if (records != nullptr) prefetch(static_cast<const char*>(records), i);
    }
  }

  RATSPLINE_INLINE const std::size_t* indices() const { return places_.data(); }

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
    // A query outside gets bucket 0: the difference is negative, with its top bit set, only inside.
    buckets &= 0 - ((buckets - map_.buckets()) >> 63U);
    std::memcpy(&positions_[i], &positions, sizeof(words));
    std::memcpy(&places_[i], &buckets, sizeof(words));
  }

  template <std::size_t... Lane>
  RATSPLINE_INLINE void find_intervals(std::size_t i, std::index_sequence<Lane...> /*lanes*/) {
    words positions;
    std::memcpy(&positions, &positions_[i], sizeof(words));
    const auto times = [](words& product, std::uint64_t factor) RATSPLINE_INLINE_LAMBDA {
      // The compiler would turn a known factor into shifts and sums, but AVX-512 multiplies faster.
      if constexpr (Isa::bytes == 64) __asm__("" : "+r"(factor));
      product *= factor;
    };
    words offsets;
    locator<>::decode(offsets, words{words_[places_[i + Lane]]...}, positions, times);
    times(offsets, Stride);
    std::memcpy(&places_[i], &offsets, sizeof(words));
  }

  RATSPLINE_INLINE void prefetch(const char* base, std::size_t first) const {
    for (std::size_t i = first; i < first + step; ++i) {
      __builtin_prefetch(base + places_[i]);
      if (64 % Stride != 0) __builtin_prefetch(base + places_[i] + Stride - 1);
    }
  }

  // Left uninitialised: `locate` fills what is read.
  alignas(64) std::array<std::uint64_t, block_size> positions_;
  alignas(64) std::array<std::size_t, block_size> places_;  // buckets, then the results
  bucket_map map_;
  const std::uint64_t* words_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail

#endif
