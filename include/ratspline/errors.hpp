// A problem with the input as a value, and how it becomes an exception.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/support/message.hpp>
#include <ratspline/exceptions.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// A cause, where it was found, and the values involved. Policies return one to refuse a table.
class problem {
 public:
  /// `pattern` is a string literal with a `{}` for each of up to six numbers.
  template <class... Numbers>
  constexpr problem(ratspline::cause why, std::size_t index, const char* pattern,
                    const Numbers&... numbers)
      : message_(pattern, numbers...), index_(index), cause_(why) {}

  constexpr ratspline::cause cause() const noexcept { return cause_; }

  /// The offending element, counted in the order given. For a wrong length it is the first index
  /// that one side lacks, and for a lone parameter it is 0.
  constexpr std::size_t index() const noexcept { return index_; }

  std::string message() const { return text().data(); }

  /// The message as a null-terminated array, for programs without a heap.
  detail::message::text text() const { return message_.format(); }

  /// The same problem, said to lie in one of several parts: `within("axis {}: ", 1)`.
  constexpr problem within(const char* place, std::size_t number) const {
    problem result = *this;
    result.message_.locate(place, number);
    return result;
  }

 private:
  detail::message message_;
  std::size_t index_;
  ratspline::cause cause_;
};

namespace detail {

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)

[[noreturn]] RATSPLINE_COLD inline void refuse(const problem& found) {
  throw invalid_data(found.text().data(), found.cause(), found.index());
}

[[noreturn]] RATSPLINE_COLD inline void refuse_query(const message& why) {
  throw out_of_domain(why.format().data());
}

#else

[[noreturn]] RATSPLINE_COLD inline void stop(const message::text& why) {
  std::fputs(why.data(), stderr);
  std::fputc('\n', stderr);
  std::abort();
}

[[noreturn]] inline void refuse(const problem& found) { stop(found.text()); }
[[noreturn]] inline void refuse_query(const message& why) { stop(why.format()); }

#endif

/// For a policy's free parameter. The pattern takes the least value, then the one given.
constexpr std::optional<problem> check_at_least(double value, double least, const char* pattern) {
  if (is_number(value) && least <= value && is_finite(value)) return {};
  return problem(cause::bad_parameter, 0, pattern, least, value);
}

constexpr void require(const std::optional<problem>& found) {
  if (found) refuse(*found);
}

}  // namespace detail
}  // namespace ratspline::inline RATSPLINE_ABI
