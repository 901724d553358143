// The population of the USA between censuses, in millions.
// The table is Burden, Faires and Reynolds's (1978), as given by Delbourgo (1984), section 1.2.
#include <cstdio>
#include <ratspline/ratspline.hpp>

int main() {
  const auto population = ratspline::monotone(
      {1920, 1930, 1940, 1950, 1960, 1970}, {105.711, 123.203, 131.669, 150.697, 179.323, 203.212});

  std::puts("year  millions  growth a year");
  for (int year = 1920; year <= 1970; year += 5) {
    std::printf("%d  %8.3f  %13.3f\n", year, population(year), population.derivative(year));
  }
}
