// Under -ffast-math Clang turns ratios into products, which overflow on large or small tables. So
// each entry header puts its includes between this file and end_precise.hpp. The pairs nest, and
// neither file has an include guard.
#include <ratspline/detail/support/config.hpp>

#if defined(__clang__) && defined(__FAST_MATH__) && \
    (defined(__x86_64__) || (defined(__aarch64__) && __clang_major__ >= 16))
#define RATSPLINE_PRECISE
#pragma float_control(precise, on, push)
#endif
