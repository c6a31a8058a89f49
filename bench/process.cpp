#include <cstdio>
#include <iomanip>
#include <sstream>
#include <stdexcept>

#include "bench/bench.h"
#include "core/system/isolation.h"
#include "core/system/memory.h"

namespace elastune::bench {

void runApart(const std::string& name, const std::function<void()>& row) {
  std::fflush(stdout);
  const auto printRow = [&] {
    row();
    std::fflush(stdout);
    return std::string();
  };
  if (!runIsolated(printRow)) throw std::runtime_error(name + " failed");
}

std::string outputOf(const std::vector<std::string>& words) {
  std::ostringstream command;
  for (const std::string& word : words) command << std::quoted(word) << ' ';
  FILE* program = popen(command.str().c_str(), "r");
  std::string output;
  for (int byte = 0; program != nullptr && (byte = std::fgetc(program)) != EOF;)
    output += static_cast<char>(byte);
  if (program == nullptr || pclose(program) != 0) throw std::runtime_error(words[0] + " has failed");
  return output;
}

long peakMegabytes() { return static_cast<long>(peakMemory() / (1 << 20)); }

}  // namespace elastune::bench
