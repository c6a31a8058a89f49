#include "core/mesh/embedding.h"

#include <map>

#include "core/base/error.h"
#include "core/mesh/box_mesh.h"
#include "core/mesh/disjoint_sets.h"
#include "core/mesh/lattice_pieces.h"

namespace elastune {
namespace {

/// Raising it measures cut cells more exactly, at a cost that grows with its square.
constexpr int kLinesPerCell = 4;
/// No cell is emptier than this share of the mean fill, which keeps the stiffness matrix well conditioned.
constexpr double kFillFloor = 0.04;
constexpr int kMaxCellsPerAxis = 1000;
constexpr double kMaxCells = 16e6;

/// The lattice in which the solid occupies most nearly `cells` cells.
Lattice chooseLattice(const Solid& solid, double cells, Progress* progress) {
  constexpr int kTries = 6;
  const Box bounds = boundsOf(solid.surface.vertices);
  const Vec3 size = bounds.size();
  const double longest = size[longestAxis(bounds)];
  const double boxVolume = size.x * size.y * size.z;
  const double finest = std::max(longest / kMaxCellsPerAxis, std::cbrt(boxVolume / kMaxCells));
  double edge = guessEdge(solid.surface, std::min(boxVolume, std::abs(enclosedVolume(solid.surface))), cells);
  Lattice best;
  double bestMiss = Box::kFar;
  for (int attempt = 0; attempt < kTries && bestMiss > 0.05; ++attempt) {
    Progress::report(progress, 0.15 + 0.45 * attempt / kTries);
    edge = std::max(edge, finest);
    const Lattice lattice = fitLattice(bounds, edge, edge / 2);
    const double miss = std::log(static_cast<double>(countOccupiedCells(solid, lattice, progress)) / cells);
    if (std::abs(miss) < bestMiss) {
      bestMiss = std::abs(miss);
      best = lattice;
    }
    edge *= std::exp(miss / 2.6);  // the count goes with edge⁻³ in the bulk and edge⁻² along the surface
  }
  return best;
}

using CellCorners = std::array<int, 8>;

/// Per piece, the vertex numbers of its corners. Pieces share corners only through a joint.
std::vector<CellCorners> shareCorners(const LatticePieces& cut) {
  DisjointSets sets(8 * cut.pieces.size());
  for (const Joint& joint : cut.joints) {
    const int bit = 1 << joint.axis;
    for (int corner = 0; corner < 8; ++corner) {
      if ((corner & bit) == 0) sets.merge(8 * joint.low + corner + bit, 8 * joint.high + corner);
    }
  }
  const std::vector<int> labels = sets.labels();
  std::vector<CellCorners> corners(cut.pieces.size());
  for (size_t slot = 0; slot < labels.size(); ++slot) corners[slot / 8][slot % 8] = labels[slot];
  return corners;
}

/// Returns each piece's cell number; cell c has the tets from 6 c on.
std::vector<int> buildTets(const LatticePieces& cut, const Lattice& lattice, TetMesh& mesh) {
  const std::vector<CellCorners> corners = shareCorners(cut);
  std::map<CellCorners, int> cellWithCorners;  // pieces that share all their corners move as one
  std::vector<int> cellOfPiece;
  std::vector<double> fills;
  double totalFill = 0;
  for (size_t p = 0; p < cut.pieces.size(); ++p) {
    const Piece& piece = cut.pieces[p];
    const auto [entry, isNew] = cellWithCorners.emplace(corners[p], static_cast<int>(fills.size()));
    if (isNew) {
      fills.push_back(0);
      for (int corner = 0; corner < 8; ++corner) {
        if (corners[p][corner] < static_cast<int>(mesh.vertices.size())) continue;
        Vec3 place;
        for (int axis = 0; axis < 3; ++axis) place[axis] = piece.cell[axis] + (corner >> axis & 1);
        mesh.vertices.push_back(lattice.toWorld(place));
      }
      for (Tet tet : cellTets(piece.cell, Split::Mirrored)) {
        for (int& corner : tet) corner = corners[p][corner];
        mesh.tets.push_back(tet);
      }
    }
    cellOfPiece.push_back(entry->second);
    fills[entry->second] += piece.fill;
    totalFill += piece.fill;
  }
  const double meanFill = totalFill / static_cast<double>(fills.size());
  if (meanFill < 1e-5) throw InputError("the surface encloses no volume");
  for (const double fill : fills)
    mesh.fill.insert(mesh.fill.end(), 6, std::clamp(fill, kFillFloor * meanFill, 1.0));
  return cellOfPiece;
}

/// The tet of `cell` in which the point lies deepest, by its least barycentric coordinate.
int tetHolding(const TetMesh& mesh, int cell, const Vec3& point) {
  std::pair best{-Box::kFar, 0};
  for (int t = 6 * cell; t < 6 * cell + 6; ++t) {
    double depth = Box::kFar;
    for (int corner = 0; corner < 4; ++corner) {
      const auto [a, b, c] = faceOpposite(mesh.tets[t], corner);
      depth = std::min(depth, signedVolume(point, mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]));
    }
    best = std::max(best, {depth, t});
  }
  return best.second;
}

}  // namespace

Embedding embedSurface(const Surface& surface, int tets, Progress* progress) {
  if (tets < 1 || tets > kMaxLatticeTets)
    throw InputError("tets: must be between 1 and " + std::to_string(kMaxLatticeTets));
  Progress::report(progress, 0);
  const Solid solid(surface);
  const Lattice lattice = chooseLattice(solid, std::max(1.0, tets / 6.0), progress);
  Progress::report(progress, 0.6);
  const LatticePieces cut = cutIntoPieces(solid, lattice, kLinesPerCell, progress);
  Progress::report(progress, 0.9);

  Embedding embedding;
  const std::vector<int> cellOfPiece = buildTets(cut, lattice, embedding.lattice);
  for (size_t v = 0; v < surface.vertices.size(); ++v) {
    embedding.tetOfVertex.push_back(
        tetHolding(embedding.lattice, cellOfPiece[cut.pieceOfVertex[v]], surface.vertices[v]));
  }
  Progress::report(progress, 1);
  return embedding;
}

}  // namespace elastune
