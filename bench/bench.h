#pragma once

#include <chrono>
#include <filesystem>
#include <string>

namespace elastune::bench {

struct Options {
  std::filesystem::path spot;  ///< spot_18k.node, if the user has it
  std::string only;            ///< run the rows whose name contains this
  bool newton = true;
};

/// Time per step, iterations, peak memory, and the error and speed-up against converged Newton.
void benchmarkSteps(const Options& options);
/// The cost of one element evaluation for every family and α, over corotational's.
void benchmarkElements();
/// Both bodies of the window, dragged or under a moving slider.
void benchmarkPair();

template <class Job>
double milliseconds(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace elastune::bench
