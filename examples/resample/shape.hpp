// The value of --fit.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include "text.hpp"

namespace resample {

struct shape {
  bool rising = false;
  bool falling = false;
  bool convex = false;
  bool concave = false;
};

/// A direction, a bend, or one of each with a comma between; or "any".
inline std::optional<shape> parse_shape(std::string_view text) {
  if (text == "any") return shape{};
  const std::size_t comma = text.find(',');
  const auto has = [&](std::string_view word) {
    return trimmed(text.substr(0, comma)) == word || trimmed(text.substr(comma + 1)) == word;
  };
  const shape found{has("rising"), has("falling"), has("convex"), has("concave")};
  const bool has_trend = found.rising || found.falling;
  const bool has_bend = found.convex || found.concave;
  if (comma == std::string_view::npos ? has_trend || has_bend : has_trend && has_bend) return found;
  return {};
}

}  // namespace resample
