// What a cell holds, and what to say if that will not do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace resample {

/// `missing` is a mark such as NA. `garbled` starts like a number or a date, and is neither.
enum class content : std::uint8_t { empty, missing, number, date, clock, garbled, text };

content content_of(std::string_view cell);

bool is_missing(std::string_view cell);  // or empty

bool is_value(std::string_view cell);  // a number or a time

bool starts_like_number(std::string_view cell);

/// Such as 01/02/2024.
bool is_ambiguous_date(std::string_view cell);

/// In quotes, cut short, and safe to print.
std::string shown(std::string_view cell);

/// For a cell that should be a number, or a time, and is not.
std::string complaint_about(std::string_view cell);

std::string too_many_values(std::size_t count);

}  // namespace resample
