// Memory for large arrays on Linux. With small pages, page faults dominate the building of a large
// table, and address translation its lookups.
//
// A hint to use huge pages stays with the addresses until they are unmapped, and no call takes it
// back. So it is given only for mappings of our own, and never for the program's heap.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <new>
#include <ratspline/detail/support/config.hpp>

#if defined(__linux__) && __has_include(<sys/mman.h>) && !defined(RATSPLINE_NO_HUGE_PAGES)
#include <sys/mman.h>
#if defined(MADV_HUGEPAGE) && defined(MAP_ANONYMOUS)
#define RATSPLINE_HUGE_PAGES
#endif
#endif

#ifdef RATSPLINE_HUGE_PAGES
namespace ratspline::inline RATSPLINE_ABI::detail {

inline constexpr std::size_t huge_page = std::size_t{2} << 20U;

constexpr std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

/// Fails as `operator new` does.
inline char* map_memory(std::size_t bytes) {
  for (;;) {
    void* const start =
        ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start != MAP_FAILED) return static_cast<char*>(start);
    const std::new_handler make_room = std::get_new_handler();
#ifdef __cpp_exceptions
    if (make_room == nullptr) throw std::bad_alloc();
#else
    if (make_room == nullptr) std::abort();
#endif
    make_room();
  }
}

RATSPLINE_NOINLINE inline void* map_huge_pages(std::size_t bytes) {
  // Map one huge page too many, and keep the part that starts on a boundary.
  const std::size_t kept = whole_huge_pages(bytes);
  char* const mapped = map_memory(kept + huge_page);
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t before = (huge_page - (address % huge_page)) % huge_page;
  char* const start = mapped + before;
  if (before != 0) ::munmap(mapped, before);
  ::munmap(start + kept, huge_page - before);
  // A last page that is only partly used would waste memory if it were huge.
  ::madvise(start, bytes - (bytes % huge_page), MADV_HUGEPAGE);
  return start;
}

inline void unmap_huge_pages(void* start, std::size_t bytes) noexcept {
  ::munmap(start, whole_huge_pages(bytes));
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
#endif
