#pragma once

#include <cstddef>

namespace elastune {

/// The most address space that OpenBLAS maps for one work buffer. If that fails, it tries again for ever.
constexpr size_t kBlasBufferBytes = size_t{129} << 20U;

#if defined(__linux__)
/// While it is being loaded, OpenBLAS maps a buffer per core, which hangs under `ulimit -v` or `-d`. Only the
/// environment can prevent that, so under such a limit this starts the program anew with one thread for
/// OpenBLAS. It ends the program if not even one buffer fits. It must run before any library's constructor,
/// from the program's .preinit_array.
void limitBlasAtStartup(int argc, char** argv, char** environment);
#endif

}  // namespace elastune
