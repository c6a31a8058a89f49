// Pins, scale and stiffness for a mesh that comes without a scene.

#include <algorithm>
#include <numbers>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/io/mesh_file.h"
#include "core/mesh/embedding.h"
#include "core/scene/batch.h"
#include "core/scene/builtin_models.h"

namespace elastune {
namespace {

/// The base is at least this share of a part's height, and is deepened in such steps until it is firm.
constexpr double kBaseStep = 0.04;
constexpr int kMaxBaseSteps = 12;
/// A firm base is at least this share as wide as its part, in the direction in which each is narrowest.
constexpr double kFirmWidth = 0.25;
/// ω² × height / g of the lowest vibration. Raising it makes bodies sag less and sway faster.
constexpr double kSway = 25;
/// The vibration of a larger mesh is measured on a lattice around its surface.
constexpr size_t kLargestTrialTets = 12000;

/// 1 for a believable size in metres; otherwise the power of ten that brings it to between 0.3 and 3 m.
double chooseScale(double longest) {
  if (longest >= 0.05 && longest <= 5) return 1;
  return std::pow(10.0, -std::floor(std::log10(longest / 0.3)));
}

/// The standard deviation of the points seen from above, in the direction in which it is least.
double narrowestSpread(const std::vector<Vec3>& points) {
  const auto count = static_cast<double>(points.size());
  Vec3 mean;
  for (const Vec3& point : points) mean += point / count;
  double xx = 0;
  double xz = 0;
  double zz = 0;
  for (const Vec3& point : points) {
    const Vec3 offset = point - mean;
    xx += offset.x * offset.x / count;
    xz += offset.x * offset.z / count;
    zz += offset.z * offset.z / count;
  }
  return std::sqrt(std::max(0.0, (xx + zz) / 2 - std::hypot((xx - zz) / 2, xz)));
}

/// The lowest slab of one part that does not let it pivot on a point or an edge.
Box baseOf(const std::vector<Vec3>& part) {
  Box base = boundsOf(part);
  const double height = base.size().y;
  const double firmSpread = kFirmWidth * narrowestSpread(part);
  for (int step = 1;; ++step) {
    base.high.y = base.low.y + step * kBaseStep * height;
    std::vector<Vec3> held;
    std::copy_if(part.begin(), part.end(), std::back_inserter(held),
                 [&](const Vec3& p) { return p.y <= base.high.y; });
    const double needed = step < kMaxBaseSteps ? firmSpread : 1e-3 * firmSpread;
    if (narrowestSpread(held) >= needed) return base;
  }
}

void pinBases(const TetMesh& mesh, LoadedScene& loaded) {
  const std::vector<int> partOf = connectedParts(mesh);
  std::vector<std::vector<Vec3>> parts(1 + *std::max_element(partOf.begin(), partOf.end()));
  for (size_t v = 0; v < partOf.size(); ++v) parts[partOf[v]].push_back(mesh.vertices[v]);
  std::vector<Box> bases(parts.size());
  std::transform(parts.begin(), parts.end(), bases.begin(), baseOf);
  if (parts.size() == 1) {
    loaded.scene.pins = {{.select = bases[0]}};
    loaded.notes.push_back("Pinned at its base, the lowest " + formatQuantity(bases[0].size().y, "m", 2) +
                           ", with y taken as up.");
    return;
  }
  // One part's box could catch another part, so the vertices are listed.
  std::vector<int> held;
  for (int v = 0; v < static_cast<int>(partOf.size()); ++v) {
    if (mesh.vertices[v].y <= bases[partOf[v]].high.y) held.push_back(v);
  }
  loaded.scene.pins = {{.select = held}};
  loaded.notes.push_back("Each of its " + std::to_string(parts.size()) +
                         " loose parts is pinned at its own base, with y taken as up.");
}

double roundToTwoDigits(double value) { return parseNumber(formatNumber(value, 2)).value_or(value); }

/// rad/s, with the base pinned and E = 1 MPa; 0 if nothing can move.
double lowestVibration(const Model& model, Progress* progress) {
  LoadedScene trial;
  pinBases(model.mesh, trial);
  const std::vector<Mode> modes =
      vibrationModes(trial.scene, model, Material(defaultMaterials(1e6)[0]), 1, progress);
  return modes.empty() ? 0 : 2 * std::numbers::pi * modes[0].frequency;
}

/// ω² is proportional to E, and a body sags by about 1.5 g / ω² whatever its shape.
double chooseStiffness(const Scene& scene, const Model& model, Progress* progress) {
  const double gravity = norm(scene.gravity);
  const double height = boundsOf(model.surface.vertices).size().y;
  const double omega =
      model.mesh.tets.size() > kLargestTrialTets
          ? lowestVibration(embedSurface(model.surface, kDefaultLatticeTets, progress), progress)
          : lowestVibration(model, progress);
  const double basePressure = scene.density * gravity * height;
  const double wanted = omega > 0 ? 1e6 * kSway * gravity / height / (omega * omega) : 0;
  // The bounds keep a squat body from being crushed, and one loose flap from making the rest rigid.
  return roundToTwoDigits(std::clamp(wanted, 20 * basePressure, 1e6 * basePressure));
}

}  // namespace

LoadedScene sceneForMeshFile(const std::filesystem::path& path, Progress* progress) {
  Model model = readMeshFile(path, 0, progress);
  const Box bounds = boundsOf(model.surface.vertices);
  const double longest = bounds.size()[longestAxis(bounds)];
  const double scale = chooseScale(longest);
  scaleModel(model, scale);

  LoadedScene loaded;
  loaded.scene.mesh = FileMesh{.path = path, .scale = scale};
  if (scale != 1) {
    loaded.notes.push_back("The mesh is " + formatNumber(longest, 3) + " units long; a unit was taken as " +
                           formatQuantity(scale, "m") + ", which makes it " +
                           formatQuantity(scale * longest, "m") + ".");
  }
  pinBases(model.mesh, loaded);
  loaded.scene.probes = {*std::max_element(model.mesh.vertices.begin(), model.mesh.vertices.end(),
                                           [](const Vec3& a, const Vec3& b) { return a.y < b.y; })};
  const double stiffness = chooseStiffness(loaded.scene, model, progress);
  loaded.scene.materials = defaultMaterials(stiffness);
  loaded.notes.push_back("E was set to " + formatQuantity(stiffness, "Pa") +
                         ", at which it stands under its own weight and still sways.");
  loaded.model = std::make_shared<const Model>(std::move(model));
  return loaded;
}

}  // namespace elastune
