// The storage of a curve.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
#include <vector>

#if defined(__linux__) && __has_include(<sys/mman.h>) && !defined(RATSPLINE_NO_HUGE_PAGES)
#include <sys/mman.h>
#define RATSPLINE_HUGE_PAGES
#endif

namespace ratspline::inline v1::detail {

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

template <class T>
using buffer = std::vector<T, table_allocator<T>>;

}  // namespace ratspline::inline v1::detail
