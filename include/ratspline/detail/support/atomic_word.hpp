// The little of <atomic> that a curve needs. In C++20 that header brings in threads and system
// calls, and is slow to compile.
#pragma once

#include <ratspline/detail/support/config.hpp>

#ifndef __GNUC__
#include <atomic>
#endif

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A pointer or an integer, at first zero. `load` sees all that was written before the
/// `compare_exchange` that set it; `store` orders nothing.
template <class T>
class atomic_word {
 public:
#ifdef __GNUC__
  T load() const noexcept { return __atomic_load_n(&word_, __ATOMIC_ACQUIRE); }
  void store(T word) noexcept { __atomic_store_n(&word_, word, __ATOMIC_RELAXED); }
  bool compare_exchange(T& expected, T word) noexcept {
    return __atomic_compare_exchange_n(&word_, &expected, word, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_ACQUIRE);
  }

 private:
  T word_{};
#else
  T load() const noexcept { return word_.load(std::memory_order_acquire); }
  void store(T word) noexcept { word_.store(word, std::memory_order_relaxed); }
  bool compare_exchange(T& expected, T word) noexcept {
    return word_.compare_exchange_strong(expected, word, std::memory_order_acq_rel);
  }

 private:
  std::atomic<T> word_{};
#endif
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
