// A cam's lift, in millimetres by degree. Its acceleration must not jump, even between turns.
#include <cstdio>
#include <ratspline/ratspline.hpp>

int main() {
  namespace rs = ratspline;
  const auto lift = rs::smooth_c2({0, 45, 90, 135, 170, 220, 270, 320, 360},
                                  {1, 1.8, 5.5, 9.2, 10, 7.5, 3.4, 1.3, 1},
                                  {.left = rs::outside::periodic, .right = rs::outside::periodic});

  std::puts("angle    lift  acceleration");
  for (int angle = 0; angle <= 420; angle += 30) {
    std::printf("%5d  %6.3f  %12.6f\n", angle, lift(angle), lift.second_derivative(angle));
  }
  const auto [angle, height] = lift.maximum();
  std::printf("the peak is %.3f mm, at %.1f degrees\n", height, angle);
  return lift.curvature_jumps().empty() ? 0 : 1;
}
