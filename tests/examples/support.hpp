// What the tests of the resample example share.
#pragma once

#include <string>
#include <vector>
#include "../../examples/resample/arguments.hpp"
#include "../../examples/resample/reader.hpp"

namespace resample_tests {

using resample::read_table;
using words = std::vector<std::string>;

template <class Error, class Work>
std::string message_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

inline resample::hints hints_from(const words& options) {
  return resample::parse_arguments(options).reading;
}

inline std::string refusal(const std::string& text, const words& options = {}) {
  return message_of<resample::unreadable>([&] { read_table(text, hints_from(options)); });
}

inline std::string misuse(const words& options) {
  return message_of<resample::bad_usage>([&] { hints_from(options); });
}

}  // namespace resample_tests
