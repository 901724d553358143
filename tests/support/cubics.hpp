// Every cubic form with every rule that suits it, behind one signature.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include <ratspline/ratspline.hpp>
#include "tables.hpp"

namespace support {

/// Estimates, or the user's own slopes, chosen at run time so that each form compiles once.
template <class T>
struct any_slopes {
  std::function<void(const ratspline::table_view<T>&, std::span<T>)> fill;
  ratspline::slopes::pins pins{};

  void operator()(const ratspline::table_view<T>& table, std::span<T> out) const {
    fill(table, out);
  }
  ratspline::slopes::pins pinned() const { return pins; }
};

template <class T>
any_slopes<T> own_slopes(const std::vector<T>& slopes) {
  const ratspline::slopes::given given{slopes};
  return {
      [given](const ratspline::table_view<T>& table, std::span<T> out) { (void)given(table, out); },
      given.pinned()};
}

/// Calls `visit(name, make)`, where `make(table, any_slopes)` builds a policy-free curve.
template <template <class, class, class> class Form, class Curve, class Rule, class Visit>
void with_rule(const char* name, const Rule& rule, const Visit& visit) {
  using T = typename Curve::value_type;
  visit(name, std::function<Curve(const table<T>&, const any_slopes<T>&)>(
                  [rule](const table<T>& data, const any_slopes<T>& slopes) -> Curve {
                    return Form<T, any_slopes<T>, Rule>(data.x, data.y, slopes, rule);
                  }));
}

// The forms' own template heads are constrained, and these are not.
template <class T, class Slopes, class Shape>
using rational = ratspline::rational_cubic<T, Slopes, Shape>;
template <class T, class Slopes, class Shape>
using biased = ratspline::biased_cubic<T, Slopes, Shape>;
template <class T, class Slopes, class Shape>
using tension = ratspline::tension_cubic<T, Slopes, Shape>;
template <class T, class Slopes, class Shape>
using weighted = ratspline::weighted_cubic<T, Slopes, Shape>;

}  // namespace support
