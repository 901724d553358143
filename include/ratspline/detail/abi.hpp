// Names the library's inline namespace after the flags that change its machine code.
//
// Otherwise the linker would keep one copy of each inline function, perhaps the one from a source
// file built with -mavx2, and call it from all. So a curve's type differs between files with
// different flags. To pass curves between them, define RATSPLINE_ABI as one name in both, and run
// only where every instruction of both is present.
#pragma once

#ifndef RATSPLINE_ABI

#if defined(__AVX512FP16__)
#define RATSPLINE_ABI_VECTORS _avx512fp16
#elif defined(__AVX512VBMI__)
#define RATSPLINE_ABI_VECTORS _avx512vbmi
#elif defined(__AVX512VL__) || defined(__AVX512DQ__) || defined(__AVX512BW__)
#define RATSPLINE_ABI_VECTORS _avx512vl
#elif defined(__AVX512F__)
#define RATSPLINE_ABI_VECTORS _avx512f
#elif defined(__AVX2__)
#define RATSPLINE_ABI_VECTORS _avx2
#elif defined(__AVX__)
#define RATSPLINE_ABI_VECTORS _avx
#elif defined(__SSE4_2__)
#define RATSPLINE_ABI_VECTORS _sse42
#elif defined(__SSE4_1__)
#define RATSPLINE_ABI_VECTORS _sse41
#elif defined(__SSE3__)
#define RATSPLINE_ABI_VECTORS _sse3
#elif defined(__ARM_FEATURE_SVE2)
#define RATSPLINE_ABI_VECTORS _sve2
#elif defined(__ARM_FEATURE_SVE)
#define RATSPLINE_ABI_VECTORS _sve
#else
#define RATSPLINE_ABI_VECTORS _base
#endif

#if defined(__FMA__)
#define RATSPLINE_ABI_FMA _fma
#else
#define RATSPLINE_ABI_FMA
#endif

#if defined(__BMI__) || defined(__BMI2__) || defined(__LZCNT__) || defined(__ARM_FEATURE_ATOMICS)
#define RATSPLINE_ABI_SCALARS _more
#else
#define RATSPLINE_ABI_SCALARS
#endif

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#define RATSPLINE_ABI_MATH _fast
#else
#define RATSPLINE_ABI_MATH
#endif

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define RATSPLINE_ABI_ERRORS
#else
#define RATSPLINE_ABI_ERRORS _aborts
#endif

#define RATSPLINE_ABI_JOIN(a, b, c, d, e) v1##a##b##c##d##e
#define RATSPLINE_ABI_EXPAND(a, b, c, d, e) RATSPLINE_ABI_JOIN(a, b, c, d, e)
#define RATSPLINE_ABI                                                                   \
  RATSPLINE_ABI_EXPAND(RATSPLINE_ABI_VECTORS, RATSPLINE_ABI_FMA, RATSPLINE_ABI_SCALARS, \
                       RATSPLINE_ABI_MATH, RATSPLINE_ABI_ERRORS)

#endif
