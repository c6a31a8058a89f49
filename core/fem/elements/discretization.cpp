#include "core/fem/elements/discretization.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/parallel.h"
#include "core/base/thread_limit.h"
#include "core/mesh/cells/cubature.h"
#include "core/mesh/disjoint_sets.h"

namespace elastune {
namespace {

static_assert(kMostPoints >= kLargestPatch && kMostPoints >= kCubaturePoints &&
              kMostPoints >= kBrickOrder * kBrickOrder * kBrickOrder);

/// A cut cell's stabilizer acts like this share of its material, and this share of the whole cell. More of
/// either stiffens thin parts; less leaves the nodes outside the material loose, which costs iterations.
constexpr double kStabilizedMaterial = 1e-4;
constexpr double kStabilizedCell = 1e-5;
/// A sliver, which fills less than about kSliverFill of its cell, would flap and hold up every solve. It gets
/// this share of its cell too, times the cube of its fullest neighbour's fill. That is how a wall's bending
/// stiffness goes, so a thin wall's slivers do not stiffen it.
constexpr double kStabilizedSliver = 1e-2;
constexpr double kSliverFill = 2e-3;

double fillOf(const Cell& cell) { return cell.volume() / std::pow(cell.size(), 3); }

/// ∫ |∇u − mean ∇u|² over the whole cell, times a small weight.
std::vector<double> stabilizerOf(const Cell& cell, double fullestNeighbour) {
  const size_t count = cell.nodes.size();
  const std::vector<MaterialPoint> rule = gaussProductRule(cell, 2);
  const double share = 1 / static_cast<double>(rule.size());
  std::vector<ShapeValues> shapes(rule.size());
  std::vector<Vec3> mean(count);
  for (size_t p = 0; p < rule.size(); ++p) {
    cell.evaluate(rule[p].position, shapes[p]);
    for (size_t n = 0; n < count; ++n) mean[n] += share * shapes[p].gradients[n];
  }
  const double ofSliver =
      kStabilizedSliver * std::pow(fullestNeighbour, 3) / (1 + std::pow(fillOf(cell) / kSliverFill, 2));
  const double weight =
      share * (kStabilizedMaterial * cell.volume() + (kStabilizedCell + ofSliver) * std::pow(cell.size(), 3));
  std::vector<double> matrix(count * count);
  for (ShapeValues& shape : shapes) {
    for (size_t n = 0; n < count; ++n) shape.gradients[n] -= mean[n];
    for (size_t a = 0; a < count; ++a) {
      for (size_t b = 0; b < count; ++b)
        matrix[a * count + b] += weight * dot(shape.gradients[a], shape.gradients[b]);
    }
  }
  return matrix;
}

size_t placeIn(const std::vector<int>& ascending, int node) {
  return std::ranges::lower_bound(ascending, node) - ascending.begin();
}

}  // namespace

Discretization::Discretization(const Model& model, const Zoning& zoning)
    : mesh(model.mesh),
      quadratic(mesh->quadratic()),
      nodes(mesh->nodes),
      zones(zoning.zones),
      patches(cellPatches(*mesh, zoning)) {
  if (zones.size() > 1) {
    zonesOfCell_.resize(mesh->cells.size());
    for (const Patch& patch : patches) {
      for (const int cell : patch.cells) zonesOfCell_[cell].push_back(patch.zone);
    }
  }
  if (isCut()) {
    fullestAtNode_.resize(nodes.size());
    for (const Cell& cell : mesh->cells) {
      const double fill = std::min(fillOf(cell), 1.0);
      for (const int node : cell.nodes) fullestAtNode_[node] = std::max(fullestAtNode_[node], fill);
    }
  }
  const Box bounds = boundsOf(isCut() ? model.shape->surface.vertices : nodes);
  length = bounds.size()[longestAxis(bounds)];
  constexpr int kPatchesPerGroup = 16 * kLanes, kCellsPerGroup = 4 * kLanes;
  const int count = static_cast<int>(patches.size()),
            perGroup = quadratic ? kCellsPerGroup : kPatchesPerGroup;
  for (int first = 0, end = 1; first < count; ++end) {
    if (end == count || end - first == perGroup || patches[end].zone != patches[first].zone)
      addGroup(std::exchange(first, end), end);
  }
  for (Patch& patch : patches) {
    patch.firstNode = std::exchange(patchNodes, patchNodes + patch.nodes.size());
    for (const MaterialPoint& point : patch.points) patch.volume += point.volume;
  }
  quadratic ? integrateMass() : lumpMass();
  nodeVolume = mass * std::vector(nodes.size(), 1.0);
  weightedVolume = std::accumulate(nodeVolume.begin(), nodeVolume.end(), 0.0);

  DisjointSets sets(nodes.size());
  for (const Patch& patch : patches) {
    for (const int node : patch.nodes) sets.merge(patch.nodes.front(), node);
  }
  parts = sets.labels();
  if (!isCut()) return;
  ShapeValues shape;
  for (const Cell& cell : mesh->cells) {
    for (const MaterialPoint& point : {cell.points.front(), cell.points.back()}) {
      cell.evaluate(point.position, shape);
      gauges_.addRow(cell.nodes, shape.values);
    }
  }
}

Discretization::~Discretization() = default;

double Discretization::largestModulus(double youngsModulus, int cell) const {
  double largest = 0;
  for (int z = 0; z < std::ssize(zones); ++z) {
    if (cell >= 0 && zones.size() > 1 && std::ranges::count(zonesOfCell_[cell], z) == 0) continue;
    largest = std::max(
        largest, zones[z].stiffness * (zones[z].own ? zones[z].own->lame().youngsModulus() : youngsModulus));
  }
  return largest;
}

PatchShape Discretization::shapeOf(const Patch& patch) const {
  PatchShape shape;
  const size_t count = patch.nodes.size();
  shape.gradients.resize(patch.points.size() * count);
  ShapeValues values;
  for (size_t p = 0; p < patch.points.size(); ++p) {
    const Cell& cell = mesh->cells[patch.cellOf(p)];
    cell.evaluate(patch.points[p].position, values);
    shape.volumes.push_back(patch.points[p].volume);
    for (size_t n = 0; n < cell.nodes.size(); ++n)
      shape.gradients[p * count + (quadratic ? n : placeIn(patch.nodes, cell.nodes[n]))] =
          values.gradients[n];
  }
  if (!isCut()) return shape;
  const Cell& cell = mesh->cells[patch.cells.front()];
  double fullest = 0;
  for (const int node : cell.nodes) fullest = std::max(fullest, fullestAtNode_[node]);
  shape.stabilizer = stabilizerOf(cell, fullest);
  if (zones.size() > 1)
    scale(shape.stabilizer, std::accumulate(shape.volumes.begin(), shape.volumes.end(), 0.0) / cell.volume());
  return shape;
}

double Discretization::largestMotion(const Field& field) const {
  if (!isCut()) return maxAbs(field);
  Field atGauges;
  multiply(gauges_, field, atGauges);
  return maxAbs(atGauges);
}

double Discretization::largestMotion(const Field& to, const Field& from) const {
  if (!isCut()) return maxDifference(to, from);
  Field change = to;
  addScaled(change, -1, from);
  return largestMotion(change);
}

Vec3 Discretization::massMean(const Field& field) const {
  Vec3 sum;
  for (size_t node = 0; node < nodes.size(); ++node) sum += nodeVolume[node] * vectorAt(field, node);
  return sum / weightedVolume;
}

void Discretization::addGroup(int firstPatch, int endPatch) {
  // Patches of like size share a block, so few lanes go unused.
  const auto pointsOf = [&](const Patch& patch) { return static_cast<int>(patch.points.size()); };
  const auto gradientsOf = [&](const Patch& patch) {
    return quadratic ? static_cast<int>(patch.nodes.size()) : 3;
  };
  std::stable_sort(patches.begin() + firstPatch, patches.begin() + endPatch,
                   [&](const Patch& a, const Patch& b) {
                     return std::pair(gradientsOf(a), pointsOf(a)) > std::pair(gradientsOf(b), pointsOf(b));
                   });
  Group& group = groups.emplace_back();
  for (int p = firstPatch; p < endPatch; ++p)
    group.nodes.insert(group.nodes.end(), patches[p].nodes.begin(), patches[p].nodes.end());
  std::ranges::sort(group.nodes);
  group.nodes.erase(std::unique(group.nodes.begin(), group.nodes.end()), group.nodes.end());
  group.firstSlot = slots;
  group.zone = patches[firstPatch].zone;
  slots += group.nodes.size();

  for (int first = firstPatch; first < endPatch; first += kLanes) {
    Block block{rows,
                0,
                first,
                std::min(kLanes, endPatch - first),
                gradientsOf(patches[first]),
                doubleShapes.size(),
                nodeNumbers.size(),
                pairs_};
    for (int lane = 0; lane < block.patches; ++lane)
      block.rows = std::max(block.rows, pointsOf(patches[first + lane]));
    rows += block.rows;
    pairs_ += kLanes * (quadratic ? block.gradients * (block.gradients + 1) / 2 : 10 * block.rows);
    nodeNumbers.resize(nodeNumbers.size() + kLanes * (quadratic ? block.gradients : 4 * block.rows));
    doubleShapes.resize(doubleShapes.size() + block.rows * block.rowLength() +
                        (isCut() ? block.gradients * block.gradients : 0));
    for (int lane = 0; lane < block.patches; ++lane) fillLane(group, block, lane);
    for (size_t i = block.firstShape; i < doubleShapes.size(); ++i)
      std::ranges::copy(doubleShapes[i], floatShapes.emplace_back().begin());
    group.blocks.push_back(block);
  }
}

void Discretization::fillLane(const Group& group, const Block& block, int lane) {
  const Patch& patch = patches[block.firstPatch + lane];
  const PatchShape shape = shapeOf(patch);
  const int count = static_cast<int>(patch.nodes.size());
  const auto numberOf = [&](int node) { return static_cast<std::uint16_t>(placeIn(group.nodes, node)); };
  std::uint16_t* numbers = &nodeNumbers[block.firstNumber];
  Lanes<double>* shapes = &doubleShapes[block.firstShape];
  for (int point = 0; point < std::ssize(shape.volumes); ++point) {
    Lanes<double>* row = shapes + point * block.rowLength();
    row[0][lane] = shape.volumes[point] / (length * length * length);
    for (int k = 0; k < (quadratic ? count : 3); ++k) {
      const size_t node = quadratic ? k : placeIn(patch.nodes, mesh->cells[patch.cells[point]].nodes[k + 1]);
      for (int axis = 0; axis < 3; ++axis)
        row[1 + 3 * k + axis][lane] = shape.gradients[point * count + node][axis] * length;
    }
    for (int k = 0; k < 4 && !quadratic; ++k)
      numbers[4 * (point * kLanes + lane) + k] = numberOf(mesh->cells[patch.cells[point]].nodes[k]);
  }
  for (int k = 0; k < block.gradients && quadratic; ++k)
    numbers[k * kLanes + lane] = numberOf(patch.nodes[k < count ? k : 0]);
  Lanes<double>* stabilizer = shapes + block.rows * block.rowLength();
  for (int i = 0; i < std::ssize(shape.stabilizer); ++i)
    stabilizer[i / count * block.gradients + i % count][lane] = shape.stabilizer[i] / length;
}

void Discretization::lumpMass() {
  std::vector<double> volumes(nodes.size());
  for (const Patch& patch : patches) {
    for (const int tet : patch.cells) {
      const Cell& cell = mesh->cells[tet];
      volume += cell.volume();
      for (const int corner : cell.nodes) volumes[corner] += zones[patch.zone].density * cell.volume() / 4;
    }
  }
  for (int node = 0; node < std::ssize(nodes); ++node) mass.addRow({&node, 1}, {&volumes[node], 1});
}

void Discretization::integrateMass() {
  const std::vector<std::vector<int>> columns = coupledNodes();
  std::vector<std::vector<double>> entries(nodes.size());
  for (size_t node = 0; node < nodes.size(); ++node) entries[node].resize(columns[node].size());
  std::vector<std::vector<double>> lowers(patches.size());  // per patch, by rows
  parallelFor(static_cast<int>(patches.size()), threadLimit(), [&](int p) {
    const Patch& patch = patches[p];
    const Cell& cell = mesh->cells[patch.cells.front()];
    const bool whole = zonesOfCell_.empty() || zonesOfCell_[patch.cells.front()].size() == 1;
    const size_t count = cell.nodes.size();
    lowers[p].resize(count * (count + 1) / 2);
    ShapeValues shape;
    // A tet has too few points to tell its nodes apart.
    for (const MaterialPoint& point : cell.basis != CellBasis::Brick && whole ? cell.samples : patch.points) {
      cell.evaluate(point.position, shape);
      for (size_t a = 0, pair = 0; a < count; ++a) {
        for (size_t b = 0; b <= a; ++b) lowers[p][pair++] += point.volume * shape.values[a] * shape.values[b];
      }
    }
  });
  for (size_t p = 0; p < patches.size(); ++p) {
    const std::vector<int>& own = mesh->cells[patches[p].cells.front()].nodes;
    for (size_t a = 0; a < own.size(); ++a) {
      for (size_t b = 0; b < own.size(); ++b) {
        const double entry = lowers[p][std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b)];
        volume += entry;
        entries[own[a]][placeIn(columns[own[a]], own[b])] += zones[patches[p].zone].density * entry;
      }
    }
  }
  for (size_t node = 0; node < nodes.size(); ++node) mass.addRow(columns[node], entries[node]);
}

