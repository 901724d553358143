// The 16-byte vectors that every processor with a vector path has. Code in them needs no dispatch
// and no scalar twin, so it is compiled once.
#pragma once

#include <ratspline/detail/simd/lanes.hpp>
#include <ratspline/detail/simd/neon.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

#if defined(RATSPLINE_X86)

struct sse2 : vector_masks<16> {
  template <class T>
  using vector = native<T, 16>;

  template <class T>
  RATSPLINE_INLINE static void broadcast(vector<T>& out, T value) {
    out = value - vector<T>{};
  }

  /// SSE2 can neither blend nor compare 64-bit integers.
  template <class T>
  RATSPLINE_INLINE static void blend(vector<T>& out, const mask<T>& condition, const vector<T>& yes,
                                     const vector<T>& no) {
    out = __builtin_bit_cast(vector<T>, (condition & __builtin_bit_cast(mask<T>, yes)) |
                                            (~condition & __builtin_bit_cast(mask<T>, no)));
  }

  template <class T>
  RATSPLINE_INLINE static void root(vector<T>& out, const vector<T>& value) {
    if constexpr (sizeof(T) == 4) out = __builtin_ia32_sqrtps(value);
    if constexpr (sizeof(T) == 8) out = __builtin_ia32_sqrtpd(value);
  }

  template <class T>
  RATSPLINE_INLINE static void least(vector<T>& out, const vector<T>& a, const vector<T>& b) {
    if constexpr (sizeof(T) == 4) out = __builtin_ia32_minps(a, b);
    if constexpr (sizeof(T) == 8) out = __builtin_ia32_minpd(a, b);
  }

  template <class T>
  RATSPLINE_INLINE static void greatest(vector<T>& out, const vector<T>& a, const vector<T>& b) {
    if constexpr (sizeof(T) == 4) out = __builtin_ia32_maxps(a, b);
    if constexpr (sizeof(T) == 8) out = __builtin_ia32_maxpd(a, b);
  }

  template <class T>
  RATSPLINE_INLINE static void hide(vector<T>& out, const vector<T>& value) {
    out = opaque(value);
  }

  template <class T>
  RATSPLINE_INLINE static unsigned lane_bits(const mask<T>& condition) {
    const auto signs = __builtin_bit_cast(vector<T>, condition);
    if constexpr (sizeof(T) == 4) {
      return static_cast<unsigned>(__builtin_ia32_movmskps(signs));
    } else {
      return static_cast<unsigned>(__builtin_ia32_movmskpd(signs));
    }
  }
};

template <class T>
using baseline_lanes = lanes<T, sse2>;

#elif defined(RATSPLINE_NEON)

template <class T>
using baseline_lanes = lanes<T, neon>;

#endif

/// Two numbers in lanes 0 and 1. Any spare lanes repeat them, and so raise no flag of their own.
template <class V, class T>
RATSPLINE_INLINE V side_by_side(T first, T second) {
  if constexpr (V::width == 4) {
    // Clang would otherwise work on two lanes, and leave zeros in the rest.
    return opaque(V(typename V::raw_type{first, second, first, second}));
  } else {
    return V(typename V::raw_type{first, second});
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
