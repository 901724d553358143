// Takes a floating-point number apart.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A finite magnitude is 0.b1 b2 b3... times 2 to the `exponent`. A subnormal one starts with
/// zeros.
template <std::floating_point T>
struct binary_digits {
  using limits = std::numeric_limits<T>;

  std::array<bool, static_cast<std::size_t>(limits::digits)> bits{};
  int exponent = limits::min_exponent;
  bool negative = false;
  bool finite = true;  ///< if not, an infinity has no bit set, and NaN has some

  explicit binary_digits(T value) {
    if constexpr (limits::is_iec559 && (sizeof(T) == 4 || sizeof(T) == 8)) {
      read_fields(value);
    } else {
      read_by_doubling(value);
    }
  }

  int ones() const {
    int count = 0;
    for (const bool bit : bits) count += bit ? 1 : 0;
    return count;
  }

 private:
  /// In integers, so that a processor without floating-point hardware needs no routines for it.
  void read_fields(T value) {
    auto word =
        std::bit_cast<std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>>(value);
    for (std::size_t k = bits.size() - 1; k > 0; --k, word >>= 1U) bits[k] = (word & 1U) != 0;
    constexpr unsigned exponents = 2 * limits::max_exponent;
    const auto biased = static_cast<unsigned>(word % exponents);
    negative = word >= exponents;
    finite = biased != exponents - 1;
    bits[0] = finite && biased != 0;
    if (bits[0]) exponent += static_cast<int>(biased) - 1;
  }

  void read_by_doubling(T value) {
    negative = std::signbit(value);
    const T size = std::fabs(value);
    finite = size <= (limits::max)();
    if (!finite) {
      bits[1] = !(size > 0);
      return;
    }
    T fraction = size < (limits::min)() ? std::ldexp(size, -exponent) : std::frexp(size, &exponent);
    for (bool& bit : bits) {
      fraction *= 2;
      bit = fraction >= 1;
      if (bit) fraction -= 1;
    }
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