std::vector<std::vector<int>> Discretization::coupledNodes() const {
  std::vector<std::vector<int>> neighbours(nodes.size());
  for (const Cell& cell : mesh->cells) {
    for (const int node : cell.nodes)
      neighbours[node].insert(neighbours[node].end(), cell.nodes.begin(), cell.nodes.end());
  }
  for (std::vector<int>& list : neighbours) {
    std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return neighbours;
}

void Discretization::findPlaces(const Block& block) const {
  const size_t count = quadratic ? block.gradients : 4, pairs = count * (count + 1) / 2;
  for (int lane = 0; lane < block.patches; ++lane) {
    const std::vector<int>& cells = patches[block.firstPatch + lane].cells;
    for (size_t c = 0; c < cells.size(); ++c) {
      const std::vector<int>& own = mesh->cells[cells[c]].nodes;
      pairsOfCell_[cells[c]] = {block.firstPair + c * pairs * kLanes + lane, count};
      for (size_t b = 0, pair = c * pairs; b < count; ++b) {
        for (size_t a = b; a < count; ++a, ++pair) {
          if (a < own.size())
            places_[block.firstPair + pair * kLanes + lane] = pattern_->place(own[a], own[b]);
        }
      }
    }
  }
}

const SparsePattern& Discretization::pattern() const {
  const std::scoped_lock lock(patternMutex_);
  if (pattern_) return *pattern_;
  auto pattern = std::make_unique<SparsePattern>(coupledNodes());
  blockMasses_.resize(pattern->valueCount() / kBlockValues);
  places_.resize(pairs_);
  pairsOfCell_.resize(mesh->cells.size());
  pattern_ = std::move(pattern);  // nothing below can fail
  for (int node = 0; node < std::ssize(nodes); ++node)
    mass.spread(node,
                [&](int other, double share) { blockMasses_[pattern_->place(node, other).block] = share; });
  for (const Group& group : groups) {
    for (const Block& block : group.blocks) findPlaces(block);
  }
  return *pattern_;
}

}  // namespace elastune
