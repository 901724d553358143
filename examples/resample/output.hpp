// Writes the curve, as CSV or as a plot.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include "arguments.hpp"
#include "curves.hpp"
#include "positions.hpp"
#include "reader.hpp"

namespace resample {

/// Hands the text to `put`, a block at a time.
void write_csv(const table& data, const function& curve, const positions& where,
               const std::function<void(std::string_view)>& put);

std::string plotted(const table& data, function curve, const positions& where,
                    const arguments& given);

}  // namespace resample
