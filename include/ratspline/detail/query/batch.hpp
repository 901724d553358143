// Evaluates whole vectors of queries.
#pragma once

#include <cstdint>
#include <utility>
#include <ratspline/detail/math/arithmetic.hpp>
#include <ratspline/detail/query/extension.hpp>
#include <ratspline/detail/query/register_lookup.hpp>
#include <ratspline/detail/query/segment_lookup.hpp>
#include <ratspline/detail/segments/segment.hpp>
#include <ratspline/detail/simd/lanes.hpp>

#ifdef RATSPLINE_SIMD

namespace ratspline::inline RATSPLINE_ABI::detail {

/// It has results at its knots to hand.
template <class Curve>
concept holds_table = requires(const Curve& curve) { curve.template at_knots<0>(); };

/// Alternates between blocks, in which every query is looked up, and walks, which follow sorted
/// queries from knot to knot with no lookup. Queries that neither settles go to the scalar code.
/// `Curve` has the interface of `curve_data`.
template <int Order, template <class> class Segment, class Curve, class Isa>
class batch {
 public:
  using T = typename Curve::value_type;
  using V = lanes<T, Isa>;

  RATSPLINE_INLINE batch(const Curve& curve, std::span<const T> queries, T* out)
      : curve_(curve),
        queries_(queries.data()),
        out_(out),
        end_(queries.size() - (queries.size() % V::width)) {}

  /// Returns how many queries it did: all but the last part of a vector.
  RATSPLINE_INLINE std::size_t run() const {
    if constexpr (picks_lanes<Isa>) {
      using in_registers = register_lookup<Segment, T, Isa>;
      if (curve_.knots().size() - 1 <= in_registers::most_intervals && end_ >= 4 * V::width) {
        in_registers lookup(curve_.knots(), curve_.segments());
        return run(lookup);
      }
    }
    segment_lookup<Segment, T, Isa> lookup(curve_.lookup(), curve_.knots(), curve_.segments());
    return run(lookup);
  }

 private:
  /// A vector's queries, kept because `out` may have overwritten them, and the lanes still to do.
  struct leftover {
    std::array<T, V::width> x;
    std::size_t position;
    unsigned lanes;
  };

  template <class Lookup>
  RATSPLINE_INLINE std::size_t run(Lookup& lookup) const {
    std::size_t size = 4 * V::width;
    for (std::size_t done = 0; done < end_;) {
      const std::size_t count = lesser(size, end_ - done);
      block(lookup, done, count);
      done += count;
      const std::size_t walked = walk(lookup.interval(count - 1), done);
      done += walked;
      // Short blocks while walking pays, long ones while it does not.
      size = walked >= 4 * V::width ? V::width : lesser(4 * size, block_size);
    }
    return end_;
  }

  template <class Lookup>
  RATSPLINE_INLINE void block(Lookup& lookup, std::size_t first, std::size_t count) const {
    const T* const queries = queries_ + first;
    T* const out = out_ + first;
    std::array<leftover, block_size / V::width> leftovers;
    std::size_t left = 0;
    lookup.prepare(queries, count);
    for (std::size_t i = 0; i < count; i += V::width) {
      __builtin_prefetch(queries_ + lesser(first + i + block_size, end_ - 1));
      const V x = comparable(load<V>(queries + i));
      const Segment<V> piece = lookup.segments(i);
      const auto inside = contains(piece, x);
      if (all(inside)) [[likely]] {
        store(out + i, derivative_at<Order>(piece, x));
        continue;
      }
      const V given = load<V>(queries + i);
      V result(0);
      if (any(inside)) {
        const auto [p, q] = distances_where(inside, piece, x);
        result = derivative_of<Order>(piece, p, q);
      }
      unsigned lanes =
          lane_bits(!inside) & ~at_knots(result, lookup, i, x == lesser(piece.from, piece.to));
      if (lanes != 0) lanes &= ~extend(result, given, x);
      store(leftovers[left].x.data(), given);
      leftovers[left].position = first + i;
      leftovers[left].lanes = lanes;
      left += lanes != 0 ? 1 : 0;
      store(out + i, result);
    }
    if (left != 0) finish(curve_, std::span(leftovers.data(), left), out_);
  }

