#pragma once

namespace elastune::test {

/// Makes one `new` throw std::bad_alloc: the one after `count` more have succeeded on other threads than
/// this.
void failAllocationAfter(int count);

/// Whether that has happened.
bool allocationHasFailed();

}  // namespace elastune::test
