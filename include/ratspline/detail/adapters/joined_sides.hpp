// The curves between jumps as one curve, so that a batch needs only one lookup.
#pragma once

#include <vector>
#include <ratspline/curve.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <template <class> class Segment, vectorisable T, std::size_t Knots>
curve<Segment, T, Knots> plain_curve_of(const curve<Segment, T, Knots>&);

template <class Curve>
using plain_curve_t = decltype(detail::plain_curve_of(std::declval<Curve>()));

/// It has segments of its own, and vector code for them.
template <class Curve>
concept joinable = requires { typename plain_curve_t<Curve>; };

/// A scheme that takes its slopes and segments from curves that are already built.
template <class Side>
struct copy_of_sides {
  std::span<const Side* const> sides;

  template <class Segment, class T>
  std::optional<problem> fit(const table_view<T>& /*table*/, fitted_parts<Segment, T>& out) const {
    std::size_t next = 0;
    for (const Side* side : sides) {
      const auto& data = access::data_of(*side);
      for (std::size_t i = 0; i + 1 < data.knots().size(); ++i, ++next) {
        out.slopes[next] = data.slopes()[i];
        out.segments[next] = data.segments()[i];
      }
      out.slopes[next] = data.slopes().back();
    }
    return {};
  }
};

/// A jump is one knot, with its right-hand value. So the segment before it ends elsewhere, and the
/// result is good for values and derivatives only. There is none if a jump's chord overflows, or if
/// a side's table lacks the derivatives at its knots.
template <template <class> class Segment, class T, std::size_t Knots>
std::optional<curve<Segment, T>> join_sides(
    const std::vector<const curve<Segment, T, Knots>*>& sides) {
  std::vector<T> x;
  std::vector<T> y;
  for (const auto* side : sides) {
    if (access::data_of(*side).template at_knots<1>() == nullptr) return {};
    x.insert(x.end(), side->knots().begin(), side->knots().end() - 1);
    y.insert(y.end(), side->values().begin(), side->values().end() - 1);
  }
  x.push_back(sides.back()->knots().back());
  y.push_back(sides.back()->values().back());
  const options modes{access::data_of(*sides.front()).left().mode(),
                      access::data_of(*sides.back()).right().mode()};
  curve<Segment, T> joined;
  auto& data = access::data_of(joined);
  if (data.points().assign(x, y, modes) || data.fit(copy_of_sides<curve<Segment, T, Knots>>{sides}))
    return {};
  access::renew(joined);
  return joined;
}

/// Joins curves of this type where it can. `any_curve` has its own.
template <class Curve>
struct joiner {
  static std::optional<Curve> join(const std::vector<Curve>& /*sides*/) { return {}; }
};

template <joinable Curve>
struct joiner<Curve> {
  static auto join(const std::vector<Curve>& sides) {
    std::vector<const plain_curve_t<Curve>*> plain;
    plain.reserve(sides.size());
    for (const Curve& side : sides) plain.push_back(&side);
    return join_sides(plain);
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
