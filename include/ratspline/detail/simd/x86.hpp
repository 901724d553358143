// The x86 instruction sets. Kernels are templates on these types, so each set has its own symbols.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/simd/native.hpp>

#ifdef RATSPLINE_X86

#define RATSPLINE_AVX2 [[gnu::target("avx2,fma,bmi,bmi2,popcnt")]]
#define RATSPLINE_AVX512 [[gnu::target("avx512f,avx512dq,avx512vl,avx2,fma,bmi,bmi2,popcnt")]]

// These instructions are exactly `a < b ? a : b` and `b < a ? a : b`, for NaN and zeros too.
#define RATSPLINE_BINARY(name, kind) \
  __asm__(name " {%2, %1, %0|%0, %1, %2}" : "=" kind(out) : kind(a), kind(b))
#define RATSPLINE_EXTREME(kind)                                             \
  if constexpr (sizeof(T) == 4 && Least) RATSPLINE_BINARY("vminps", kind);  \
  if constexpr (sizeof(T) == 4 && !Least) RATSPLINE_BINARY("vmaxps", kind); \
  if constexpr (sizeof(T) == 8 && Least) RATSPLINE_BINARY("vminpd", kind);  \
  if constexpr (sizeof(T) == 8 && !Least) RATSPLINE_BINARY("vmaxpd", kind)

namespace ratspline::inline RATSPLINE_ABI::detail {

struct avx2 : vector_masks<32> {
  static bool supported() noexcept {
    __builtin_cpu_init();  // for calls made before main
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  }

  template <class Kernel>
  RATSPLINE_AVX2 [[gnu::flatten]] static auto run(const Kernel& kernel) {
    return kernel(avx2{});
  }

  template <class T>
  RATSPLINE_AVX2 static void broadcast(native<T, 32>& out, T value) {
    out = value - native<T, 32>{};
  }

  template <class T>
  RATSPLINE_AVX2 static void root(native<T, 32>& out, const native<T, 32>& value) {
    if constexpr (std::same_as<T, float>) {
      __asm__("vsqrtps {%1, %0|%0, %1}" : "=x"(out) : "x"(value));
    } else {
      __asm__("vsqrtpd {%1, %0|%0, %1}" : "=x"(out) : "x"(value));
    }
  }

  template <class T, bool Least>
  RATSPLINE_AVX2 static void extreme(native<T, 32>& out, const native<T, 32>& a,
                                     const native<T, 32>& b) {
    RATSPLINE_EXTREME("x");
  }

  template <class T>
  RATSPLINE_AVX2 static void hide(native<T, 32>& out, const native<T, 32>& value) {
    native<T, 32> copy = value;
    __asm__("" : "+x"(copy));
    out = copy;
  }

  template <class T>
  RATSPLINE_AVX2 static unsigned lane_bits(const mask<T>& condition) {
    const auto signs = __builtin_bit_cast(native<T, 32>, condition);
    if constexpr (std::same_as<T, float>) {
      return static_cast<unsigned>(__builtin_ia32_movmskps256(signs));
    } else {
      return static_cast<unsigned>(__builtin_ia32_movmskpd256(signs));
    }
  }
};

struct avx512 {
  static constexpr std::size_t bytes = 64;

  template <class T>
  using mask = std::conditional_t<std::same_as<T, float>, std::uint16_t, std::uint8_t>;

  static bool supported() noexcept {
    return avx2::supported() && __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  }

  template <class Kernel>
  RATSPLINE_AVX512 [[gnu::flatten]] static auto run(const Kernel& kernel) {
    return kernel(avx512{});
  }

  template <class T>
  RATSPLINE_AVX512 static void broadcast(native<T, 64>& out, T value) {
    out = value - native<T, 64>{};
  }

  template <class T>
  RATSPLINE_AVX512 static void root(native<T, 64>& out, const native<T, 64>& value) {
    if constexpr (std::same_as<T, float>) {
      __asm__("vsqrtps {%1, %0|%0, %1}" : "=v"(out) : "v"(value));
    } else {
      __asm__("vsqrtpd {%1, %0|%0, %1}" : "=v"(out) : "v"(value));
    }
  }

  template <class T, bool Least>
  RATSPLINE_AVX512 static void extreme(native<T, 64>& out, const native<T, 64>& a,
                                       const native<T, 64>& b) {
    RATSPLINE_EXTREME("v");
  }

  template <class T>
  RATSPLINE_AVX512 static void hide(native<T, 64>& out, const native<T, 64>& value) {
    native<T, 64> copy = value;
    __asm__("" : "+v"(copy));
    out = copy;
  }

  template <class T, comparison Kind>
  RATSPLINE_AVX512 static void compare(mask<T>& out, const native<T, 64>& a,
                                       const native<T, 64>& b) {
    constexpr int code = static_cast<int>(Kind);
    constexpr int current_rounding = 4;
    if constexpr (std::same_as<T, float>) {
      out = __builtin_ia32_cmpps512_mask(a, b, code, 0xffff, current_rounding);
    } else {
      out = __builtin_ia32_cmppd512_mask(a, b, code, 0xff, current_rounding);
    }
  }

  template <class T>
  RATSPLINE_AVX512 static void blend(native<T, 64>& out, const mask<T>& condition,
                                     const native<T, 64>& yes, const native<T, 64>& no) {
#ifdef __clang__
    if constexpr (std::same_as<T, float>) out = __builtin_ia32_selectps_512(condition, yes, no);
    if constexpr (std::same_as<T, double>) out = __builtin_ia32_selectpd_512(condition, yes, no);
#else
    if constexpr (std::same_as<T, float>) {
      out = __builtin_ia32_blendmps_512_mask(no, yes, condition);
    } else {
      out = __builtin_ia32_blendmpd_512_mask(no, yes, condition);
    }
#endif
  }

  template <class T>
  RATSPLINE_INLINE static unsigned lane_bits(const mask<T>& condition) {
    return condition;
  }

  /// Sets lane i of `out` to lane picks[i] of a and b laid end to end.
  template <class T>
  RATSPLINE_AVX512 static void pick(native<T, 64>& out, const native<T, 64>& a,
                                    const native<T, 64>& b, const native<T, 64>& picks) {
#ifdef __clang__
    if constexpr (std::same_as<T, float>) {
      out = __builtin_ia32_vpermi2varps512(a, __builtin_bit_cast(native<int, 64>, picks), b);
    } else {
      out = __builtin_ia32_vpermi2varpd512(a, __builtin_bit_cast(native<long long, 64>, picks), b);
    }
#else
    out = __builtin_shuffle(a, b, __builtin_bit_cast(native_mask<T, 64>, picks));
#endif
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail

#undef RATSPLINE_EXTREME
#undef RATSPLINE_BINARY

#endif
