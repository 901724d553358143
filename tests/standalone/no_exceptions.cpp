// Built with -fno-exceptions -fno-rtti. A test also checks that it refers to no allocator.
#include <array>
#include <cmath>
#include <cstring>
#include <ratspline/ratspline.hpp>
#include "expect.hpp"

namespace rs = ratspline;

int main(int argc, char** /*argv*/) {
  const std::array<float, 4> x{0, 1, 2, static_cast<float>(2 + argc)};
  const std::array<float, 4> y{0, 1, 4, 9};
  auto s = rs::attempt<rs::monotone_curve<float, 8>>(x, y);
  expect(s && (*s)(2) == 4 && s->inverse(4) == 2 && std::abs(s->integral(0, 3) - 9) < 0.1F,
         "a curve is built");

  const std::array<float, 4> repeats{0, 1, 1, 2};
  const auto refused = rs::attempt<rs::shape_preserving_curve<float, 4>>(repeats, y);
  expect(!refused && refused.error().cause() == rs::cause::repeated_x, "a problem is returned");
  expect(std::strcmp(refused.error().text().data(),
                     "ratspline: x is repeated: x[2] = 1 equals x[1]; use with_jumps for a jump, "
                     "or tidy to merge the rows") == 0,
         "with its message");
  expect(
      s->try_refit(std::array{1.F, 2.F}).has_value() && !s->try_refit(repeats) && (*s)(1.5F) == 1,
      "and refitted");
}
