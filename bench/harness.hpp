// Registers timed work under "case/contender". The report compares contenders within a case.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <benchmark/benchmark.h>
#include "../tests/support/paths.hpp"

namespace bench {

/// Marks the contenders that the others are measured against.
inline constexpr std::string_view reference_mark = "ref:";

inline std::string reference(const std::string& name) { return std::string(reference_mark) + name; }

/// `prepare()` runs untimed and returns the work, which handles `items` items a call.
void add(const std::string& group, const std::string& contender, std::size_t items,
         std::function<std::function<void()>()> prepare);

void add_adapters();
void add_building();
void add_evaluation();
void add_fitting();
void add_forms();
void add_splines();
void add_calculus();
void add_grids();

}  // namespace bench
