// The times of <chrono>, known by their members, since that header is slow to compile.
#pragma once

#include <iterator>
#include <type_traits>
#include <ratspline/scalar.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

template <class Time>
concept duration = requires(const Time& time) {
  time.count();
  Time::period::den;
};

template <class Time>
concept time_point =
    duration<typename Time::duration> && requires(const Time& time) { time.time_since_epoch(); };

template <class Time>
concept time_value = duration<Time> || time_point<Time>;

template <class Range>
concept time_column =
    time_value<column_value_t<Range>> && requires(Range& range) { std::ranges::size(range); };

/// What can be a table's x.
template <class Range>
concept x_column = column<Range> || time_column<Range>;

template <time_value Time>
constexpr typename Time::rep ticks_of(const Time& time) {
  if constexpr (duration<Time>) {
    return time.count();
  } else {
    return time.time_since_epoch().count();
  }
}

template <time_value Time>
constexpr Time from_ticks(typename Time::rep ticks) {
  if constexpr (duration<Time>) {
    return Time(ticks);
  } else {
    return Time(typename Time::duration(ticks));
  }
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
