// The handler of firmware_values.cpp.
#include <cstdio>
#include <cstdlib>
#include <ratspline/errors.hpp>

void handle_fatal_errors() {  // NOLINT(misc-use-internal-linkage): the other file calls it
  ratspline::set_fatal_handler([](const ratspline::fatal_error& error) {
    std::printf("handled: %s, index %d, %s\n", error.cause() ? "a cause" : "no cause",
                static_cast<int>(error.index()), error.text().data());
    std::exit(EXIT_SUCCESS);
  });
}
