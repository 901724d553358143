// What can go wrong: the command line, or the input.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace resample {

class bad_usage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  unreadable(std::size_t line, const std::string& cause)
      : std::runtime_error("line " + std::to_string(line) + ": " + cause) {}
};

}  // namespace resample
