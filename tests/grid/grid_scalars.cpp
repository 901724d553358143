// Grids with dual numbers, and from Eigen's matrices.
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>
#include <ratspline/grid/presets.hpp>
#include "../support/checks.hpp"
#include "../support/grids.hpp"

#ifdef RATSPLINE_HAVE_EIGEN
#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

namespace grid_scalars_tests {

namespace rs = ratspline;
using namespace support;
using dual = Eigen::AutoDiffScalar<Eigen::Vector2d>;

TEST_CASE("an Eigen matrix is read by index, in either storage order") {
  const std::vector<double> x{0, 1, 3};
  const std::vector<double> z{1, 2, 4, 5, 0, 7, 7, 8, 3, 3, 9, 6};
  const Eigen::Vector4d y(1, 2, 4, 9);
  const Eigen::Matrix<double, -1, -1, Eigen::RowMajor> by_rows =
      Eigen::Map<const Eigen::Matrix<double, 3, 4, Eigen::RowMajor>>(z.data());
  const Eigen::MatrixXd by_columns = by_rows;
  const Eigen::VectorXd flat = Eigen::Map<const Eigen::VectorXd>(z.data(), 12);
  const double expected = rs::monotone_grid(rs::axes(x, y), z)(0.4, 6.5);
  CHECK(rs::monotone_grid(rs::axes(x, y), by_rows)(0.4, 6.5) == expected);
  CHECK(rs::monotone_grid(rs::axes(x, y), by_columns)(0.4, 6.5) == expected);
  CHECK(rs::monotone_grid(rs::axes(x, y), 2 * by_columns)(0.4, 6.5) == 2 * expected);
  CHECK(rs::monotone_grid(rs::axes(x, y), flat)(0.4, 6.5) == expected);
  check_refusal([&] { rs::monotone_grid(rs::axes(y, x), by_columns); }, rs::cause::unequal_lengths,
                3, "index 0 of z takes 3 values, but axis 0 has 4 points");
}

TEST_CASE("a grid's gradient is what dual numbers give, at nodes and outside too") {
  for (std::uint64_t seed = 0; seed < seeds(10); ++seed) {
    dice roll(seed);
    const grid_table<2> data = random_grid<2>(roll, textures[seed % textures.size()], 6);
    const rs::options sides{rs::outside::constant, rs::outside::linear};
    const auto g = rs::monotone_grid(data.axes(), data.z, sides);
    const rs::monotone_surface<dual> in_duals(data.axes(), data.z, sides);
    for (const auto& cell : data.cells()) {
      auto [a, b] = data.inside(cell, roll);
      if (roll.one_in(4)) (roll.one_in(2) ? a : b) += roll.uniform(-20, 20);
      const auto gradient = g.gradient(a, b);
      for (const dual& found :
           {g(dual(a, 2, 0), dual(b, 2, 1)), in_duals(dual(a, 2, 0), dual(b, 2, 1))}) {
        INSIST(std::abs(found.value() - g(a, b)) < 1e-10 &&
                   std::abs(found.derivatives()[0] - gradient[0]) < 1e-9 &&
                   std::abs(found.derivatives()[1] - gradient[1]) < 1e-9,
               seed, a, b);
      }
      INSIST(g(a, dual(b, 2, 1)).value() == g(a, b), seed, a, b);
    }
  }
  SUCCEED();
}

TEST_CASE("a grid's sensitivities to its values are those of finite differences") {
  const auto f = [](double x, double y) { return std::exp(x + (x * y)) + y; };
  const auto data = sampled_grid<2>({uneven_knots(6, 0, 1), even_knots(7, 0, 1)}, f);
  const auto results = [&](const auto& z) {
    const auto g = rs::monotone_grid(data.axes(), z);
    return std::array{g(0.45, 0.4), g.integral({0.1, 0.2}, {0.7, 0.9}),
                      g.template inverse<0>(2.3, 0.4)};
  };
  const std::size_t moved = data.place({2, 3});
  std::vector<dual> z(data.z.begin(), data.z.end());
  z[moved].derivatives()[0] = 1;
  std::vector<double> more = data.z;
  std::vector<double> less = data.z;
  more[moved] += 1e-7;
  less[moved] -= 1e-7;
  for (std::size_t k = 0; k < 3; ++k) {
    const double expected = (results(more)[k] - results(less)[k]) / 2e-7;
    CHECK(
        (std::abs(expected) > 1e-3 && std::abs(results(z)[k].derivatives()[0] - expected) < 1e-6));
  }

  // On a plateau they are one-sided, but they are numbers.
  for (dual& value : z) value.value() = std::floor(value.value() / 2);
  const auto stepped = rs::positive_grid(data.axes(), z);
  for (const auto& at : data.nodes())
    CHECK(stepped(0.9 * data.where(at)[0], data.where(at)[1]).derivatives().allFinite());
}

}  // namespace grid_scalars_tests

#endif
