// The tables of Delbourgo (1984), section 1.2, and Shrivastava and Joseph (2000), section 5.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

namespace papers {

struct table {
  std::string name;
  std::vector<double> x;
  std::vector<double> y;
};

/// M1 to M5.
inline std::vector<table> monotone_tables() {
  return {
      {"Akima (1970)",
       {0, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15},
       {10, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85}},
      {"Burden, Faires and Reynolds (1978)",
       {1920, 1930, 1940, 1950, 1960, 1970},
       {105.711, 123.203, 131.669, 150.697, 179.323, 203.212}},
      {"Pruess (1979)",
       {22, 22.5, 22.6, 22.7, 22.8, 22.9, 23, 23.1, 23.2, 23.3, 23.4, 23.5, 24},
       {523, 543, 550, 557, 565, 575, 590, 620, 860, 915, 944, 958, 986}},
      {"Fritsch and Carlson (1980)",
       {7.99, 8.09, 8.19, 8.7, 9.2, 10, 12, 15, 20},
       {0, .0000276429, .0437498, .169133, .469428, .943740, .998636, .999919, .99999}},
      {"The normal distribution",
       {-4, -3, -2, -1, 0, 1, 2, 3, 4},
       {.00003, .00135, .0228, .1587, .5, .8413, .9772, .99865, .99997}},
  };
}

/// MC1.
inline table inverse_square() {
  table data{"McAllister, Passow and Roulier (1977)", {-2, -1, -0.3, -0.2}, {}};
  for (const double x : data.x) data.y.push_back(1 / (x * x));
  return data;
}

/// Points 15 degrees apart on the unit circle about (0, 1), from `first` steps past its bottom to
/// its side: MC3 for 0, and C1 for -6.
inline table circle(int first) {
  table data{first == 0 ? "A quarter circle" : "A half circle", {}, {}};
  for (int k = first; k <= 6; ++k) {
    data.x.push_back(std::sin(k * std::numbers::pi / 12));
    data.y.push_back(1 - std::cos(k * std::numbers::pi / 12));
  }
  return data;
}

inline std::vector<std::array<double, 2>> letter_s() {
  return {{122, 128}, {122, 156}, {150, 184}, {178, 184}, {206, 156}, {206, 128}, {178, 100},
          {150, 100}, {122, 72},  {122, 44},  {150, 16},  {178, 16},  {206, 44},  {206, 72}};
}

}  // namespace papers
