#include "core/io/volume/clean_mesh.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/io/surface/surface_file.h"
#include "core/io/volume/cell_split.h"
#include "core/io/volume/mesh_groups.h"
#include "core/io/volume/weld.h"

namespace elastune {
namespace {

struct CellCounts {
  size_t hidden = 0;
  size_t flat = 0;
  size_t higherOrder = 0;
  size_t split = 0;
  size_t centred = 0;
  size_t polyhedra = 0;
  size_t flipped = 0;
  size_t degenerate = 0;
};

void noteCount(std::vector<std::string>& notes, size_t count, const std::string& change) {
  if (count > 0) notes.push_back(change + ": " + std::to_string(count) + ".");
}

/// Gmsh lists a cell once for each physical group that it is in. Returns where each tet, or the one that it
/// repeats, now is.
std::vector<int> dropRepeats(std::vector<Tet>& tets) {
  std::vector<std::pair<Tet, size_t>> sorted;
  sorted.reserve(tets.size());
  for (Tet tet : tets) {
    std::sort(tet.begin(), tet.end());
    sorted.emplace_back(tet, sorted.size());
  }
  std::sort(sorted.begin(), sorted.end());
  std::vector<size_t> original(tets.size());
  for (size_t i = 0; i < sorted.size(); ++i) {
    const bool repeats = i > 0 && sorted[i].first == sorted[i - 1].first;
    original[sorted[i].second] = repeats ? original[sorted[i - 1].second] : sorted[i].second;
  }
  std::vector<int> place(tets.size());
  int kept = 0;
  for (size_t t = 0; t < tets.size(); ++t) {
    place[t] = original[t] == t ? kept++ : place[original[t]];
    if (original[t] == t) tets[place[t]] = tets[t];
  }
  tets.resize(kept);
  return place;
}

/// The positive tets of all cells. `first` gets the index of each cell's first, and then their number.
std::vector<Tet> splitCells(RawMesh& raw, const std::string& fileName, std::vector<int>& first,
                            CellCounts& counts) {
  CellSplitter splitter(raw);
  std::vector<Tet> tets;
  for (const RawCell& cell : raw.cells) {
    first.push_back(static_cast<int>(tets.size()));
    if (!cell.isSolid()) {
      ++(cell.hidden ? counts.hidden : counts.flat);
      continue;
    }
    if (cell.higherOrder) ++counts.higherOrder;
    const std::vector<Tet> pieces = splitter.tetsOf(cell);
    if (cell.shape == CellShape::Polyhedron) {
      ++counts.polyhedra;
      if (pieces.empty()) {
        throw InputError(fileName + ": cell " + std::to_string(first.size() - 1) +
                         " is a polyhedron that is open or too concave; split it into tets first");
      }
    } else if (cell.shape != CellShape::Tetrahedron) {
      ++counts.split;
      if (splitter.isCentred(cell)) ++counts.centred;
    }
    for (Tet tet : pieces) {
      if (isDegenerate(raw.vertices, tet)) {
        ++counts.degenerate;
        continue;
      }
      if (tetVolume(raw.vertices, tet) < 0) {
        std::swap(tet[2], tet[3]);
        ++counts.flipped;
      }
      tets.push_back(tet);
    }
    if (tets.size() > kMaxTets) {
      throw InputError(fileName + ": the mesh has more than the limit of " + std::to_string(kMaxTets) +
                       " tets");
    }
  }
  first.push_back(static_cast<int>(tets.size()));
  return tets;
}

/// Among the first `vertices`.
size_t countUnused(const TetMesh& mesh, size_t vertices) {
  std::vector<bool> used(mesh.vertices.size());
  for (const Tet& tet : mesh.tets) {
    for (const int v : tet) used[v] = true;
  }
  used.resize(vertices);
  return std::ranges::count(used, false);
}

/// As the mesh of a problem in two dimensions does.
bool liesInCoordinatePlane(const std::vector<Vec3>& vertices) {
  const Vec3 size = boundsOf(vertices).size();
  return size.x == 0 || size.y == 0 || size.z == 0;
}

Polygons polygonsOf(RawMesh& raw, const std::string& fileName) {
  Polygons polygons;
  for (const RawCell& cell : raw.cells) {
    if (cell.faceCount == 0 && !cell.hidden) ++polygons.dropped;
    for (int f = 0; f < cell.faceCount; ++f) {
      const std::span<const int> face = raw.faces[cell.firstFace + f];
      if (face.size() > kMaxPolygonCorners) {
        throw InputError(fileName + ": a face has more corners than the limit of " +
                         std::to_string(kMaxPolygonCorners));
      }
      polygons.corners.insert(polygons.corners.end(), face.begin(), face.end());
      polygons.ends.push_back(polygons.corners.size());
    }
  }
  if (polygons.corners.size() - 2 * polygons.ends.size() > kMaxTets)
    throw InputError(fileName + ": there are more triangles than the limit of " + std::to_string(kMaxTets));
  polygons.vertices = std::move(raw.vertices);
  return polygons;
}

}  // namespace

Shape cleanMesh(RawMesh raw, const std::string& fileName) {
  const size_t fileVertices = raw.vertices.size();
  const size_t welded = weldUnmergedCells(raw);
  CellCounts counts;
  TetsOfCells tetsOfCells;
  TetMesh mesh;
  mesh.tets = splitCells(raw, fileName, tetsOfCells.first, counts);
  mesh.vertices = std::move(raw.vertices);
  if (mesh.tets.empty()) {
    std::string cause = "it has no cells";
    if (counts.flat > 0) cause = "it has only points, lines or faces; mesh it in 3D";
    if (counts.hidden > 0) cause = "its cells are marked as hidden or as ghosts, or have label 0";
    if (counts.degenerate > 0) cause = "all its cells are flat";
    throw InputError(fileName + ": the file has no volume: " + cause);
  }
  tetsOfCells.tets = dropRepeats(mesh.tets);
  const size_t repeated = tetsOfCells.tets.size() - mesh.tets.size();
  std::vector<MeshGroup> groups = makeGroups(raw.groups, mesh, tetsOfCells, raw.notes);
  const size_t unused = countUnused(mesh, fileVertices);
  dropUnusedVertices(mesh.vertices, mesh.tets);
  const size_t parts = 1 + std::ranges::max(connectedParts(mesh));

  Shape shape = shapeOfTets(std::move(mesh));
  shape.groups = std::move(groups);
  std::vector<std::string>& notes = shape.notes;
  noteCount(notes, welded, "No two cells shared a point. Coincident points welded");
  noteCount(notes, counts.higherOrder, "Higher-order cells reduced to their corners");
  noteCount(notes, counts.split, "Hexahedra, wedges and pyramids split into tets");
  noteCount(notes, counts.centred, "Of those, split about new centre vertices to keep their shape");
  noteCount(notes, counts.polyhedra, "Polyhedra split into tets");
  noteCount(notes, counts.flipped, "Flipped tets reoriented");
  noteCount(notes, counts.degenerate, "Degenerate tets dropped");
  noteCount(notes, repeated, "Repeated tets dropped");
  noteCount(notes, counts.hidden, "Hidden and ghost cells dropped");
  noteCount(notes, counts.flat, "Points, lines and faces dropped");
  noteCount(notes, unused - welded, "Unused vertices dropped");
  if (parts > 1) noteCount(notes, parts, "Loose parts, which share no vertex and move on their own");
  notes.insert(notes.end(), raw.notes.begin(), raw.notes.end());
  return shape;
}

Shape shapeFromCells(RawMesh raw, const std::string& fileName, Progress* progress) {
  const bool hasSolids = std::ranges::any_of(raw.cells, &RawCell::isSolid);
  if (!hasSolids && !raw.surfaceFault.empty()) throw InputError(raw.surfaceFault);
  if (hasSolids || liesInCoordinatePlane(raw.vertices) ||
      std::ranges::none_of(raw.cells, [](const RawCell& cell) { return cell.faceCount > 0; })) {
    Progress::report(progress, 0.5);
    Shape shape = cleanMesh(std::move(raw), fileName);
    Progress::report(progress, 1);
    return shape;
  }
  Shape shape = shapeOfPolygons(fileName, polygonsOf(raw, fileName), progress);
  shape.notes.emplace_back("The file has no solid cells, so its faces were taken as the body's surface.");
  noteCount(shape.notes, std::ranges::count(raw.cells, true, &RawCell::hidden),
            "Hidden and ghost cells dropped");
  shape.notes.insert(shape.notes.end(), raw.notes.begin(), raw.notes.end());
  return shape;
}

}  // namespace elastune
