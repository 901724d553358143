// Builds the curve that the options ask for. Only this part of the program uses the library.
#pragma once

#include <functional>
#include "arguments.hpp"
#include "reader.hpp"

namespace resample {

using function = std::function<double(double)>;

/// Throws `bad_usage` if there is none of the name given.
void check_preset(const arguments& given);

/// Throws `unreadable`, with the line at fault.
function curve_for(const table& data, const arguments& given);

}  // namespace resample
