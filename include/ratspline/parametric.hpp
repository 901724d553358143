// Curves through points in any number of dimensions.
#pragma once

#include <cstdint>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>
#include <ratspline/c2/linear.hpp>
#include <ratspline/columns.hpp>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/math/length.hpp>
#include <ratspline/detail/table/seam_values.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/forms/cubics.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>
#include <ratspline/shape/given.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// The step in the parameter from one point to the next: 1, their distance, or its square root.
enum class spacing : std::uint8_t { uniform, chord_length, centripetal };

struct path_options {
  ratspline::spacing spacing = ratspline::spacing::centripetal;
  bool closed = false;  ///< returns to the first point, which need not be repeated, and is periodic
};

namespace detail {

/// The ordinary C2 cubic spline.
struct cubic_spline {
  template <class X, class Y>
  auto operator()(const X& x, const Y& y, const options& chosen) const {
    return rational_cubic(x, y, slopes::c2{}, shape::given{3}, chosen);
  }
};

template <class Points>
using point_t = std::remove_cvref_t<decltype(*std::begin(std::declval<Points&>()))>;

template <class Points>
using coordinate_t =
    common_scalar_t<std::remove_cvref_t<decltype(std::declval<point_t<Points>&>()[0])>>;

template <class Point>
inline constexpr std::size_t dimensions = std::tuple_size<Point>::value;

template <class Point>
  requires(Point::SizeAtCompileTime > 0)
inline constexpr std::size_t dimensions<Point> = Point::SizeAtCompileTime;  // Eigen

template <class Number, std::size_t Size>
inline constexpr std::size_t dimensions<Number[Size]> = Size;  // NOLINT(modernize-avoid-c-arrays)

}  // namespace detail

/// Each coordinate is a curve over a common parameter, which starts at 0.
template <class Curve, std::size_t Dimensions>
class parametric {
  using T = typename Curve::value_type;
  using working = detail::working_t<T>;

 public:
  using vector = std::array<T, Dimensions>;

  parametric() = default;

  /// `points` is a range of arrays. `method(t, coordinate, options)` builds each coordinate, as for
  /// `columns`, and is the C2 cubic spline by default.
  template <class Points, class Method = detail::cubic_spline>
  explicit parametric(const Points& points, const path_options& chosen = {},
                      const Method& method = {}) {
    std::array<std::vector<T>, Dimensions> coordinates;
    working rounding = 0;
    for (const auto& point : points) {
      std::size_t d = 0;
      for (const auto& part : point) {
        coordinates.at(d++).push_back(static_cast<T>(part));
        rounding = detail::rounding_of<working, std::remove_cvref_t<decltype(part)>>();
      }
    }
    if (chosen.closed && coordinates[0].size() > 1) close(coordinates, rounding);
    const outside mode = chosen.closed ? outside::periodic : outside::error;
    coordinates_ = columns<Curve>(parameters_of(coordinates, chosen.spacing), coordinates, method,
                                  {mode, mode});
  }

  /// The parameter at each point, and for a closed curve at the return to the first.
  std::span<const T> knots() const {
    return coordinates_.size() == 0 ? std::span<const T>() : coordinates_[0].knots();
  }
  const columns<Curve>& coordinates() const { return coordinates_; }

  vector operator()(const T& t) const {
    vector point{};
    coordinates_(t, point);
    return point;
  }

  vector derivative(const T& t) const {
    vector velocity{};
    coordinates_.derivative(t, velocity);
    return velocity;
  }

  vector second_derivative(const T& t) const {
    vector acceleration{};
    coordinates_.second_derivative(t, acceleration);
    return acceleration;
  }

  /// Of length 1, or NaN where the curve stops.
  vector tangent(const T& t) const {
    const auto direction = unit(wrapped(derivative(t)));
    vector result{};
    for (std::size_t d = 0; d < Dimensions; ++d) result[d] = detail::unwrapped(direction[d]);
    return result;
  }

