// Finds what separates the cells.
#pragma once

#include <string_view>

namespace resample {

/// The separator in the first line that holds only numbers; failing that, the one that sets two
/// values apart in the most lines. A space stands for any run of blanks.
char detect_delimiter(std::string_view text);

}  // namespace resample
