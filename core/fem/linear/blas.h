#pragma once

namespace elastune {

/// Every call of BLAS or LAPACK, through CHOLMOD too, must be made while one of these lives on its thread.
/// It keeps the call on that thread: OpenBLAS's own threads would compete with ours and make results depend
/// on their number. Scopes must not nest, since one may wait for another to end.
class BlasScope {
 public:
  BlasScope();
  ~BlasScope();
  BlasScope(const BlasScope&) = delete;
  BlasScope& operator=(const BlasScope&) = delete;

 private:
  int threads_;  ///< the thread's OpenMP settings, to restore
  int levels_;
};

/// OpenBLAS maps a work buffer for each call under way, keeps it, and hangs if it cannot have one. Under a
/// limit on address space, this maps buffers now and allows only that many BlasScopes at a time. Call it
/// before any thread starts. Throws InputError if not even one buffer fits.
void reserveBlasBuffers();

}  // namespace elastune
