#include "core/mesh/cells/cut_cells.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/thread_limit.h"
#include "core/mesh/cells/cubature.h"
#include "core/mesh/disjoint_sets.h"

namespace elastune {
namespace {

constexpr int kSlots = 20;  // the nodes of a brick
// A sliver reaches at most this share of a cell beyond its host, and has at most this share of the host's
// volume.
constexpr double kSliverDepth = 0.3;
constexpr double kSliverVolume = 0.3;
/// Towards each of its other neighbours, a sliver passes on at most this share of the material that its host
/// does.
constexpr double kSliverArea = 0.5;

using NodeWeights = std::vector<std::pair<int, double>>;

/// The slots on the low (0) or high (1) face across an axis, in an order that opposite faces share.
const std::array<int, 8>& faceSlots(int axis, int side) {
  static const auto kFaces = [] {
    const std::span<const Vec3> places = nodePlaces(CellBasis::Brick);
    std::array<std::array<int, 8>, 6> faces{};
    for (int face = 0; face < 6; ++face) {
      for (int slot = 0, found = 0; slot < kSlots; ++slot) {
        if (places[slot][face / 2] == face % 2) faces[face][found++] = slot;
      }
      std::ranges::sort(faces[face], {}, [&](int slot) {
        return std::pair(places[slot][(face / 2 + 1) % 3], places[slot][(face / 2 + 2) % 3]);
      });
    }
    return faces;
  }();
  return kFaces[2 * axis + side];
}

Cell emptyCell(const PieceTree& tree, const PieceTree::Piece& piece) {
  return emptyBrick(tree.lattice.origin, tree.cellSize(piece.level), piece.cell);
}

/// Gives every present piece, split or not, twenty slots. Linked pieces share those of their common face.
/// Where a piece's neighbour is not present, because a coarser cell holds it, the face follows the piece's
/// parent.
class NodeNumbering {
 public:
  NodeNumbering(const PieceTree& tree, const std::vector<int>& present)
      : tree_(tree),
        present_(present),
        sets_(kSlots * present.size()),
        hangs_(kSlots * present.size()),
        resolved_(hangs_.size()) {
    for (int i = 0; i < std::ssize(present); ++i) index_[present[i]] = i;
    std::vector<int> hanging;
    for (const auto& [piece, own] : index_) {
      for (const int l : tree.pieces[piece].links) {
        const PieceTree::Link& link = tree.links[l];
        const int side = link.low == piece ? 1 : 0;
        const auto other = index_.find(side == 1 ? link.high : link.low);
        for (int k = 0; k < 8; ++k) {
          const int slot = kSlots * own + faceSlots(link.axis, side)[k];
          if (other == index_.end()) {
            hanging.push_back(slot);
          } else {
            sets_.merge(slot, kSlots * other->second + faceSlots(link.axis, 1 - side)[k]);
          }
        }
      }
    }
    for (const int slot : hanging) hangs_[sets_.find(slot)] = true;
  }

  /// Sets a piece's nodes, and adds those that are new to `positions`.
  void connect(int piece, Cell& cell, std::vector<Vec3>& positions) {
    std::array<const NodeWeights*, kSlots> weights{};
    bool plain = true;
    for (int slot = 0; slot < kSlots; ++slot) {
      weights[slot] = &resolve(kSlots * index_.at(piece) + slot, positions);
      plain = plain && weights[slot]->size() == 1;
      for (const auto& [node, weight] : *weights[slot]) {
        if (std::ranges::find(cell.nodes, node) == cell.nodes.end()) cell.nodes.push_back(node);
      }
    }
    if (plain) return;
    cell.hanging.resize(kSlots * cell.nodes.size());
    for (int slot = 0; slot < kSlots; ++slot) {
      for (const auto& [node, weight] : *weights[slot])
        cell.hanging[slot * cell.nodes.size() + (std::ranges::find(cell.nodes, node) - cell.nodes.begin())] +=
            weight;
    }
  }

