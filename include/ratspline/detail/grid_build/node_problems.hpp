// Errors that name a node of a grid by all its indices.
#pragma once

#include <utility>
#include <ratspline/detail/grid/grid_data.hpp>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// A message's pattern as a template argument.
template <std::size_t Size>
struct pattern_text {
  std::array<char, Size> letters{};

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a literal is one
  constexpr pattern_text(const char (&text)[Size]) {
    for (std::size_t i = 0; i < Size; ++i) letters[i] = text[i];
  }
};

/// "z", then "[{}]" for each of `Count` indices, then the rest.
template <std::size_t Count, pattern_text Rest>
inline constexpr auto indexed_pattern = [] {
  std::array<char, 1 + (4 * Count) + Rest.letters.size()> joined{'z'};
  std::size_t next = 1;
  for (std::size_t k = 0; k < Count; ++k) {
    for (const char letter : {'[', '{', '}', ']'}) joined[next++] = letter;
  }
  for (const char letter : Rest.letters) joined[next++] = letter;
  return joined;
}();

/// A problem with the part of z at the first `Count` of these indices.
template <std::size_t Count, pattern_text Rest, std::size_t N, class... Numbers>
RATSPLINE_COLD problem problem_at(cause why, std::size_t index,
                                  const std::array<std::size_t, N>& at, const Numbers&... numbers) {
  return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
    return problem(why, index, indexed_pattern<Count, Rest>.data(), at[Axis]..., numbers...);
  }(std::make_index_sequence<Count>{});
}

/// Turns a node's indices in increasing x into those in the order given, and back.
template <class T, std::size_t N>
std::array<std::size_t, N> as_given(const grid_data<T, N>& grid, std::array<std::size_t, N> at) {
  for (std::size_t a = 0; a < N; ++a) {
    if (grid.axes[a].line().reversed()) at[a] = grid.axes[a].size() - 1 - at[a];
  }
  return at;
}

/// A problem with the node at these indices in increasing x. Its index is the node's place in a
/// flat z.
template <pattern_text Rest, class T, std::size_t N, class... Numbers>
problem node_problem(cause why, const grid_data<T, N>& grid, const std::array<std::size_t, N>& at,
                     const Numbers&... numbers) {
  const std::array<std::size_t, N> given = as_given(grid, at);
  std::size_t index = 0;
  for (std::size_t a = 0; a < N; ++a) index = (index * grid.axes[a].size()) + given[a];
  return problem_at<N, Rest>(why, index, given, numbers...);
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
