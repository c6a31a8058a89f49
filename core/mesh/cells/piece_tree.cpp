#include "core/mesh/cells/piece_tree.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/mesh/cells/cubature.h"
#include "core/mesh/disjoint_sets.h"
#include "core/mesh/lattice_pieces.h"

namespace elastune {
namespace {

/// Per finest cell and axis, this many squared.
constexpr int kLines = 2;
/// A loose part with less of the body's volume, such as a button, rides on the material beside it.
constexpr double kSpeckShare = 0.002;
/// The fill of a cell that only a sheet without volume passes through, so that the sheet holds together.
constexpr double kSheetFill = 1e-3;

/// Samples come from the lines that cross a piece's surface most squarely, and so measure its thickness
/// exactly.
std::vector<PieceTree::Piece> sampledPieces(const LatticePieces& cut, const Lattice& lattice,
                                            const Surface& surface) {
  const double cellVolume = lattice.cellSize.x * lattice.cellSize.y * lattice.cellSize.z;
  std::vector<PieceTree::Piece> pieces(cut.pieces.size());
  for (const Chord& chord : cut.chords) {
    PieceTree::Piece& piece = pieces[chord.piece];
    const auto at = [&](double share) {
      Vec3 place = chord.start;
      place[chord.axis] += share * chord.length;
      return lattice.toWorld(place);
    };
    for (int end = 0; end < 2; ++end) {
      if (chord.triangles[end] < 0) continue;
      const auto& [a, b, c] = surface.triangles[chord.triangles[end]];
      const Vec3 normal = normalized(
          cross(surface.vertices[b] - surface.vertices[a], surface.vertices[c] - surface.vertices[a]));
      // Lines along an axis hit a surface at the rate |n|, and Σ n² over the axes is 1.
      const double area =
          std::abs(normal[chord.axis]) * cellVolume / (lattice.cellSize[chord.axis] * kLines * kLines);
      piece.surface.push_back({at(end), area * normal});
    }
    if (chord.axis != longestAxis({Vec3{}, cut.pieces[chord.piece].facing}) || !(chord.length > 0)) continue;
    for (const double side : {-1.0, 1.0})
      piece.samples.push_back(
          {at(0.5 + side * std::sqrt(1.0 / 12)), cellVolume * chord.length / (2 * kLines * kLines)});
  }
  for (size_t p = 0; p < pieces.size(); ++p) {
    PieceTree::Piece& piece = pieces[p];
    piece.cell = cut.pieces[p].cell;
    for (const MaterialPoint& sample : piece.samples) piece.volume += sample.volume;
    const bool full = piece.volume > 0.999 * cellVolume, empty = piece.volume < kSheetFill * cellVolume;
    if (full || empty) {
      piece.samples = gaussProductRule(emptyBrick(lattice.origin, lattice.cellSize, piece.cell), 2);
      for (MaterialPoint& sample : piece.samples) sample.volume *= full ? 1 : kSheetFill;
      piece.volume = (full ? 1 : kSheetFill) * cellVolume;
    }
    for (const MaterialPoint& sample : piece.samples) piece.bounds.add(sample.position);
  }
  return pieces;
}

/// Per piece, itself; or for a piece of a speck, the nearest piece of the rest.
std::vector<int> hostsOfSpecks(const LatticePieces& cut, int halvings) {
  DisjointSets parts(cut.pieces.size());
  for (const Joint& joint : cut.joints) parts.merge(joint.low, joint.high);
  const int count = static_cast<int>(cut.pieces.size());
  std::vector<double> fill(count);
  double total = 0;
  for (int p = 0; p < count; ++p) {
    fill[parts.find(p)] += cut.pieces[p].fill;
    total += cut.pieces[p].fill;
  }
  if (!(total > 0)) throw InputError("the surface encloses no volume");
  const double least = std::min(kSpeckShare * total, std::ranges::max(fill));
  std::vector<int> hosts(count), solid;
  for (int p = 0; p < count; ++p) {
    if (fill[parts.find(p)] >= least) solid.push_back(p);
  }
  std::vector<bool> standsAlone(count);
  for (int p = 0; p < count; ++p) {
    const auto distance = [&](int other) {
      const CellIndex &a = cut.pieces[p].cell, &b = cut.pieces[other].cell;
      return std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]);
    };
    hosts[p] = fill[parts.find(p)] >= least ? p : std::ranges::min(solid, {}, distance);
    if (distance(hosts[p]) > 1 << halvings) standsAlone[parts.find(p)] = true;
  }
  for (int p = 0; p < count; ++p) hosts[p] = standsAlone[parts.find(p)] ? p : hosts[p];
  return hosts;
}

