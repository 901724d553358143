// With second.cpp, two files that instantiate the same templates. They may have different flags.
#include <cmath>
#include <ratspline/ratspline.hpp>
#include "work.hpp"

int main(int argc, char** /*argv*/) {
  bool sound = std::abs(work() - 5) < 1e-9;
  if (argc == 1)
    sound = sound && in_second_file() == work();  // any argument: its flags are too strong
  try {
    ratspline::monotone({0, 0}, {1, 2});
    return 1;
  } catch (const ratspline::invalid_data& error) {
    return sound && error.index() == 1 ? 0 : 1;
  }
}
