// Fills in error messages, without streams, locales or the heap.
#pragma once

#include <cstdint>
#include <type_traits>
#include <version>
#include <ratspline/detail/support/number_wrapper.hpp>

// libc++ leaves this undefined. It has no floating-point `to_chars` before macOS 13.3 and iOS 16.3.
#ifdef __cpp_lib_to_chars
#include <charconv>
#else
#include <ratspline/detail/support/shortest_decimal.hpp>
#endif

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A number that prints with the fewest digits that identify it in its own type.
class shown {
 public:
  shown() = default;

  template <class T>
  constexpr explicit shown(const T& value) {
    if constexpr (std::integral<T>) {
      whole_ = static_cast<std::uint64_t>(+value);
      kind_ = std::signed_integral<T> && (whole_ >> 63U) != 0 ? kind::negative : kind::natural;
      if (kind_ == kind::negative) whole_ = 0 - whole_;
    } else {
      if (std::same_as<T, float>) kind_ = kind::single;
      if (std::same_as<T, double>) kind_ = kind::twice;
      if constexpr (std::is_class_v<T>) kind_ = kind::twice;
      real_ = static_cast<long double>(working_t<T>(value));
    }
  }

  char* print(char* first, char* last) const {
    switch (kind_) {
      case kind::negative:
        if (first != last) *first++ = '-';
        [[fallthrough]];
      case kind::natural: return digits(first, last, whole_);
      case kind::single: return shortest(first, last, static_cast<float>(real_));
      case kind::twice: return shortest(first, last, static_cast<double>(real_));
      case kind::extended: break;
    }
    return shortest(first, last, real_);
  }

 private:
  enum class kind : std::uint8_t { negative, natural, single, twice, extended };

  template <class T>
  static char* shortest(char* first, char* last, T value) {
#ifdef __cpp_lib_to_chars
    return std::to_chars(first, last, value).ptr;
#else
    return print_shortest(first, last, value);
#endif
  }

  /// `std::to_chars` for integers is inline, and slow to compile.
  static char* digits(char* first, const char* last, std::uint64_t whole) {
    std::uint64_t unit = 1;
    while (whole / unit >= 10) unit *= 10;
    for (; unit != 0 && first != last; unit /= 10)
      *first++ = static_cast<char>('0' + (whole / unit % 10));
    return first;
  }

  long double real_ = 0;
  std::uint64_t whole_ = 0;
  kind kind_ = kind::extended;
};

/// A literal with a `{}` for each of its numbers. Nothing is formatted until it is read.
class message {
 public:
  using text = std::array<char, 512>;

  template <class... Numbers>
  constexpr explicit message(const char* pattern, const Numbers&... numbers)
      : pattern_(pattern), numbers_{shown(numbers)...} {}

  /// Puts `place`, a literal with one `{}` for `number`, before the pattern.
  constexpr void locate(const char* place, std::size_t number) {
    place_ = place;
    place_number_ = number;
  }

  RATSPLINE_COLD text format() const {
    text result{};
    char* out = result.data();
    char* const end = out + result.size() - 1;
    std::size_t used = 0;
    for (const char* part : {"ratspline: ", place_, pattern_}) {
      const bool in_place = part == place_;
      for (; *part != '\0' && out != end; ++part) {
        if (part[0] == '{' && part[1] == '}' && used < numbers_.size()) {
          out = (in_place ? shown(place_number_) : numbers_[used++]).print(out, end);
          ++part;
        } else {
          *out++ = *part;
        }
      }
    }
    return result;
  }

 private:
  const char* place_ = "";
  std::size_t place_number_ = 0;
  const char* pattern_;
  std::array<shown, 6> numbers_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
