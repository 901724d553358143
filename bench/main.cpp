// Runs the benchmarks in shuffled order, and reports each least time beside its case's best
// reference.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <map>
#include <string>
#include <utility>
#include <vector>
#include <benchmark/benchmark.h>
#include "harness.hpp"

namespace {

struct result {
  std::string group;
  std::string contender;
  std::vector<double> nanoseconds;

  /// Other work on a shared machine only ever adds time, and for long enough to move a median.
  double least() const { return std::ranges::min(nanoseconds); }
};

class ratio_reporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&GetErrorStream(), context);
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const std::string& name = run.run_name.function_name;
      result& entry = results_[run.family_index];
      entry.group = name.substr(0, name.find('/'));
      entry.contender = name.substr(name.find('/') + 1);
      entry.nanoseconds.push_back(run.GetAdjustedRealTime() / run.counters.at("items").value);
    }
  }

  void Finalize() override {
    std::string group;
    for (const auto& [index, entry] : results_) {
      if (std::exchange(group, entry.group) != entry.group) {
        std::printf("\n%-46s %10s %10s %10s\n", group.c_str(), "ns an item", "faster by",
                    "slower by");
      }
      std::printf("  %-44s %10.2f", entry.contender.c_str(), entry.least());
      if (const double best = best_reference(group); best > 0) {
        const double speedup = best / entry.least();
        std::printf(speedup >= 1 ? " %10.2f" : " %21.2f", std::max(speedup, 1 / speedup));
      }
      std::putchar('\n');
    }
  }

 private:
  /// Zero if the case has none.
  double best_reference(const std::string& group) const {
    double best = 0;
    for (const auto& [index, entry] : results_) {
      if (entry.group == group && entry.contender.starts_with(bench::reference_mark)) {
        best = best > 0 ? std::min(best, entry.least()) : entry.least();
      }
    }
    return best;
  }

  std::map<std::int64_t, result> results_;
};

void report_missing_peers() {
#ifndef RATSPLINE_HAVE_BOOST
  std::puts("Boost is missing or unusable: skipped.");
#endif
#ifndef RATSPLINE_HAVE_GSL
  std::puts("GSL is missing or unusable: skipped.");
#endif
#ifndef RATSPLINE_HAVE_ALGLIB
  std::puts("ALGLIB is missing or unusable: skipped.");
#endif
}

}  // namespace

void bench::add(const std::string& group, const std::string& contender, std::size_t items,
                std::function<std::function<void()>()> prepare) {
  const auto body = [items, prepare = std::move(prepare)](benchmark::State& state) {
    ratspline::detail::widest_allowed = ratspline::detail::instruction_set::avx512;
    const std::function<void()> work = prepare();
    work();  // warms the caches
    for ([[maybe_unused]] auto iteration : state) {
      work();
      benchmark::ClobberMemory();
    }
    state.counters["items"] = static_cast<double>(items);
  };
  benchmark::RegisterBenchmark((group + "/" + contender).c_str(), body)->MinTime(0.05);
}

int main(int argc, char** argv) {
  // Defaults come first, so that the command line overrides them.
  std::string repetitions = "--benchmark_repetitions=7";
  std::string shuffled = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, {repetitions.data(), shuffled.data()});
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 1;

  report_missing_peers();
  bench::add_evaluation();
  bench::add_building();
  bench::add_forms();
  bench::add_splines();
  bench::add_fitting();
  bench::add_calculus();
  bench::add_adapters();
  bench::add_grids();
  ratio_reporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
