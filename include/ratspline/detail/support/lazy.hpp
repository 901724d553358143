// Results that a curve works out when first asked, and then shares between threads.
#pragma once

#include <atomic>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A value on the heap that never changes once made. A copy starts without it. Its type is named
/// only in `get`, so that a program which never asks does not compile it.
class lazy {
 public:
  lazy() = default;
  lazy(const lazy& /*other*/) noexcept {}
  lazy(lazy&& other) noexcept : made_(other.release()) {}
  lazy& operator=(const lazy&) = delete;
  lazy& operator=(lazy&& other) noexcept {
    const box* const taken = other.release();
    delete release();
    made_.store(taken, std::memory_order_relaxed);
    return *this;
  }
  ~lazy() { delete made_.load(std::memory_order_relaxed); }

  /// Always with the same T. Threads that race each make one, and all but the first discard theirs.
  template <class T, class Source>
  const T& get(const Source& source) const {
    const box* known = made_.load(std::memory_order_acquire);
    if (known == nullptr) {
      const box* const fresh = new box_of<T>(source);
      if (made_.compare_exchange_strong(known, fresh, std::memory_order_acq_rel)) {
        known = fresh;
      } else {
        delete fresh;
      }
    }
    return static_cast<const box_of<T>*>(known)->value;
  }

 private:
  struct box {
    virtual ~box() = default;
  };

  template <class T>
  struct box_of : box {
    T value;

    template <class Source>
    explicit box_of(const Source& source) : value(source) {}
  };

  /// No other thread may read what is being moved, so this needs no slow atomic exchange.
  const box* release() noexcept {
    const box* const made = made_.load(std::memory_order_relaxed);
    made_.store(nullptr, std::memory_order_relaxed);
    return made;
  }

  mutable std::atomic<const box*> made_ = nullptr;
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

}  // namespace ratspline::inline RATSPLINE_ABI::detail