  /// Fills in the lanes that are on their interval's first knot from the table, and returns them.
  template <class Lookup>
  RATSPLINE_INLINE unsigned at_knots(V& result, const Lookup& lookup, std::size_t i,
                                     const typename V::mask& on_knot) const {
    if constexpr (holds_table<Curve>) {
      if (const T* const exact = curve_.template at_knots<Order>(); exact && any(on_knot)) {
        [&]<std::size_t... Lane>(std::index_sequence<Lane...>) RATSPLINE_INLINE_LAMBDA {
          result =
              choose(on_knot, V(typename V::raw_type{exact[lookup.interval(i + Lane)]...}), result);
        }(std::make_index_sequence<V::width>{});
        return lane_bits(on_knot);
      }
    }
    return 0;
  }

  /// Fills in the lanes that are outside the table on a side that is a line, and returns them.
  RATSPLINE_INLINE unsigned extend(V& result, const V& given, const V& x) const {
    const auto fill = [&](const extension<T>& side, const auto& beyond) RATSPLINE_INLINE_LAMBDA {
      if (!side.is_line()) return 0U;
      result = choose(beyond, side.template at<Order>(x), result);
      return lane_bits(beyond);
    };
    const extension<T>& left = curve_.left();
    const extension<T>& right = curve_.right();
    return fill(left, x < V(left.knot())) | fill(right, V(right.knot()) < x && !is_nan(given));
  }

  RATSPLINE_NOINLINE static void finish(const Curve& curve, std::span<const leftover> leftovers,
                                        T* out) {
    for (const leftover& vector : leftovers) {
      for_each_lane(vector.lanes, [&](std::size_t lane) {
        const std::size_t position = vector.position + lane;
        out[position] = curve.template at_any_x<Order>(vector.x[lane], position);
      });
    }
  }

  /// Evaluates vectors while each lies in the current interval and the next. Returns how many
  /// queries that was.
  RATSPLINE_INLINE std::size_t walk(std::size_t interval, std::size_t first) const {
    const std::span<const Segment<T>> segments = curve_.segments();
    const T* const queries = queries_;
    T* const out = out_;
    const std::size_t end = end_;
    Segment<V> piece = converted<V>(segments[interval]);
    std::size_t i = first;
    for (; i < end; i += V::width) {
      const V x = comparable(load<V>(queries + i));
      const auto inside = contains(piece, x);
      if (all(inside)) [[likely]] {
        store(out + i, derivative_at<Order>(piece, x));
        continue;
      }
      const bool back = comparable(queries[i + V::width - 1]) < curve_.knots()[interval];
      interval =
          back ? greater<std::size_t>(interval, 1) - 1 : lesser(interval + 1, segments.size() - 1);
      const Segment<V> next = converted<V>(segments[interval]);
      if (!all(inside || contains(next, x))) break;
      store(out + i, derivative_at<Order>(merged(inside, piece, next), x));
      piece = next;
    }
    return i - first;
  }

  RATSPLINE_INLINE static Segment<V> merged(const typename V::mask& condition,
                                            const Segment<V>& yes, const Segment<V>& no) {
    return [&]<std::size_t... Field>(std::index_sequence<Field...>) RATSPLINE_INLINE_LAMBDA {
      const auto first = yes.fields();
      const auto second = no.fields();
      return assembled<Segment<V>>(choose(condition, first[Field], second[Field])...);
    }(std::make_index_sequence<sizeof(Segment<T>) / sizeof(T)>{});
  }

  const Curve& curve_;
  const T* queries_;
  T* out_;
  std::size_t end_;
};

}  // namespace ratspline::inline RATSPLINE_ABI::detail

#endif
