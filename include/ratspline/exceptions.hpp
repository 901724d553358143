// The exceptions. They are the same types whatever a source file's compiler flags.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <ratspline/detail/support/config.hpp>

namespace ratspline::inline v1 {

/// Why a table or a parameter cannot be used.
enum class cause : std::uint8_t {
  unequal_lengths,
  too_few_points,
  too_many_points,
  not_finite,
  repeated_x,
  unordered_x,
  merged_x,
  overflow,
  wrong_shape,
  slope_breaks_shape,
  bad_parameter,
  overlapping_ranges,
  not_periodic,
  singular,
  not_converged,
};

/// The table or a parameter cannot be used.
class invalid_data : public std::invalid_argument {
 public:
  RATSPLINE_INLINE invalid_data(const char* message, ratspline::cause why, std::size_t index)
      : std::invalid_argument(message), index_(index), cause_(why) {}

  /// As for `problem`.
  ratspline::cause cause() const noexcept { return cause_; }
  std::size_t index() const noexcept { return index_; }

 private:
  std::size_t index_;
  ratspline::cause cause_;
};

/// A query lies outside the table, on a side whose mode is `outside::error`.
class out_of_domain : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

}  // namespace ratspline::inline v1