/// Adds the links, one for each pair of pieces.
void addLinks(PieceTree& tree, std::vector<PieceTree::Link> links) {
  std::ranges::sort(links, {}, [](const PieceTree::Link& link) { return std::pair(link.low, link.high); });
  for (size_t i = 0; i < links.size(); ++i) {
    if (i > 0 && links[i].low == links[i - 1].low && links[i].high == links[i - 1].high) {
      tree.links.back().area += links[i].area;
      continue;
    }
    for (const int piece : {links[i].low, links[i].high})
      tree.pieces[piece].links.push_back(static_cast<int>(tree.links.size()));
    tree.links.push_back(links[i]);
  }
}

/// Adds the parents of the pieces from `firstPiece` on, which have the links from `firstLink` on.
void addCoarserLevel(PieceTree& tree, int firstPiece, size_t firstLink) {
  const int end = static_cast<int>(tree.pieces.size());
  const auto inOneParent = [&](const PieceTree::Link& link) {
    return tree.pieces[link.low].cell[link.axis] % 2 == 0;
  };
  DisjointSets sets(end - firstPiece);
  for (size_t l = firstLink; l < tree.links.size(); ++l) {
    if (inOneParent(tree.links[l]))
      sets.merge(tree.links[l].low - firstPiece, tree.links[l].high - firstPiece);
  }
  const std::vector<int> labels = sets.labels();
  tree.pieces.resize(end + 1 + std::ranges::max(labels));
  for (int p = firstPiece; p < end; ++p) {
    PieceTree::Piece& child = tree.pieces[p];
    child.parent = end + labels[p - firstPiece];
    PieceTree::Piece& parent = tree.pieces[child.parent];
    parent.level = child.level - 1;
    parent.cell = {child.cell[0] / 2, child.cell[1] / 2, child.cell[2] / 2};
    parent.children.push_back(p);
    parent.volume += child.volume;
    parent.bounds.add(child.bounds.low);
    parent.bounds.add(child.bounds.high);
  }
  std::vector<PieceTree::Link> links;
  for (size_t l = firstLink; l < tree.links.size(); ++l) {
    const auto& [low, high, axis, area] = tree.links[l];
    if (!inOneParent(tree.links[l]))
      links.push_back({tree.pieces[low].parent, tree.pieces[high].parent, axis, area});
  }
  addLinks(tree, std::move(links));
}

}  // namespace

PieceTree::PieceTree(const Surface& boundary, double cells, int halvings, Progress* progress)
    : finestLevel(halvings) {
  constexpr int kMostCellsPerAxis = 1200;  // at the finest level, so that their numbers fit an int
  const Solid solid(boundary);
  const Box bounds = boundsOf(boundary.vertices);
  const Vec3 size = bounds.size();
  const double edge =
      std::max(guessEdge(solid.surface,
                         std::min(size.x * size.y * size.z, std::abs(enclosedVolume(solid.surface))), cells),
               size[longestAxis(bounds)] * (1 << halvings) / kMostCellsPerAxis);
  lattice = fitLattice(bounds, edge, edge / 16);
  Lattice finest{lattice.origin, cellSize(halvings), lattice.cells};
  for (int& count : finest.cells) count <<= halvings;
  const LatticePieces cut = cutIntoPieces(solid, finest, kLines, progress, true);

  std::vector<Piece> sampled = sampledPieces(cut, finest, solid.surface);
  const std::vector<int> hosts = hostsOfSpecks(cut, halvings);
  std::vector<int> number(hosts.size(), -1);
  for (int p = 0; p < std::ssize(hosts); ++p) {
    if (hosts[p] != p) continue;
    number[p] = static_cast<int>(pieces.size());
    pieces.emplace_back(std::move(sampled[p])).level = halvings;
  }
  for (const int piece : cut.pieceOfVertex) pieceOfVertex.push_back(number[hosts[piece]]);
  std::vector<Link> joints;
  for (const Joint& joint : cut.joints) {
    constexpr double kAlongSurface = 1e-3;
    if (number[joint.low] >= 0)
      joints.push_back({number[joint.low], number[joint.high], joint.axis,
                        joint.count * (joint.solid ? 1 : kAlongSurface)});
  }
  addLinks(*this, std::move(joints));
  int firstPiece = 0;
  size_t firstLink = 0;
  for (int level = halvings; level > 0; --level) {
    const int nextPiece = static_cast<int>(pieces.size());
    const size_t nextLink = links.size();
    addCoarserLevel(*this, firstPiece, firstLink);
    firstPiece = nextPiece;
    firstLink = nextLink;
  }
}

void PieceTree::gather(int piece, Cell& cell) const {
  const Piece& own = pieces[piece];
  cell.samples.insert(cell.samples.end(), own.samples.begin(), own.samples.end());
  cell.surface.insert(cell.surface.end(), own.surface.begin(), own.surface.end());
  for (const int child : own.children) gather(child, cell);
}

Cell emptyBrick(const Vec3& origin, const Vec3& size, const CellIndex& cell) {
  return {CellBasis::Brick,
          origin + Vec3{cell[0] * size.x, cell[1] * size.y, cell[2] * size.z},
          {Vec3{size.x, 0, 0}, Vec3{0, size.y, 0}, Vec3{0, 0, size.z}}};
}

}  // namespace elastune
