// Compiles as it stands. With MISS defined as 1, 2 or 3 it must fail, and name the remedy.
#include <array>
#include <optional>
#include <ratspline/ratspline.hpp>

namespace rs = ratspline;

namespace {

struct checking : rs::shape::monotone {
#if defined(MISS) && MISS == 1
  std::optional<rs::problem> check(const rs::table_view<double>& /*table*/) { return {}; }
#endif
};

struct pinning : rs::slopes::blended {
#if defined(MISS) && MISS == 2
  rs::slopes::pins pinned() { return {}; }
#endif
};

template <class V>
struct line {
  V from;
  V to;
  V start;
  V slope;

  std::array<V, 4> fields() const { return {from, to, start, slope}; }
  V value(const V& p, const V& /*q*/) const { return start + (p * slope); }
  V derivative(const V& /*p*/, const V& /*q*/) const { return slope; }
  V second_derivative(const V& /*p*/, const V& /*q*/) const { return V(0); }
  std::array<V, 1> denominator() const { return {V(1)}; }
#if !defined(MISS) || MISS != 3
  std::array<V, 1> curvature_polynomial() const { return {V(0)}; }
#endif
};

}  // namespace

int main() {
  const rs::curve<line, double> empty;
  return rs::rational_cubic{{0, 1}, {0, 1}, pinning{}, checking{}}.knots().size() ==
                 empty.knots().size()
             ? 1
             : 0;
}