 private:
  const NodeWeights& resolve(int slot, std::vector<Vec3>& positions) {
    slot = sets_.find(slot);
    NodeWeights& weights = resolved_[slot];
    if (!weights.empty()) return weights;
    const PieceTree::Piece& piece = tree_.pieces[present_[slot / kSlots]];
    const Vec3& place = nodePlaces(CellBasis::Brick)[slot % kSlots];
    if (!hangs_[slot]) {
      positions.push_back(emptyCell(tree_, piece).positionOf(place));
      return weights = {{static_cast<int>(positions.size()) - 1, 1}};
    }
    ShapeValues parent;
    evaluateBasis(
        CellBasis::Brick,
        0.5 * (place + Vec3{1.0 * (piece.cell[0] % 2), 1.0 * (piece.cell[1] % 2), 1.0 * (piece.cell[2] % 2)}),
        parent);
    for (int k = 0; k < kSlots; ++k) {
      if (parent.values[k] == 0) continue;
      for (const auto& [node, weight] : resolve(kSlots * index_.at(piece.parent) + k, positions))
        weights.emplace_back(node, weight * parent.values[k]);
    }
    return weights;
  }

  const PieceTree& tree_;
  const std::vector<int>& present_;
  std::map<int, int> index_;  ///< of a piece in `present_`
  DisjointSets sets_;
  // Per set of slots.
  std::vector<bool> hangs_;
  std::vector<NodeWeights> resolved_;
};

/// Marks as `needed` the slivers without which some cells would no longer be joined face to face. `hosts`
/// holds each unsplit piece's host, or itself. Returns whether there were any.
bool markBridges(const PieceTree& tree, const std::vector<int>& unsplit, const std::vector<int>& hosts,
                 std::vector<bool>& needed) {
  DisjointSets joined(tree.pieces.size());
  std::vector<std::array<int, 2>> cutLinks;
  for (const int piece : unsplit) {
    for (const int l : tree.pieces[piece].links) {
      int other = tree.links[l].low + tree.links[l].high - piece;
      while (other >= 0 && hosts[other] < 0) other = tree.pieces[other].parent;
      if (other < 0) continue;  // it is split, and its children have this link
      if (hosts[piece] == piece && hosts[other] == other) {
        joined.merge(piece, other);
      } else {
        cutLinks.push_back({piece, other});
      }
    }
  }
  bool found = false;
  for (const auto& [a, b] : cutLinks) {
    if (joined.find(hosts[a]) == joined.find(hosts[b])) continue;
    found = needed[a] = needed[b] = true;
    joined.merge(hosts[a], hosts[b]);
  }
  return found;
}

}  // namespace

CutCells::CutCells(Surface surface, double cells, int halvings, Progress* progress)
    : surface_(std::move(surface)),
      tree_(surface_, cells, halvings, progress),
      isSplit_(tree_.pieces.size()) {}

int CutCells::hostOf(int sliver, const std::vector<bool>& isCell) const {
  const PieceTree::Piece& piece = tree_.pieces[sliver];
  const auto areas = [&](int of) {  // towards the low and the high side of each axis
    std::array<double, 6> sums{};
    for (const int l : tree_.pieces[of].links)
      sums[2 * tree_.links[l].axis + (tree_.links[l].low == of ? 1 : 0)] += tree_.links[l].area;
    return sums;
  };
  const Cell box = emptyCell(tree_, piece);
  const std::array<double, 6> own = areas(sliver);
  int best = -1;
  double leastDepth = kSliverDepth;
  for (const int l : piece.links) {
    const auto& [low, high, axis, area] = tree_.links[l];
    const int host = low == sliver ? high : low, face = 2 * axis + (low == sliver ? 1 : 0);
    const double depth =
        low == sliver ? 1 - box.placeOf(piece.bounds.low)[axis] : box.placeOf(piece.bounds.high)[axis];
    if (!isCell[host] || depth > leastDepth || piece.volume > kSliverVolume * tree_.pieces[host].volume)
      continue;
    // Only the host stays joined to the sliver, so no load may depend on its other faces.
    const std::array<double, 6> hosts = areas(host);
    bool spare = area > 0.9 * own[face];
    for (int other = 0; other < 6; ++other)
      spare = spare && (other == face || own[other] <= (other / 2 == axis ? 0 : kSliverArea * hosts[other]));
    if (!spare) continue;
    best = host;
    leastDepth = depth;
  }
  return best;
}

CutCells::Leaves CutCells::findLeaves(const std::vector<bool>& isSplit) const {
  Leaves leaves;
  for (int p = static_cast<int>(tree_.pieces.size()) - 1; p >= 0 && tree_.pieces[p].level == 0; --p)
    leaves.present.push_back(p);
  std::vector<int> unsplit;
  for (size_t i = 0; i < leaves.present.size(); ++i) {
    const int piece = leaves.present[i];
    if (isSplit[piece]) {
      std::ranges::copy(tree_.pieces[piece].children, std::back_inserter(leaves.present));
    } else {
      unsplit.push_back(piece);
    }
  }
  std::ranges::stable_sort(unsplit, std::greater(), [&](int piece) { return tree_.pieces[piece].volume; });
  std::vector<bool> needed(tree_.pieces.size());
  for (const PieceTree::Link& link : tree_.links) {  // smaller cells hang on its face
    needed[link.low] = needed[link.low] || isSplit[link.high];
    needed[link.high] = needed[link.high] || isSplit[link.low];
  }
  std::vector<int> hosts(tree_.pieces.size());
  do {
    std::ranges::fill(hosts, -1);
    std::vector<bool> isCell(tree_.pieces.size());
    for (const int piece : unsplit) {
      const int host = needed[piece] ? -1 : hostOf(piece, isCell);
      isCell[piece] = host < 0;
      hosts[piece] = host < 0 ? piece : host;
    }
  } while (markBridges(tree_, unsplit, hosts, needed));
  for (const int piece : unsplit)
    (hosts[piece] == piece ? leaves.cells : leaves.slivers[hosts[piece]]).push_back(piece);
  return leaves;
}

CellMesh CutCells::connect(const Leaves& leaves) const {
  CellMesh mesh{.cut = true, .sampleSpacing = tree_.cellSize(tree_.finestLevel) / 2};
  NodeNumbering numbering(tree_, leaves.present);
  for (const int piece : leaves.cells)
    numbering.connect(piece, mesh.cells.emplace_back(emptyCell(tree_, tree_.pieces[piece])), mesh.nodes);
  return mesh;
}

MeshedBody CutCells::body() {
  Leaves leaves = findLeaves(isSplit_);
  MeshedBody body{connect(leaves), surface_};
  const int count = static_cast<int>(leaves.cells.size());
  std::vector<int> cellOfPiece(tree_.pieces.size(), -1);
  std::vector<const std::vector<int>*> members(count);
  std::vector<std::vector<MaterialPoint>*> rules(count);
  for (int c = 0; c < count; ++c) {
    std::vector<int>& pieces = leaves.slivers[leaves.cells[c]];
    pieces.push_back(leaves.cells[c]);
    for (const int piece : pieces) cellOfPiece[piece] = c;
    members[c] = &pieces;
    rules[c] = &rules_[pieces];
  }
  parallelFor(count, threadLimit(), [&](int c) {
    Cell& cell = body.mesh.cells[c];
    for (const int piece : *members[c]) tree_.gather(piece, cell);
    const bool whole =
        members[c]->size() == 1 && tree_.pieces[leaves.cells[c]].volume > 0.9999 * std::pow(cell.size(), 3);
    if (rules[c]->empty()) *rules[c] = whole ? wholeCellRule(cell) : fitCubature(cell.samples);
    cell.points = *rules[c];
  });
  for (int piece : tree_.pieceOfVertex) {
    while (cellOfPiece[piece] < 0) piece = tree_.pieces[piece].parent;
    body.cellOfVertex.push_back(cellOfPiece[piece]);
  }
  return body;
}

bool CutCells::split(const std::vector<int>& order, size_t nodes) {
  Leaves leaves = findLeaves(isSplit_);
  std::vector<int> candidates;
  for (const int cell : order) {
    if (tree_.pieces[leaves.cells[cell]].level < tree_.finestLevel) candidates.push_back(leaves.cells[cell]);
  }
  if (candidates.empty()) return false;
  const auto withFirst = [&](size_t count) {
    std::vector<bool> isSplit = isSplit_;
    for (const int piece : std::span(candidates).first(count)) {
      isSplit[piece] = true;
      for (const int sliver : leaves.slivers[piece]) isSplit[sliver] = true;
    }
    return isSplit;
  };
  size_t tooFew = 0, enough = candidates.size();
  while (enough - tooFew > 1 + enough / 32) {
    const size_t middle = (tooFew + enough) / 2;
    (connect(findLeaves(withFirst(middle))).nodes.size() < nodes ? tooFew : enough) = middle;
  }
  isSplit_ = withFirst(enough);
  return true;
}

}  // namespace elastune
