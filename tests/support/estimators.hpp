// Every local slope policy, for tests that hold for all of them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include <ratspline/ratspline.hpp>

namespace support {

/// A policy chosen at run time, so that a test compiles once for all of them.
template <class T>
struct estimator {
  std::string name;
  std::function<void(const ratspline::table_view<T>&, std::span<T>)> policy;
};

template <class T>
std::vector<estimator<T>> estimators() {
  namespace slopes = ratspline::slopes;
  return {{"blended", slopes::blended{}},
          {"quartic_blended", slopes::quartic_blended{}},
          {"arithmetic<2>", slopes::arithmetic<2>{}},
          {"arithmetic<3>", slopes::arithmetic<3>{}},
          {"arithmetic<4>", slopes::arithmetic<4>{}},
          {"geometric<2>", slopes::geometric<2>{}},
          {"geometric<3>", slopes::geometric<3>{}},
          {"geometric<4>", slopes::geometric<4>{}},
          {"harmonic<2>", slopes::harmonic<2>{}},
          {"harmonic<3>", slopes::harmonic<3>{}},
          {"harmonic<4>", slopes::harmonic<4>{}}};
}

}  // namespace support
