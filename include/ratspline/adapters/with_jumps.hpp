// The adapter for tables with edges or steps.
#pragma once

#include <ratspline/detail/adapters/adapted_curve.hpp>
#include <ratspline/detail/adapters/jump_data.hpp>

namespace ratspline::inline RATSPLINE_ABI {

/// `with_jumps(method)` is a method for which an x given twice is a jump. It builds each side
/// alone, and the value at the jump is the right-hand one.
inline constexpr detail::adapter<detail::jump_data> with_jumps{};

}  // namespace ratspline::inline RATSPLINE_ABI
