// An error as plain data. Files with different compiler flags share these, so they hold no code.
#pragma once

#include <cstdint>
#include <ratspline/detail/support/config.hpp>

// Not `detail`, which would be ambiguous beside that of the other inline namespace.
namespace ratspline::inline v1::shared_detail {

enum class number_kind : std::uint8_t { natural, negative, single, twice, extended };

/// A number in its own type, so that keeping it needs no conversion.
struct number_record {
  union {
    std::uint64_t whole;  ///< the magnitude
    float single;
    double twice;
    long double extended;
  };
  number_kind kind;
};

struct message_record {
  const char* pattern;
  std::array<number_record, 6> numbers;
  const char* place;  ///< goes before the pattern, and has one `{}` for `place_number`
  std::size_t place_number;
};

}  // namespace ratspline::inline v1::shared_detail
