// Chooses the columns of x and y.
#pragma once

#include <array>
#include <cstddef>
#include "first_row.hpp"
#include "header.hpp"
#include "hints.hpp"
#include "layout.hpp"

namespace resample {

/// The number of columns at the left that are row names, as long as `needed` others remain.
std::size_t row_name_columns(const header& names, std::size_t needed);

/// Whether this column holds a date, and the next its time.
bool date_has_clock(const row_format& format, const record& typical, std::size_t column);

column_pair chosen_columns(const header& names, const std::array<column_choice, 2>& chosen);

/// The two columns that hold values. Throws if there are more.
column_pair detected_columns(const row_format& format, records data, const record& typical);

/// The column of x in a list that goes with `table`.
std::size_t listed_column(const row_format& format, records data, const record& typical,
                          const row_format& table);

}  // namespace resample
