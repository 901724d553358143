// Fills in error messages, without streams, locales or the heap.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <ratspline/detail/config.hpp>
#include <ratspline/detail/eager.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A number that prints with the fewest digits that identify it in its own type.
class shown {
 public:
  shown() = default;

  template <class T>
  constexpr explicit shown(const T& value) {
    if constexpr (std::integral<T>) {
      kind_ = std::signed_integral<T> ? kind::integer : kind::natural;
      whole_ = static_cast<std::uint64_t>(value);
    } else {
      if (std::same_as<T, float>) kind_ = kind::single;
      if (std::same_as<T, double>) kind_ = kind::twice;
      if constexpr (std::is_class_v<T>) kind_ = kind::twice;
      real_ = static_cast<long double>(working_t<T>(value));
    }
  }

  char* print(char* first, char* last) const {
    switch (kind_) {
      case kind::integer: return std::to_chars(first, last, static_cast<std::int64_t>(whole_)).ptr;
      case kind::natural: return std::to_chars(first, last, whole_).ptr;
      case kind::single: return std::to_chars(first, last, static_cast<float>(real_)).ptr;
      case kind::twice: return std::to_chars(first, last, static_cast<double>(real_)).ptr;
      case kind::extended: break;
    }
    return std::to_chars(first, last, real_).ptr;
  }

 private:
  enum class kind : std::uint8_t { integer, natural, single, twice, extended };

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

  RATSPLINE_COLD text format() const {
    text result{};
    char* out = result.data();
    char* const end = out + result.size() - 1;
    std::size_t used = 0;
    for (const char* part : {"ratspline: ", pattern_}) {
      for (; *part != '\0' && out != end; ++part) {
        if (part[0] == '{' && part[1] == '}' && used < numbers_.size()) {
          out = numbers_[used++].print(out, end);
          ++part;
        } else {
          *out++ = *part;
        }
      }
    }
    return result;
  }

 private:
  const char* pattern_;
  std::array<shown, 6> numbers_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
