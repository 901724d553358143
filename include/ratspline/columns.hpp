// Several curves over the same knots, sharing one lookup a query.
#pragma once

#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>
#include <ratspline/contiguous.hpp>
#include <ratspline/curve.hpp>
#include <ratspline/detail/query/evaluate.hpp>
#include <ratspline/detail/query/shared_columns.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI {
namespace detail {

template <template <class> class Segment, class T, std::size_t Knots>
curve<Segment, T, Knots> policy_free(const curve<Segment, T, Knots>&);

template <template <class> class Segment, class T, std::size_t Knots>
shared_columns<curve<Segment, T, Knots>, Segment> shared_columns_of(
    const curve<Segment, T, Knots>&);

/// The policy-free curve that a method makes from these columns.
template <class Method, class X, class Y>
using made_by = decltype(policy_free(
    std::declval<const Method&>()(std::declval<X&>(), std::declval<Y&>(), options{})));

}  // namespace detail

/// A table with one x and many y. `Curve` is policy-free, such as
/// `rational_quadratic_curve<double>`. Each result is exactly what that column's own curve gives.
template <class Curve>
class columns {
 public:
  using value_type = typename Curve::value_type;

  columns() = default;

  /// The curves may have different policies and options, but must have the same knots.
  explicit columns(std::vector<Curve> curves) : curves_(std::move(curves)) {
    for (std::size_t c = 1; c < curves_.size(); ++c) check_knots(c);
    shared_ = shared(curves_);
  }

  /// Builds `method(x, y, chosen)` for each y in `ys`. Any preset without bounds is a method.
  template <column X, class Ys, class Method>
  columns(X&& x, Ys&& ys, const Method& method, const options& chosen = {})
      : columns(build(x, ys, method, chosen)) {}

  std::size_t size() const { return curves_.size(); }
  const Curve& operator[](std::size_t column) const { return curves_[column]; }

  /// Set `out[c]` from column c.
  void operator()(const value_type& x, contiguous<value_type> out) const { row<0>(x, out); }
  void derivative(const value_type& x, contiguous<value_type> out) const { row<1>(x, out); }
  void second_derivative(const value_type& x, contiguous<value_type> out) const { row<2>(x, out); }

  /// Sets `out[i * size() + c]` from query i and column c.
  void evaluate(contiguous<const value_type> queries, contiguous<value_type> out) const {
    check_room(queries.size(), out.size());
    if (out.empty()) return;
    detail::check_apart(std::span<const value_type>(queries), std::span<const value_type>(out));
    shared_.many(curves_, detail::viewed_as<const working>(std::span<const value_type>(queries)),
                 detail::viewed_as<working>(std::span<value_type>(out)));
  }

 private:
  using working = detail::working_t<value_type>;
  using shared = decltype(detail::shared_columns_of(std::declval<const Curve&>()));

  template <class X, class Ys, class Method>
  static std::vector<Curve> build(X& x, Ys& ys, const Method& method, const options& chosen) {
    std::vector<Curve> curves;
    // NOLINTNEXTLINE(performance-inefficient-vector-operation): the range need not know its size
    for (auto&& y : ys) curves.push_back(method(x, y, chosen));
    return curves;
  }

  void check_knots(std::size_t c) const {
    const auto first = curves_[0].knots();
    const auto other = curves_[c].knots();
    bool same = first.size() == other.size();
    for (std::size_t i = 0; same && i < first.size(); ++i) same = first[i] == other[i];
    if (!same)
      detail::refuse({cause::bad_parameter, c, "column {} has other knots than column 0", c});
  }

  RATSPLINE_INLINE void check_room(std::size_t queries, std::size_t room) const {
    if (room != queries * size()) [[unlikely]]
      refuse_room(queries, room);
  }

  [[noreturn]] RATSPLINE_COLD void refuse_room(std::size_t queries, std::size_t room) const {
    detail::refuse({cause::unequal_lengths, detail::lesser(room, queries * size()),
                    "{} queries of {} columns need {} results, but the output has room for {}",
                    queries, size(), queries * size(), room});
  }

  template <int Order>
  RATSPLINE_INLINE void row(const value_type& x, std::span<value_type> out) const {
    check_room(1, out.size());
    if (!out.empty())
      shared_.template one<Order>(curves_, working(x), detail::viewed_as<working>(out));
  }

  std::vector<Curve> curves_;
  shared shared_;
};

template <column X, class Ys, class Method>
columns(X&&, Ys&&, const Method&, const options& = {}) -> columns<detail::made_by<
    Method, X, std::remove_reference_t<decltype(*std::begin(std::declval<Ys&>()))>>>;

}  // namespace ratspline::inline RATSPLINE_ABI
