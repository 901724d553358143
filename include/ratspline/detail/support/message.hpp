// Fills in error messages, without streams, locales or the heap.
#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>
#include <version>
#include <ratspline/detail/support/message_record.hpp>
#include <ratspline/detail/support/number_wrapper.hpp>

// libc++ leaves this undefined. It has no floating-point `to_chars` before macOS 13.3 and iOS 16.3.
// libstdc++'s has tables of over 100 KB.
#if defined(__cpp_lib_to_chars) && !RATSPLINE_FIRMWARE
#include <charconv>
#else
#include <ratspline/detail/support/shortest_decimal.hpp>
#endif

namespace ratspline::inline RATSPLINE_ABI::detail {

using shared_detail::number_kind;
using shared_detail::number_record;

/// It does not return the record, since GCC would print a note on how that is passed.
template <class T>
constexpr void keep_number(number_record& record, const T& value) {
  if constexpr (std::integral<T>) {
    const auto whole = static_cast<std::uint64_t>(+value);
    const bool negative = std::signed_integral<T> && (whole >> 63U) != 0;
    record.whole = negative ? 0 - whole : whole;
    record.kind = negative ? number_kind::negative : number_kind::natural;
  } else if constexpr (std::same_as<T, float>) {
    record.single = value;
    record.kind = number_kind::single;
  } else if constexpr (std::same_as<T, double>) {
    record.twice = value;
    record.kind = number_kind::twice;
  } else if constexpr (std::is_class_v<T>) {
    keep_number(record, static_cast<double>(static_cast<long double>(working_t<T>(value))));
  } else {
    record.extended = static_cast<long double>(value);
    record.kind = number_kind::extended;
  }
}

template <std::floating_point T>
char* print_real(char* first, char* last, T value) {
#if defined(__cpp_lib_to_chars) && !RATSPLINE_FIRMWARE
  return std::to_chars(first, last, value).ptr;
#else
  return print_shortest(first, last, value);
#endif
}

/// `std::to_chars` for integers is inline, and slow to compile.
inline char* print_whole(char* first, const char* last, std::uint64_t whole) {
  std::uint64_t unit = 1;
  while (whole / unit >= 10) unit *= 10;
  for (; unit != 0 && first != last; unit /= 10)
    *first++ = static_cast<char>('0' + (whole / unit % 10));
  return first;
}

/// With the fewest digits that identify the number in its own type.
inline char* print_number(char* first, char* last, const number_record& number) {
  switch (number.kind) {
    case number_kind::negative:
      if (first != last) *first++ = '-';
      [[fallthrough]];
    case number_kind::natural: return print_whole(first, last, number.whole);
    case number_kind::single: return print_real(first, last, number.single);
    case number_kind::twice: return print_real(first, last, number.twice);
    case number_kind::extended: break;
  }
  // Where the two types are alike, one copy of the code serves both.
  using widest = std::conditional_t<sizeof(long double) == sizeof(double), double, long double>;
  return print_real(first, last, static_cast<widest>(number.extended));
}

/// A literal with a `{}` for each of its numbers. Nothing is formatted until it is read.
class message {
 public:
  using text = std::array<char, 512>;

  template <class... Numbers>
  constexpr explicit message(const char* pattern, const Numbers&... numbers)
      : record_{pattern, {}, "", 0} {
    static_assert(sizeof...(Numbers) <= 6, "a message has at most six numbers");
    [[maybe_unused]] number_record* next = record_.numbers.data();
    (keep_number(*next++, numbers), ...);
  }

  /// Puts `place`, a literal with one `{}` for `number`, before the pattern.
  constexpr void locate(const char* place, std::size_t number) {
    record_.place = place;
    record_.place_number = number;
  }

  constexpr const shared_detail::message_record& record() const { return record_; }

  text format() const { return format(record_); }

  RATSPLINE_COLD static text format(const shared_detail::message_record& record) {
    text result{};
    char* out = result.data();
    char* const end = out + result.size() - 1;
    std::size_t used = 0;
    for (const char* part : {"ratspline: ", record.place, record.pattern}) {
      const bool in_place = part == record.place;
      for (; *part != '\0' && out != end; ++part) {
        if (part[0] == '{' && part[1] == '}' && used < record.numbers.size()) {
          out = in_place ? print_whole(out, end, record.place_number)
                         : print_number(out, end, record.numbers[used++]);
          ++part;
        } else {
          *out++ = *part;
        }
      }
    }
    return result;
  }

 private:
  shared_detail::message_record record_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
