#include "core/fem/linear/factorization.h"

#include <cmath>

namespace elastune {

bool FactorKey::matches(const FactorKey& other) const {
  constexpr double kRounding = 1e-9;
  return std::abs(lame.mu - other.lame.mu) + std::abs(lame.lambda - other.lame.lambda) <=
             kRounding * (lame.mu + std::abs(lame.lambda)) &&
         std::abs(inertia - other.inertia) <= kRounding * inertia && viscosity == other.viscosity &&
         samePins(other);
}

std::shared_ptr<const Factorization> Factorization::make(const Discretization& discretization,
                                                         const Material& material, FactorKey key,
                                                         FactorShape shape, Curvature curvature,
                                                         Precision precision) {
  // Only inertia resists the rigid motions of a body without pins. In a stiff one, float would drown it.
  constexpr double kStiffestInFloat = 1e3;
  const double elastic = key.lame.mu / (discretization.length * discretization.length);
  const bool nearlyRigid = key.inertia > 0 && precision == Precision::Float && key.supports->holdsNothing() &&
                           (1 + key.viscosity) * elastic > kStiffestInFloat * key.inertia;
  // Keeps the matrix definite where the pins leave a rigid motion free.
  const double leastInertia = (nearlyRigid ? 1e-10 : 1e-6) * elastic;
  shape.displacement.resize(discretization.dofs());

  const auto assemble = [&](Curvature kind) {
    return assembleHessian({discretization, material, shape.displacement, *key.supports,
                            std::max(key.inertia, leastInertia), key.viscosity, kind});
  };
  auto result = std::make_shared<Factorization>();
  result->exact_ = Cholesky::factor(discretization.pattern(), assemble(curvature));
  if (!result->exact_ && curvature == Curvature::LeastProjected) {
    const std::vector<double> exact = assemble(Curvature::Exact), projected = assemble(Curvature::Projected);
    for (double share = 1.0 / 64; share <= 1 && !result->exact_; share *= 4) {
      std::vector<double> blend = exact;
      scale(blend, 1 - share);
      addScaled(blend, share, projected);
      result->exact_ = Cholesky::factor(discretization.pattern(), std::move(blend));
    }
  }
  if (!result->exact_) return nullptr;
  if (precision == Precision::Float && !nearlyRigid) result->fast_.emplace(std::move(result->exact_));
  result->key_ = std::move(key);
  result->shape_ = std::move(shape);
  result->shape_.displacement = Field();
  return result;
}

FactorSource::FactorSource(std::shared_ptr<const Discretization> discretization, bool background)
    : discretization_(std::move(discretization)), background_(background) {}

std::shared_ptr<const FactorFuture> FactorSource::atRest(const FactorKey& key) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(restFactors_, [](const auto& entry) { return entry.second.expired(); });
  for (const auto& [known, future] : restFactors_) {
    if (auto shared = future.lock(); shared && known.matches(key)) return shared;
  }
  const Material linearized({"corotational", key.lame.youngsModulus(), key.lame.poissonRatio()});
  auto future = deformed(linearized, key, {.peakStiffness = key.lame.lambda + 2 * key.lame.mu});
  restFactors_.emplace_back(key, future);
  return future;
}

std::shared_ptr<const FactorFuture> FactorSource::deformed(const Material& material, const FactorKey& key,
                                                           FactorShape shape) const {
  auto job = [mesh = discretization_, material, key, shape = std::move(shape)]() mutable {
    return Factorization::make(*mesh, material, key, std::move(shape), Curvature::Projected,
                               Precision::Float);
  };
  return std::make_shared<FactorFuture>(
      std::async(background_ ? std::launch::async : std::launch::deferred, std::move(job)));
}

}  // namespace elastune
