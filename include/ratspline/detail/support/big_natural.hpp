// A whole number of many bits, without the heap: just enough to print floating-point numbers.
#pragma once

#include <cstdint>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Starts at zero. The caller keeps it below 2^Bits.
template <std::size_t Bits>
class big_natural {
 public:
  bool is_zero() const { return size_ == 0; }

  /// The factor must not be zero.
  void multiply_add(std::uint32_t factor, std::uint32_t addend = 0) {
    std::uint64_t carry = addend;
    for (std::size_t i = 0; i < size_; ++i) {
      carry += std::uint64_t{words_[i]} * factor;
      words_[i] = static_cast<std::uint32_t>(carry);
      carry >>= 32U;
    }
    if (carry != 0) words_[size_++] = static_cast<std::uint32_t>(carry);
  }

  big_natural times(std::uint32_t factor) const {
    big_natural result = *this;
    result.multiply_add(factor);
    return result;
  }

  /// The other must not be larger.
  void subtract(const big_natural& other) {
    std::uint64_t borrow = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const std::uint64_t difference = std::uint64_t{words_[i]} - other.words_[i] - borrow;
      words_[i] = static_cast<std::uint32_t>(difference);
      borrow = difference >> 63U;
    }
    while (size_ > 0 && words_[size_ - 1] == 0) --size_;
  }

  /// The sign of a - b.
  friend int compare(const big_natural& a, const big_natural& b) {
    for (std::size_t i = a.size_ > b.size_ ? a.size_ : b.size_; i-- > 0;) {
      if (a.words_[i] != b.words_[i]) return a.words_[i] < b.words_[i] ? -1 : 1;
    }
    return 0;
  }

 private:
  std::array<std::uint32_t, (Bits / 32) + 1> words_{};  // the least first; zero from `size_` on
  std::size_t size_ = 0;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
