#pragma once

#include "core/fem/element_kernel.h"
#include "core/fem/loads.h"
#include "core/material/material.h"

namespace elastune {

/// Tells from a body's stretches that a force has taken its material past what it can carry. Past a peak in
/// compression tets collapse until the continuation holds them; past one in tension they run away.
class OverloadTest {
 public:
  OverloadTest(const Material& material, const Discretization& discretization);

  /// Never true without a force: any material follows a held displacement.
  bool gaveWay(const ElementSums& sums, const Loads& loads) const;

 private:
  double crushedLimit_;  ///< m³
  double tearingStretch_ = 0;
};

}  // namespace elastune
