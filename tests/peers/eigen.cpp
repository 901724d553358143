// What the tests use of Eigen. peers.cmake skips it if this does not build.
#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

int main() {
  const Eigen::AutoDiffScalar<Eigen::VectorXd> x(1, 1, 0);
  const Eigen::AutoDiffScalar<Eigen::VectorXd> square = x * x;
  return square.derivatives()[0] == 2 ? 0 : 1;
}
