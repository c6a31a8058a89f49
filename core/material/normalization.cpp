#include "core/material/normalization.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace elastune {
namespace {

std::string shapeKeysOf(const Family& family) {
  std::vector<std::string> keys;
  keys.reserve(family.shape.size());
  for (const ShapeKey& key : family.shape) {
    if (key.key != "h") keys.push_back("shape." + key.key);
  }
  return join(keys, " and ");
}

/// The Lamé parameters that the user asks for.
Lame targetOf(const MaterialSpec& spec, const FamilyEntry& entry) {
  Lame target = Lame::fromYoung(spec.youngsModulus, spec.poissonRatio);
  if (spec.normalize) return target;
  if (entry.asPublished == AsPublished::ShiftedLambda) target.lambda -= target.mu;
  if (entry.asPublished == AsPublished::NoVolumePart && spec.volume.empty()) target.lambda = 0;
  return target;
}

}  // namespace

VolumePart borrowedVolumePart(Graph& graph, const MaterialSpec& spec) {
  try {
    const FamilyEntry& lender = findFamilyEntry(spec.volume);
    return volumePartOf(graph, lender, ShapeReader(lender.family, {}));
  } catch (const InputError& error) {
    throw InputError(std::string("volume: ") + error.what());
  }
}

VolumePart volumePartOfJ(Expr h) {
  Graph& graph = *h.graph;
  const Expr c = graph.variable(0);
  const Expr ofLogJ = graph.substitute(h, {exp(c), c, c});
  const Expr slope = graph.gradient(ofLogJ)[0];
  const double restStress = graph.evaluate(slope, {});
  const double curvature = graph.evaluate(graph.gradient(slope)[0], {});
  if (!(curvature > 0) || !std::isfinite(curvature + restStress)) {
    throw InputError("shape.h must curve upwards at x = 1, or it cannot resist a change of volume");
  }
  return {log(invariantJ(graph.variables())),
          (ofLogJ - graph.evaluate(ofLogJ, {}) - restStress * c) / curvature, restStress};
}

VolumePart volumePartOf(Graph& graph, const FamilyEntry& entry, const ShapeReader& shape) {
  if (entry.volumeStrain == nullptr) return volumePartOfJ(shape.formula("h", graph.variable(0)));
  const Expr strain = entry.volumeStrain(graph.variables(), shape);
  const double slope = measureAtRest(strain).stress;
  if (!(std::abs(slope) > 1e-12) || !std::isfinite(slope)) {
    throw InputError(shapeKeysOf(entry.family) + " must have a finite slope other than 0 at x = 1");
  }
  return {strain / slope, square(graph.variable(0)) / 2};
}

void setVolumePart(CompiledEnergy& energy, const VolumePart& part, double modulus, double alpha) {
  Graph& graph = *energy.graph;
  const Expr scaled = alpha * graph.variable(0);
  energy.volumeModulus = modulus / energy.unit;
  energy.shareableModulus = std::max(energy.volumeModulus, 0.0);
  energy.exact.volumeStrain = withAlpha(part.strain, alpha, 1);
  energy.well = graph.substitute(part.well, {scaled, scaled, scaled}) / (alpha * alpha);
}

BuiltMaterial buildFromFamily(const MaterialSpec& spec) {
  const FamilyEntry& entry = findFamilyEntry(spec.family);
  const ShapeReader shape(entry.family, spec.shape);
  BuiltMaterial built;
  CompiledEnergy& energy = built.energy;
  Graph& graph = *energy.graph;

  const VolumePart own = volumePartOf(graph, entry, shape);
  // A rest stress in h may be there to cancel one in f, as in Neo-Hookean's −μ ln J.
  const Expr e = entry.energy(graph.variables(), shape) + own.restStress * own.strain;
  const RestState rest = measureAtRest(e);
  if (!std::isfinite(rest.energy + rest.stress + rest.lame.lambda + rest.lame.mu)) {
    throw InputError(shapeKeysOf(entry.family) + ": the energy is not finite and smooth at rest");
  }
  if (!(rest.lame.mu > 0))
    throw InputError(shapeKeysOf(entry.family) + ": the material has no stiffness at rest");
  if (std::abs(rest.stress) > 1e-8 * rest.lame.mu) {
    throw InputError(shapeKeysOf(entry.family) +
                     ": the material is stressed at rest; the slopes at x = 1 add up to " +
                     formatNumber(rest.stress) + ", not 0");
  }
  const double coupling =
      std::abs(rest.lame.lambda) > 1e-13 * rest.lame.mu ? rest.lame.lambda / rest.lame.mu : 0;
  const Lame target = targetOf(spec, entry);
  const double alphaVolume = spec.alphaVolume.value_or(spec.alpha);
  const bool borrows = !spec.volume.empty() && spec.volume != spec.family;

  energy.unit = target.mu;
  energy.exact.local = withAlpha((e - rest.energy) / rest.lame.mu - coupling * own.energy(), spec.alpha, 2);
  setVolumePart(energy, borrows ? borrowedVolumePart(graph, spec) : own, target.lambda, alphaVolume);
  continueBelowThreshold(energy, std::pow(entry.resistsDownTo, 1 / spec.alpha));

  const double ownLambda = target.lambda - coupling * target.mu;
  built.parameters = entry.parameters != nullptr
                         ? entry.parameters(target.mu / rest.lame.mu, ownLambda, shape)
                         : std::vector<Parameter>{{"mu", target.mu}, {"lambda", ownLambda}};
  if (target.bulkModulus() <= 0) {
    built.notes.emplace_back(
        "Without normalization this ν gives a negative bulk modulus: the material is unstable at rest.");
  } else if (ownLambda < 0) {
    built.notes.emplace_back("At this ν the volume term is negative, so a large deformation may run away.");
  }
  return built;
}

}  // namespace elastune
