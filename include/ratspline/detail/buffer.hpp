// The storage of a curve.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <type_traits>
#include <vector>
#include <ratspline/detail/config.hpp>

#if defined(__linux__) && __has_include(<sys/mman.h>) && !defined(RATSPLINE_NO_HUGE_PAGES)
#include <sys/mman.h>
#define RATSPLINE_HUGE_PAGES
#endif

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Only a hint. With small pages, page faults dominate the building of a large table, and address
/// translation its lookups.
inline void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(RATSPLINE_HUGE_PAGES) && defined(MADV_HUGEPAGE)
  ::madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

/// Aligns for speed, and leaves numbers uninitialised: filling would touch each page twice.
template <class T>
struct table_allocator {
  using value_type = T;

  table_allocator() = default;
  template <class U>
  constexpr explicit table_allocator(const table_allocator<U>& /*other*/) noexcept {}

  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (alignment(bytes) == 0) return static_cast<T*>(::operator new(bytes));
    void* const items = ::operator new(bytes, std::align_val_t{alignment(bytes)});
    if (alignment(bytes) == huge_page) ask_for_huge_pages(items, bytes - (bytes % huge_page));
    return static_cast<T*>(items);
  }

  void deallocate(T* items, std::size_t count) noexcept {
    const std::size_t aligned = alignment(count * sizeof(T));
    if (aligned == 0) {
      ::operator delete(items);
    } else {
      ::operator delete(items, std::align_val_t{aligned});
    }
  }

  template <class U>
  void construct(U* place) noexcept(std::is_nothrow_default_constructible_v<U>) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(table_allocator, table_allocator) noexcept = default;

 private:
  static constexpr std::size_t cache_line = 64;
  static constexpr std::size_t huge_page = std::size_t{2} << 20U;

  /// Zero for the default. Aligned allocation is slow, so small tables do without.
  static constexpr std::size_t alignment(std::size_t bytes) {
#ifdef RATSPLINE_HUGE_PAGES
    if (bytes >= 2 * huge_page) return huge_page;
#endif
    return bytes >= 4096 || alignof(T) > __STDCPP_DEFAULT_NEW_ALIGNMENT__ ? cache_line : 0;
  }
};

/// The part of a vector's interface that a curve needs, with no heap.
template <class T, std::size_t Capacity>
class inline_buffer {
 public:
  constexpr void resize(std::size_t size) { size_ = size; }
  constexpr std::size_t size() const { return size_; }
  constexpr T* data() { return items_.data(); }
  constexpr const T* data() const { return items_.data(); }
  constexpr T* begin() { return data(); }
  constexpr T* end() { return data() + size_; }
  constexpr const T* begin() const { return data(); }
  constexpr const T* end() const { return data() + size_; }
  constexpr T& operator[](std::size_t i) { return items_[i]; }
  constexpr const T& operator[](std::size_t i) const { return items_[i]; }
  constexpr void push_back(const T& item) { items_[size_++] = item; }
  constexpr bool empty() const { return size_ == 0; }

 private:
  std::array<T, Capacity> items_{};
  std::size_t size_ = 0;
};

/// The capacity of a curve that keeps its data on the heap.
inline constexpr std::size_t on_heap = std::dynamic_extent;

/// On the heap, or with room for `Factor * Knots + Extra` items in place.
template <class T, std::size_t Knots = on_heap, std::size_t Factor = 1, std::size_t Extra = 0>
using buffer = std::conditional_t<Knots == on_heap, std::vector<T, table_allocator<T>>,
                                  inline_buffer<T, Knots == on_heap ? 1 : (Factor* Knots) + Extra>>;

}  // namespace ratspline::inline RATSPLINE_ABI::detail
