#include "tests/core/sim/failing_allocations.h"

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<int> allocationsLeft = -1;
thread_local bool spared = false;

}  // namespace

void elastune::test::failAllocationAfter(int count) {
  spared = true;
  allocationsLeft = count;
}

bool elastune::test::allocationHasFailed() { return allocationsLeft < 0; }

void* operator new(std::size_t bytes) {
  const bool fails = !spared && allocationsLeft >= 0 && allocationsLeft-- == 0;
  void* memory = fails ? nullptr : std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept { return std::malloc(bytes); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
