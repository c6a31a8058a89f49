#include "core/fem/elements/recovery.h"

#include <Eigen/Cholesky>
#include <map>

namespace elastune {
namespace {

/// The points of one cell in one zone.
struct CellPart {
  int cell = 0;
  int firstValue = 0;
  std::span<const MaterialPoint> points;
  std::vector<int> slots;  ///< per node of the cell
  double volume = 0;
};

struct SlotRow {
  std::vector<int> values;
  std::vector<double> weights;
  double volume = 0;
};

bool isHeld(const Cell& cell, const FixedMask& fixed) {
  for (size_t axis = 0; axis < 3 && !fixed.empty(); ++axis) {
    if (std::ranges::all_of(cell.nodes, [&](size_t node) { return fixed[3 * node + axis] != 0; }))
      return true;
  }
  return false;
}

/// The monomials up to degree 1, or up to degree 2.
template <int Terms>
Eigen::Matrix<double, Terms, 1> monomialsAt(const Vec3& place) {
  const auto& [x, y, z] = place;
  return Eigen::Matrix<double, 10, 1>(1, x, y, z, x * x, y * y, z * z, y * z, z * x, x * y).head<Terms>();
}

/// Adds the least-squares fit of a part's values, at its cell's nodes and times its volume.
template <int Terms>
void addFit(const CellPart& part, const CellMesh& mesh, std::vector<SlotRow>& rows) {
  using Column = Eigen::Matrix<double, Terms, 1>;
  // In the cell's own coordinates. A sliver of a cut cell says nothing of the slope across it.
  const double leastSpread = mesh.cut ? 2e-3 : 1e-12;
  const Cell& cell = mesh.cells[part.cell];
  std::vector<Vec3> places;
  Vec3 middle;
  for (const auto& [position, volume] : part.points)
    middle += volume / part.volume * places.emplace_back(cell.placeOf(position));
  Eigen::Matrix<double, Terms, Terms> normal = leastSpread * Column::Ones().asDiagonal();
  normal(0, 0) = 0;
  std::vector<Column> terms;
  for (size_t p = 0; p < places.size(); ++p) {
    terms.push_back(monomialsAt<Terms>(places[p] - middle));
    normal += part.points[p].volume / part.volume * terms[p] * terms[p].transpose();
  }
  const auto solver = normal.llt();
  for (size_t n = 0; n < cell.nodes.size(); ++n) {
    const Vec3 place =
        cell.hanging.empty() ? nodePlaces(cell.basis)[n] : cell.placeOf(mesh.nodes[cell.nodes[n]]);
    const Column fit = solver.solve(monomialsAt<Terms>(places.size() > 1 ? place - middle : Vec3{}));
    SlotRow& row = rows[part.slots[n]];
    row.volume += part.volume;
    for (int p = 0; p < std::ssize(places); ++p) {
      row.values.push_back(part.firstValue + p);
      row.weights.push_back(part.points[p].volume * fit.dot(terms[p]));
    }
  }
}

}  // namespace

Recovery::Recovery(const Model& model, const Discretization& discretization, const FixedMask& fixed) {
  std::vector<CellPart> parts;
  std::map<std::pair<int, int>, int> slotOf;
  std::vector<size_t> largestOfCell(model.cells().size(), -1);
  ShapeValues shape;
  for (const Patch& patch : discretization.patches) {
    const size_t count = patch.points.size() / patch.cells.size();
    for (size_t c = 0; c < patch.cells.size(); ++c) {
      const Cell& cell = model.cells()[patch.cells[c]];
      CellPart part{patch.cells[c], static_cast<int>(atPoints.size()),
                    std::span(patch.points).subspan(c * count, count)};
      const int zone = isHeld(cell, fixed) ? -1 : patch.zone;
      for (const int node : cell.nodes) {
        const auto [entry, isNew] = slotOf.try_emplace({node, zone}, static_cast<int>(nodeOfSlot.size()));
        if (isNew) nodeOfSlot.push_back(node);
        part.slots.push_back(entry->second);
      }
      for (const auto& [position, volume] : part.points) {
        part.volume += volume;
        cell.evaluate(position, shape);
        atPoints.addRow(part.slots, shape.values);
      }
      size_t& largest = largestOfCell[part.cell];
      if (largest >= parts.size() || part.volume > parts[largest].volume) largest = parts.size();
      parts.push_back(std::move(part));
    }
  }
  std::vector<SlotRow> rows(nodeOfSlot.size());
  for (const CellPart& part : parts) (model.mesh->cubic() ? addFit<10> : addFit<4>)(part, *model.mesh, rows);
  for (SlotRow& row : rows) {
    scale(row.weights, 1 / row.volume);
    atSlots.addRow(row.values, row.weights);
  }
  for (size_t v = 0; v < model.cellOfVertex.size(); ++v)
    onSurface.addRow(parts[largestOfCell[model.cellOfVertex[v]]].slots, model.attachments.weights(v));
}

}  // namespace elastune
