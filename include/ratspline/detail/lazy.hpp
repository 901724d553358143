// Results that a curve works out when first asked, and then shares between threads.
#pragma once

#include <atomic>
#include <cstddef>

namespace ratspline::inline v1::detail {

/// A value on the heap that never changes once made. A copy starts without it.
template <class T>
class lazy {
 public:
  lazy() = default;
  lazy(const lazy& /*other*/) noexcept {}
  lazy(lazy&& other) noexcept : made_(other.made_.exchange(nullptr, std::memory_order_relaxed)) {}
  lazy& operator=(const lazy&) = delete;
  lazy& operator=(lazy&& other) noexcept {
    delete made_.exchange(other.made_.exchange(nullptr, std::memory_order_relaxed),
                          std::memory_order_relaxed);
    return *this;
  }
  ~lazy() { delete made_.load(std::memory_order_relaxed); }

  /// Threads that race each make one, and all but the first discard theirs.
  template <class Source>
  const T& get(const Source& source) const {
    const T* known = made_.load(std::memory_order_acquire);
    if (known != nullptr) return *known;
    const T* const fresh = new T(source);
    if (made_.compare_exchange_strong(known, fresh, std::memory_order_acq_rel)) return *fresh;
    delete fresh;
    return *known;
  }

 private:
  mutable std::atomic<const T*> made_ = nullptr;
};

/// The same for one non-zero word, with no heap.
class lazy_word {
 public:
  lazy_word() = default;
  lazy_word(const lazy_word& /*other*/) noexcept {}
  lazy_word& operator=(lazy_word&& /*other*/) noexcept {
    word_.store(0, std::memory_order_relaxed);
    return *this;
  }
  ~lazy_word() = default;

  template <class Make>
  std::size_t get(const Make& make) const {
    std::size_t word = word_.load(std::memory_order_relaxed);
    if (word == 0) word_.store(word = make(), std::memory_order_relaxed);
    return word;
  }

 private:
  mutable std::atomic<std::size_t> word_ = 0;
};

}  // namespace ratspline::inline v1::detail
