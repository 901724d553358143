// The 64-bit Arm instruction set. Every such processor has it, so it needs no dispatch.
#pragma once

#include <ratspline/detail/simd/native.hpp>

#ifdef RATSPLINE_NEON

namespace ratspline::inline RATSPLINE_ABI::detail {

struct neon : vector_masks<16> {
  template <class Kernel>
  [[gnu::flatten]] static auto run(const Kernel& kernel) {
    return kernel(neon{});
  }

  template <class T>
  RATSPLINE_INLINE static void broadcast(native<T, 16>& out, T value) {
    out = value - native<T, 16>{};
  }

  template <class T>
  RATSPLINE_INLINE static void root(native<T, 16>& out, const native<T, 16>& value) {
    if constexpr (sizeof(T) == 4) {
      __asm__("fsqrt %0.4s, %1.4s" : "=w"(out) : "w"(value));
    } else {
      __asm__("fsqrt %0.2d, %1.2d" : "=w"(out) : "w"(value));
    }
  }

  template <class T>
  RATSPLINE_INLINE static void hide(native<T, 16>& value) {
    __asm__("" : "+w"(value));
  }

  template <class T>
  RATSPLINE_INLINE static unsigned lane_bits(const mask<T>& condition) {
    if constexpr (sizeof(T) == 4) {
      const mask<T> bits = condition & mask<T>{1, 2, 4, 8};
      return static_cast<unsigned>((bits[0] | bits[1]) | (bits[2] | bits[3]));
    } else {
      const mask<T> bits = condition & mask<T>{1, 2};
      return static_cast<unsigned>(bits[0] | bits[1]);
    }
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail

#endif
