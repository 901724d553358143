// The programs that firmware.sh measures. Its macros choose among them.
#include <cstdint>
#include <ratspline/ratspline.hpp>
#include "firmware_table.hpp"

#ifndef CURVE
#define CURVE monotone_curve
#endif
#ifndef KNOT
#define KNOT float
#endif

namespace rs = ratspline;
using curve = rs::CURVE<float, 16>;

namespace {

// These stand for a device's registers, so that the compiler can work nothing out beforehand.
volatile float input;
volatile float output;
volatile char serial;

void on_fatal([[maybe_unused]] const rs::fatal_error& error) {
#ifdef MESSAGES
  for (const char letter : error.text()) serial = letter;
#else
  serial = static_cast<char>(error.index());
#endif
}

}  // namespace

int main() {
  rs::set_fatal_handler(on_fatal);
#ifdef CONSTANT
  static constexpr curve s{counts<KNOT>, kelvin, level_ends};
#else
  std::array<KNOT, 16> x = counts<KNOT>;
  std::array<float, 16> y = kelvin;
  x[3] = static_cast<KNOT>(input);
  curve s{x, y, level_ends};
  output = s(input);
  y[3] = input;
  s.refit(y);
#ifdef CALCULUS
  output = s.derivative(input) + s.inverse(input) + s.integral(0, input);
  s.evaluate(y, y);
#endif
#endif
  output = s(input);
}
