// A curve together with the scheme that built it.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <ratspline/attempt.hpp>
#include <ratspline/curve.hpp>
#include <ratspline/detail/buffer.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

struct no_spare {};

/// The base of every interpolant class. A scheme has `fit(table, draft)`, and says whether it
/// `is_global`, and so allocates, and whether it `may_refuse` a checked table.
template <template <class> class Segment, scalar T, std::size_t Knots, class Scheme>
class interpolant : public curve<Segment, T, Knots> {
  using base = curve<Segment, T, Knots>;
  using working = working_t<T>;
  static constexpr bool has_spare = Scheme::may_refuse && !Scheme::is_global;

 public:
  interpolant() = default;

  /// Takes new values for the same knots, in the order that those were given. It keeps the lookup
  /// table, and a local scheme allocates nothing. If it throws, the curve is as it was.
  template <column Y = std::initializer_list<T>>
  constexpr void refit(Y&& y) {
    require(try_refit(y));
  }

  /// The same, but returns the problem in place of throwing it.
  template <column Y = std::initializer_list<T>>
  constexpr std::optional<problem> try_refit(Y&& y) {
    base& self = *this;
    auto& pieces = access::pieces_of(self);
    std::optional<problem> found;
    if constexpr (Scheme::is_global) {
      // Undoing would allocate too, and so could fail. A copy cannot.
      auto copy = pieces;
      found = copy.refit_once(y, scheme_);
      if (!found) pieces = std::move(copy);
    } else if constexpr (has_spare) {
      spare_.resize(pieces.knots().size());
      found = pieces.refit(y, scheme_, spare_);
    } else {
      found = pieces.refit(y, scheme_, {});
    }
    if (!found) access::renew(self);
    return found;
  }

 protected:
  template <class X, class Y>
  constexpr interpolant(X& x, Y& y, Scheme scheme, const options& chosen)
      : scheme_(std::move(scheme)) {
    base& self = *this;
    if (const auto found = access::pieces_of(self).build(x, y, scheme_, chosen)) {
      report(x, *found);
      return;
    }
    if constexpr (has_spare) spare_.resize(self.knots().size());
    access::renew(self);
  }

 private:
  RATSPLINE_NO_UNIQUE_ADDRESS Scheme scheme_{};
  RATSPLINE_NO_UNIQUE_ADDRESS std::conditional_t<has_spare, storage<working, Knots>, no_spare>
      spare_{};
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail
