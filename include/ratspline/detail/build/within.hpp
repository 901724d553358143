// Says which part of the input a method refused.
#pragma once

#include <string_view>
#include <ratspline/errors.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Returns `work()`. As `problem::within`, but for a user's method, which throws and does not
/// return its problem. `first_index` is added to the error's index.
template <class Work>
auto run_within([[maybe_unused]] const char* place, [[maybe_unused]] std::size_t number,
                [[maybe_unused]] std::size_t first_index, const Work& work) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  try {
    return work();
  } catch (const invalid_data& error) {
    const problem blank(error.cause(), 0, "");
    std::string_view reason = error.what();
    if (reason.starts_with(blank.message())) reason.remove_prefix(blank.message().size());
    throw invalid_data(blank.within(place, number).message().append(reason).c_str(), error.cause(),
                       first_index + error.index());
  }
#else
  return work();
#endif
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
