// A thermistor's calibration, built by the compiler. It uses no heap and can sit in flash.
#include <cstdio>
#include <ratspline/ratspline.hpp>

namespace rs = ratspline;

constexpr rs::monotone_curve<float, 7> celsius{
    {0.2F, 0.5F, 1.0F, 1.65F, 2.3F, 2.8F, 3.1F},  // volts
    {115, 76, 47, 25, 6, -12, -30},
    {.left = rs::outside::constant, .right = rs::outside::constant}};

static_assert(celsius(1.65F) == 25 && celsius(3.3F) == -30);

int main() {
  for (int reading = 0; reading < 4096; reading += 512) {
    const float volts = 3.3F * static_cast<float>(reading) / 4095;
    std::printf("%4d -> %6.1f C\n", reading, static_cast<double>(celsius(volts)));
  }
}
