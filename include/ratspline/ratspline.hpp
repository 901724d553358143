// ratspline: curves through a table that keep the table's shape.
//
//     auto s = ratspline::monotone(x, y);   // or with {.left = outside::linear, ...}
//     s(q);  s.derivative(q);  s.second_derivative(q);
//     s.evaluate(queries, out);             // many at once, with vector instructions
//     auto at = s.cursor();  at(q);         // for queries that move slowly
//
// To choose the slopes, name the form:
//
//     ratspline::rational_quadratic s{x, y, ratspline::slopes::harmonic<4>{}};
#pragma once

#include <ratspline/attempt.hpp>
#include <ratspline/c2/convex.hpp>
#include <ratspline/c2/gc2.hpp>
#include <ratspline/c2/linear.hpp>
#include <ratspline/c2/monotone.hpp>
#include <ratspline/c2/preserving.hpp>
#include <ratspline/classic/akima.hpp>
#include <ratspline/classic/ellis_mclain.hpp>
#include <ratspline/classic/exponential_spline.hpp>
#include <ratspline/classic/fritsch_butland.hpp>
#include <ratspline/classic/fritsch_carlson.hpp>
#include <ratspline/classic/hermite.hpp>
#include <ratspline/classic/mcallister_roulier.hpp>
#include <ratspline/classic/mettke.hpp>
#include <ratspline/classic/quadratic_spline.hpp>
#include <ratspline/classic/schumaker.hpp>
#include <ratspline/classic/steffen.hpp>
#include <ratspline/columns.hpp>
#include <ratspline/curve.hpp>
#include <ratspline/error_bound.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/cubics.hpp>
#include <ratspline/forms/rational_quadratic.hpp>
#include <ratspline/options.hpp>
#include <ratspline/parametric.hpp>
#include <ratspline/presets.hpp>
#include <ratspline/shape/bounded.hpp>
#include <ratspline/shape/convex.hpp>
#include <ratspline/shape/given.hpp>
#include <ratspline/shape/monotone.hpp>
#include <ratspline/shape/policy.hpp>
#include <ratspline/shape/preserving.hpp>
#include <ratspline/slopes/blended.hpp>
#include <ratspline/slopes/convex.hpp>
#include <ratspline/slopes/given.hpp>
#include <ratspline/slopes/implicit.hpp>
#include <ratspline/slopes/means.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/slopes/with_ends.hpp>
#include <ratspline/table_shape.hpp>
