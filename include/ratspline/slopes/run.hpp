// Runs a slope policy of either kind.
#pragma once

#include <optional>
#include <span>
#include <type_traits>
#include <ratspline/c2/job.hpp>
#include <ratspline/convergence.hpp>
#include <ratspline/detail/config.hpp>
#include <ratspline/errors.hpp>
#include <ratspline/slopes/policy.hpp>
#include <ratspline/slopes/seam.hpp>
#include <ratspline/table_view.hpp>

namespace ratspline::inline RATSPLINE_ABI::detail {

/// Local schemes use this in place of a `job`, and so never refer to the heap.
struct no_job {
  convergence ending;
};

template <class T, class... Policies>
using job_for = std::conditional_t<(global_policy<Policies> || ...), job<T>, no_job>;

template <class Policy, class T, class Job, class... More>
constexpr std::optional<problem> find_slopes(const Policy& policy, const table_view<T>& table,
                                             std::span<T> slopes, [[maybe_unused]] Job& task,
                                             const More&... more) {
  if constexpr (global_policy<Policy>) {
    if (auto found = policy.solve(table, slopes, task, more...)) return found;
  } else {
    if (auto found = estimate(policy, table, slopes)) return found;
  }
  const slopes::pins pinned = pins_of(policy);
  if (pinned.first && pinned.last) return check_seam(table, std::span<const T>(slopes));
  return {};
}

}  // namespace ratspline::inline RATSPLINE_ABI::detail
