#pragma once

// Include before any Highway header. Sizeless vectors (SVE, RVV) cannot be members of structs, so ARM uses
// NEON; SSSE3 would only lengthen the build.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