  /// The reciprocal of the radius, or NaN where the curve stops. In two dimensions it is positive
  /// for a turn to the left and negative for one to the right.
  T curvature(const T& t) const {
    const auto velocity = wrapped(derivative(t));
    const auto direction = unit(velocity);
    auto normal = wrapped(second_derivative(t));
    working across = 0;
    if constexpr (Dimensions == 2) {
      across = (direction[0] * normal[1]) - (direction[1] * normal[0]);
    } else {
      working along = 0;
      for (std::size_t d = 0; d < Dimensions; ++d) along = along + (direction[d] * normal[d]);
      for (std::size_t d = 0; d < Dimensions; ++d) normal[d] = normal[d] - (along * direction[d]);
      across = detail::length_of(normal);
    }
    const working speed = detail::length_of(velocity);
    return detail::unwrapped(across / speed / speed);
  }

 private:
  using working_vector = std::array<working, Dimensions>;

  static working_vector wrapped(const vector& given) {
    working_vector result{};
    for (std::size_t d = 0; d < Dimensions; ++d) result[d] = given[d];
    return result;
  }

  static working_vector unit(working_vector velocity) {
    const working speed = detail::length_of(velocity);
    for (working& part : velocity)
      part = speed == working(0) ? working(detail::not_a_number<working>()) : part / speed;
    return velocity;
  }

  static working distance(const std::array<std::vector<T>, Dimensions>& coordinates, std::size_t i,
                          std::size_t j) {
    working_vector step{};
    for (std::size_t d = 0; d < Dimensions; ++d)
      step[d] = working(coordinates[d][j]) - working(coordinates[d][i]);
    return detail::length_of(step);
  }

  /// A last point that misses the first only by rounding, as sin(2 pi) does, is the first again.
  /// The coordinates share one scale, since turning a path mixes their rounding.
  static void close(std::array<std::vector<T>, Dimensions>& coordinates, const working& rounding) {
    const std::size_t last = coordinates[0].size() - 1;
    detail::seam_tolerance<working> tolerance(rounding);
    for (const std::vector<T>& coordinate : coordinates) tolerance.measure(coordinate);
    bool repeats = true;
    for (const std::vector<T>& coordinate : coordinates)
      repeats = repeats && tolerance.covers(coordinate[0], coordinate[last]);
    for (std::vector<T>& coordinate : coordinates) {
      coordinate.resize(repeats ? last + 1 : last + 2);
      coordinate.back() = coordinate.front();
    }
  }

  static std::vector<T> parameters_of(const std::array<std::vector<T>, Dimensions>& coordinates,
                                      spacing rule) {
    std::vector<T> parameters;
    working t = 0;
    for (std::size_t i = 0; i < coordinates[0].size(); ++i) {
      for (const std::vector<T>& coordinate : coordinates) {
        if (detail::is_nan(coordinate[i]) || !detail::is_finite(working(coordinate[i]))) {
          detail::refuse({cause::not_finite, i,
                          "point {} has the coordinate {}, which is not finite", i, coordinate[i]});
        }
      }
      if (i > 0) {
        const working length = distance(coordinates, i - 1, i);
        const working step = rule == spacing::centripetal ? detail::square_root(length) : length;
        const working next = t + (rule == spacing::uniform ? working(1) : step);
        if (next == t) {
          detail::refuse({cause::repeated_x, i,
                          "point {} is too close to point {} to advance the parameter; drop it or "
                          "use spacing::uniform",
                          i, i - 1});
        }
        t = next;
      }
      parameters.push_back(detail::unwrapped(t));
    }
    return parameters;
  }

  columns<Curve> coordinates_;
};

template <class Points, class Method = detail::cubic_spline>
parametric(const Points&, const path_options& = {}, const Method& = {})
    -> parametric<detail::made_by<Method, const std::vector<detail::coordinate_t<Points>>,
                                  const std::vector<detail::coordinate_t<Points>>>,
                  detail::dimensions<detail::point_t<Points>>>;

}  // namespace ratspline::inline RATSPLINE_ABI
