// Inverts an equation of state. A flow solver knows a cell's density and energy, and needs its
// temperature and pressure, but the table is laid out by density and temperature.
//
// The gas is a toy hydrogen that ionises. Its energy rises by a steep step, across which a bicubic
// would overshoot and give one energy several temperatures.
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <vector>
#include <ratspline/ratspline.hpp>

namespace rs = ratspline;

namespace {

constexpr double gas_constant = 8254;   // J / (kg K)
constexpr double ionisation = 157'800;  // K

/// Saha's equation.
double ionised(double density, double temperature) {
  const double ratio =
      4.0e-6 * std::pow(temperature, 1.5) / density * std::exp(-ionisation / temperature);
  return 2 / (1 + std::sqrt(1 + (4 / ratio)));
}

double energy(double density, double temperature) {
  const double part = ionised(density, temperature);
  return gas_constant * ((1.5 * (1 + part) * temperature) + (part * ionisation));
}

double pressure(double density, double temperature) {
  return gas_constant * (1 + ionised(density, temperature)) * density * temperature;
}

}  // namespace

int main() {
  // An axis that spans decades is best given as its logarithm.
  const std::vector<double> log_densities{-8, -7, -6, -5, -4, -3};
  const std::vector<double> temperatures{4e3,  5e3,  6e3,  7e3,  8e3,  9e3,  10e3,
                                         11e3, 12e3, 14e3, 16e3, 20e3, 25e3, 30e3};
  const auto tabulated = [&](double (*law)(double, double)) {
    return rs::monotone_grid(
        rs::axes(log_densities, temperatures), [&](std::size_t i, std::size_t j) {
          return std::log(law(std::pow(10, log_densities[i]), temperatures[j]));
        });
  };
  const rs::monotone_surface<> log_energy = tabulated(energy);
  const rs::monotone_surface<> log_pressure = tabulated(pressure);

  std::puts("  density     energy   temperature (true)   pressure (true)   heat capacity");
  bool close = true;
  for (const double density : {3e-8, 5e-6, 2e-4}) {
    for (const double truth : {5500.0, 8500.0, 13000.0, 27000.0}) {
      const double at = std::log10(density);
      const double known = energy(density, truth);
      const double temperature = log_energy.inverse<1>(std::log(known), at);
      std::printf("%9.1e %10.3e %10.0f (%5.0f) %9.3g (%7.3g) %12.3g\n", density, known, temperature,
                  truth, std::exp(log_pressure(at, temperature)), pressure(density, truth),
                  known * log_energy.gradient(at, temperature)[1]);
      close = close && std::abs(temperature - truth) < truth / 50;
    }
  }
  return close ? 0 : 1;
}
