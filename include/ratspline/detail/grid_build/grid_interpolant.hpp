// A surface together with the scheme that built it.
#pragma once

#include <initializer_list>
#include <utility>
#include <ratspline/detail/build/interpolant.hpp>
#include <ratspline/detail/grid_build/grid_scheme.hpp>
#include <ratspline/slopes/policy.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A policy that needs nothing but a line's points. Given slopes would fit only one line.
template <class Slopes, class T>
concept grid_slopes = parameter_free_slopes<Slopes, T> && !pins_slopes<Slopes>;

/// The options or the mode of every axis, or those of each.
template <class Modes, std::size_t N>
concept axis_options = options_or_mode<Modes> || std::same_as<Modes, std::array<options, N>> ||
                       std::same_as<Modes, std::array<outside, N>>;

template <class Modes>
options options_of(const Modes& modes, [[maybe_unused]] std::size_t axis) {
  if constexpr (options_or_mode<Modes>) {
    return as_options(modes);
  } else {
    return as_options(modes[axis]);
  }
}

template <class Axes>
const Axes& axes_in(const Axes& given) {
  return given;  // NOLINT(bugprone-return-const-ref-from-parameter): it is given no temporary
}

template <class Axes>
const Axes& axes_in(const reporting<Axes>& given) {
  return given.source;
}

/// What `axes` returns for N of them, perhaps on its way from `attempt`.
template <class Axes, std::size_t N>
concept axes_of = std::remove_cvref_t<decltype(axes_in(std::declval<Axes&>()))>::count == N;

/// The base of the surfaces that keep their policies. `Surface` is a `surface`.
template <class Surface, class Slopes, class Shape>
class grid_interpolant : public Surface {
  using T = typename Surface::value_type;
  static constexpr std::size_t rank = Surface::dimensions;

 public:
  grid_interpolant() = default;

  /// Takes new values for the same axes, in any of the forms of z. If it throws, the surface is as
  /// it was.
  template <grid_values<rank> Z = braced_t<T, rank>>
  void refit(Z&& z) {
    require(try_refit(z));
  }

  void refit(std::initializer_list<T> z) { require(try_refit(z)); }

  /// The same, but returns the problem in place of throwing it.
  template <grid_values<rank> Z = braced_t<T, rank>>
  std::optional<problem> try_refit(Z&& z) {
    return scheme_.fit(access::data_of<Surface>(*this), z);
  }

  std::optional<problem> try_refit(std::initializer_list<T> z) {
    return try_refit<decltype(z)&>(z);
  }

 protected:
  template <class Axes, class Z, class Modes>
  grid_interpolant(Axes& given, Z& z, grid_scheme<Slopes, Shape> scheme, const Modes& modes)
      : scheme_(std::move(scheme)) {
    std::optional<problem> found = read_axes(axes_in(given), modes);
    if (!found) found = try_refit(z);
    if (found) report(given, *found);
  }

 private:
  template <class Axes, class Modes>
  std::optional<problem> read_axes(const Axes& given, const Modes& modes) {
    const value_range<working_t<T>> bounds = scheme_.shape.bounds();
    if (auto found = check_bounds(bounds.low, bounds.high)) return found;
    const auto sizes = array_of<rank>([&](auto a) {
      return static_cast<std::size_t>(std::ranges::size(given.template get<a()>()));
    });
    std::size_t nodes = 0;
    std::optional<problem> found = count_nodes<working_t<T>>(sizes, nodes);
    auto& grid = access::data_of<Surface>(*this);
    unrolled<rank>([&](auto a) {
      if (!found) found = grid.axes[a].assign(given.template get<a()>(), options_of(modes, a), a);
      if (!found) grid.strides[a] = (nodes /= sizes[a]) << rank;
    });
    return found;
  }

  RATSPLINE_NO_UNIQUE_ADDRESS grid_scheme<Slopes, Shape> scheme_{};
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
