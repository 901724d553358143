// Prints the bits of many results, for firmware.sh to compare between the host and the device. The
// two differ in their lookup, their remainders and their printing of numbers.
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <ratspline/ratspline.hpp>
#include "../standalone/expect.hpp"
#include "firmware_table.hpp"

void handle_fatal_errors();  // NOLINT(misc-use-internal-linkage): firmware_handler.cpp has it

namespace {

namespace rs = ratspline;
using curve = rs::monotone_curve<float, 16>;

void print(float value) {
  std::printf("%08lx\n", static_cast<unsigned long>(std::bit_cast<std::uint32_t>(value)));
}

/// At knots, between them, and beyond both ends.
template <class Curve>
void print_values(const Curve& s) {
  auto cursor = s.cursor();
  for (int k = 0; k <= 816; ++k) {
    const float query = static_cast<float>(k) / 8;
    print(static_cast<float>(s(query)));
    print(static_cast<float>(cursor.derivative(query)));
  }
  expect(std::isnan(s(NAN)), "NaN gives NaN");
}

template <class Curve, class X, class Y>
void print_refusal(const X& x, const Y& y) {
  const auto refused = rs::attempt<Curve>(x, y);
  expect(!refused, "a bad table is refused");
  std::puts(refused.error().text().data());
}

}  // namespace

/// It ends in a bad query; with one argument, in a bad refit; and with two, with no handler.
int main(int argc, char** /*argv*/) {
  static constexpr curve constant{counts<float>, kelvin, level_ends};
  print_values(constant);
  print_values(rs::positive_curve<float, 16>{counts<int>, kelvin, level_ends});

  curve s{counts<float>, kelvin, level_ends};
  print_values(s);
  for (int degrees = 260; degrees < 439; ++degrees) print(s.inverse(static_cast<float>(degrees)));

  std::array<float, 16> y = counts<float>;
  for (float& value : y) value = std::sqrt(value);
  s.refit(y);
  print_values(s);
  for (int root = 2; root <= 10; ++root) {
    const auto exact = static_cast<float>(root);
    expect(std::abs(s(exact * exact) - exact) < 1e-3F, "a square root is followed");
  }
  expect(std::abs(s.integral(4, 100) - (1984.F / 3)) < 0.02F, "and integrated");

  const rs::options repeating{rs::outside::periodic, rs::outside::periodic};
  const curve wave{{0.25F, 1.F, 2.F, 3.3F}, {1.F, 4.F, 2.F, 1.F}, repeating};
  float far = 1;
  for (int k = 0; k < 160; ++k, far *= -1.7F) print(wave(far));

  print_refusal<curve>(std::array{0.F, 0.1F, 0.1F}, std::array{1.F, 2.F, 3.F});
  print_refusal<curve>(std::array{0.F, 1e-42F}, std::array{-1.F, 3e30F});
  print_refusal<curve>(std::array{0.F, 1.F}, std::array{1.F, -INFINITY});
  print_refusal<curve>(std::array{-16777217, -16777200}, std::array{1.F, 2.F});
  print_refusal<curve>(std::array{1.0, 1.0000000001}, std::array{1.F, 2.F});

  if (argc < 3) handle_fatal_errors();
  y[5] = NAN;
  if (argc == 2) s.refit(y);
  curve{counts<float>, kelvin}(101.5F);
  return EXIT_FAILURE;
}
