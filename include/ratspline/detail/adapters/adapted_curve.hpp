// The curve of an adapter: the checks, the outside modes and the calculus, in the user's units.
#pragma once

#include <initializer_list>
#include <utility>
#include <vector>
#include <ratspline/contiguous.hpp>
#include <ratspline/curve.hpp>
#include <ratspline/detail/adapters/adapted_data.hpp>
#include <ratspline/detail/adapters/common_queries.hpp>
#include <ratspline/detail/adapters/inverse_index.hpp>
#include <ratspline/detail/build/preset.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Each member means what it does in `curve`.
template <class Adapter, class T = typename Adapter::wrapped_curve::value_type>
class adapted_curve : public common_queries<adapted_curve<Adapter, T>, T> {
  using working = working_t<T>;

 public:
  adapted_curve() = default;
  adapted_curve(const adapted_curve&) = default;
  adapted_curve(adapted_curve&&) noexcept = default;
  adapted_curve& operator=(adapted_curve&&) noexcept = default;
  ~adapted_curve() = default;

  /// Copies first, so that running out of memory leaves this curve as it was.
  adapted_curve& operator=(const adapted_curve& other) {
    *this = adapted_curve(other);
    return *this;
  }

  template <class Method>
  adapted_curve(const given_table<T>& table, const Method& method) : data_(table, method) {}

  T integral(query_t<T> from, query_t<T> to) const {
    const auto whole = [&](std::size_t first, std::size_t last) {
      return sums_.get<sum_tree<working, on_heap>>(data_)(first, last);
    };
    return unwrapped(detail::integral(data_, working(from), working(to), whole));
  }

  T inverse(query_t<T> value) const {
    return unwrapped(detail::inverse(monotone(), working(value)));
  }

  void evaluate_inverse(contiguous<const T> values, contiguous<T> out) const {
    check_ranges<T>(values, out);
    const auto given = viewed_as<const working>(values);
    const std::span<const working> y = monotone().values();
    std::vector<T> roots(given.size());  // so that an error leaves the values untouched
    const std::span<working> found = as_working(roots);
    if (given.size() < 32 || y.front() == y.back() || !is_finite(working(y.back() - y.front()))) {
      for (std::size_t i = 0; i < given.size(); ++i) found[i] = detail::inverse(data_, given[i], i);
    } else {
      const auto& index = inverse_index_.get<inverse_index<working>>(data_);
      constexpr std::size_t step = relay_size<working>;
      for (std::size_t i = 0; i < given.size(); i += step)
        index.invert(data_, given.subspan(i, lesser(step, given.size() - i)), &found[i], i);
    }
    read_column<T>(roots, out, false);
  }

  std::vector<T> solve(query_t<T> value) const {
    std::vector<T> roots;
    built().for_each_root(value, [&](const working& x) {
      if (is_finite(x) && (roots.empty() || working(roots.back()) < x))
        roots.push_back(unwrapped(x));
    });
    return roots;
  }

  std::span<const T> knots() const { return listed(data_.rows().x); }
  std::span<const T> values() const { return listed(data_.rows().y); }
  std::span<const T> slopes() const { return listed(data_.rows().slopes); }

  ratspline::convergence convergence() const { return built().convergence(); }
  ratspline::trend trend(std::size_t i) const { return with_interval(i).trend(i); }
  ratspline::bend bend(std::size_t i) const { return with_interval(i).bend(i); }
  std::vector<std::size_t> corners() const {
    return built().list_knots([](const auto& curve) { return curve.corners(); }, true);
  }
  std::vector<std::size_t> curvature_jumps() const {
    return built().list_knots([](const auto& curve) { return curve.curvature_jumps(); }, true);
  }
  std::vector<std::size_t> false_bends() const {
    return built().list_knots([](const auto& curve) { return curve.false_bends(); }, false);
  }

  template <column Y = std::initializer_list<T>>
    requires refittable<typename Adapter::wrapped_curve>
  std::optional<problem> try_refit(Y&& y) {
    if (knots().empty()) return cannot_refit_empty();
    std::vector<T> given;
    if (auto found = read_values(y, data_.given_size(), data_.left().repeats(), given))
      return found;
    // The work is done on a copy, so that any failure leaves this curve as it was.
    adapted_curve copy = *this;
    if (auto found = copy.data_.try_refit(given)) return found;
    *this = std::move(copy);
    return {};
  }

 private:
  friend common_queries<adapted_curve, T>;

  static std::span<const T> listed(std::span<const working> column) {
    return viewed_as<const T>(column);
  }

  const adapted_data<Adapter>& built() const {
    if (knots().empty()) refuse_empty();
    return data_;
  }

  const adapted_data<Adapter>& with_interval(std::size_t i) const {
    require_interval(*this, i);
    return data_;
  }

  template <int Order>
  T at(const T& x) const {
    return unwrapped(data_.template at_any_x<Order>(x, no_position));
  }

  template <int Order>
  void at_each(std::span<const T> queries, std::span<T> out) const {
    data_.template evaluate<Order>(viewed_as<const working>(queries), viewed_as<working>(out));
  }

  extremum<T> extreme(const working& from, const working& to, int sign) const {
    const extremum<working> found = extremum_over(data_, from, to, sign);
    return {unwrapped(found.x), unwrapped(found.value)};
  }

  const adapted_data<Adapter>& monotone() const {
    is_monotone_.get([&] { return data_.require_monotone(), std::size_t{1}; });
    return built();
  }

  adapted_data<Adapter> data_;
  lazy sums_;
  lazy inverse_index_;
  lazy_word is_monotone_;
};

/// For `preset`: wraps a method's curves in an `Adapter<Curve>`.
template <template <class> class Adapter, class Method>
struct adapter_recipe {
  RATSPLINE_NO_UNIQUE_ADDRESS Method method;

  template <class T, class X, class Y>
  auto make(X& x, Y& y, const options& chosen) const {
    using wrapped = wrapped_curve_t<Method, T>;
    static_assert(std::same_as<typename wrapped::value_type, T>,
                  "an adapter's method must return a curve of the table's own scalar");
    return adapted_curve<Adapter<wrapped>>(given_table<T>(x, y, chosen), method);
  }
};

template <class Method>
struct timed_method;

/// Takes a method, and returns one with a preset's call forms.
template <template <class> class Adapter>
struct adapter {
  template <class Method>
  constexpr preset<adapter_recipe<Adapter, Method>> operator()(Method method) const {
    return {{std::move(method)}};
  }

  /// Times become numbers first, in whichever order the adapters are written.
  template <class Method>
  constexpr timed_method<preset<adapter_recipe<Adapter, Method>>> operator()(
      timed_method<Method> timed) const {
    return {(*this)(std::move(timed.method))};
  }
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
