#include <cstdio>
#include <ctime>

#include "bench/bench.h"
#include "bench/sliver_rods.h"
#include "core/mesh/cells/cut_cells.h"
#include "core/mesh/embedding.h"
#include "core/mesh/subdivision.h"

namespace elastune::bench {
namespace {

/// Unlike the time on the clock, it does not depend on what else the machine does.
template <class Job>
double processorSeconds(const Job& job) {
  const std::clock_t start = std::clock();
  job();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

struct SliverCase {
  const char* name;
  Surface (*make)(int triangles);
};

constexpr std::array kSliverCases{
    SliverCase{"36 rods", [](int n) { return sliverRods(6, n / 144, 16); }},
    SliverCase{"36 rods, 5% missing", [](int n) { return withHoles(sliverRods(6, n / 144, 16), 20); }},
    SliverCase{"slanting open rod",
               [](int n) { return slanted(withHoles(sliverRods(1, n / 4, 16), n / 3)); }},
    SliverCase{"disc of two fans", [](int n) { return sliverRods(1, n / 4, 0.06); }},
};

}  // namespace

void benchmarkSlivers(const Options& options) {
  constexpr std::array kTriangles{5'250, 21'000, 84'000};
  std::puts(
      "\nSurfaces of long thin triangles: processor seconds at 21,000, and growth for 4 times as many (n log "
      "n: 4.6)");
  std::puts("surface                stage       seconds   from 5,250   to 84,000");
  for (const auto& [name, make] : kSliverCases) {
    if (std::string_view(name).find(options.only) == std::string_view::npos) continue;
    std::array<double, 3> lattice{}, cells{};
    for (size_t size = 0; size < kTriangles.size(); ++size) {
      Surface surface = make(kTriangles[size]);
      lattice[size] = processorSeconds([&] { embedSurface(surface); });
      cells[size] = processorSeconds([&] {
        splitLongEdges(surface);
        CutCells(surface, 100, 3, nullptr).body();
      });
    }
    for (const auto& [stage, times] : {std::pair("lattice", lattice), std::pair("cut cells", cells)})
      std::printf("%-22s %-10s %8.2f %12.1f %11.1f\n", name, stage, times[1], times[1] / times[0],
                  times[2] / times[1]);
  }
}

}  // namespace elastune::bench
