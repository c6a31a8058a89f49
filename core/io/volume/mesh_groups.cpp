#include "core/io/volume/mesh_groups.h"

#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/io/volume/group_names.h"

namespace elastune {
namespace {

/// The groups' copies together hold at most this many times the mesh's tets and vertices, and a few more.
constexpr size_t kMeshCopies = 4;
constexpr size_t kSpareCopies = 1'000'000;
/// Sizes are whole multiples of this share of the body, so that rounding does not order equal groups.
constexpr double kSizeStep = 1e-9;

/// A group as indices into the cleaned mesh, in rising order.
struct IndexedGroup {
  const RawGroup* raw;
  GroupRole role;
  std::vector<int> tets;
  std::vector<int> vertices;  ///< of a node set
  std::int64_t size = 0;

  bool divides() const { return role == GroupRole::Body || role == GroupRole::Region; }
};

void sortUnique(std::vector<int>& indices) {
  if (!std::ranges::is_sorted(indices)) std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

/// Leaves out the groups that hold nothing, or everything.
std::vector<IndexedGroup> indexGroups(const std::vector<RawGroup>& groups, const TetMesh& mesh,
                                      const TetsOfCells& tetsOfCells, std::vector<std::string>& notes) {
  std::vector<bool> used(mesh.vertices.size());
  for (const Tet& tet : mesh.tets) {
    for (const int v : tet) used[v] = true;
  }
  const auto usedCount = std::ranges::count(used, true);
  const double bodyVolume = totalVolume(mesh);
  std::vector<IndexedGroup> indexed;
  std::vector<std::string> outside;
  for (const RawGroup& raw : groups) {
    IndexedGroup group{&raw, raw.role};
    for (const int cell : raw.cells) {
      group.tets.insert(group.tets.end(), tetsOfCells.tets.begin() + tetsOfCells.first[cell],
                        tetsOfCells.tets.begin() + tetsOfCells.first[cell + 1]);
    }
    std::ranges::copy_if(raw.vertices, std::back_inserter(group.vertices), [&](int v) { return used[v]; });
    sortUnique(group.tets);
    sortUnique(group.vertices);
    if (group.tets.empty() && group.vertices.empty()) {
      outside.push_back(raw.name);
      continue;
    }
    const bool whole = group.tets.size() == mesh.tets.size() || std::ssize(group.vertices) == usedCount;
    if (whole && !raw.keptIfWhole) continue;
    if (whole || group.tets.empty()) group.role = GroupRole::Selection;
    double volume = 0;
    for (const int tet : group.tets) volume += tetVolume(mesh.vertices, mesh.tets[tet]);
    group.size = std::llround(volume / bodyVolume / kSizeStep);
    indexed.push_back(std::move(group));
  }
  noteNames(notes, "Groups with no cell or corner in the volume dropped", std::move(outside));
  return indexed;
}

/// The possible regions are regions if some of them cover the body without overlap. Larger ones are tried
/// first, and of equal ones the later, since a mesher's own sets come before its user's.
void settlePossibleRegions(std::vector<IndexedGroup>& groups, size_t tets) {
  std::vector<IndexedGroup*> possible;
  for (IndexedGroup& group : groups) {
    if (group.role != GroupRole::PossibleRegion) continue;
    group.role = GroupRole::Selection;
    possible.push_back(&group);
  }
  std::ranges::reverse(possible);
  std::ranges::stable_sort(possible, std::greater(), &IndexedGroup::size);
  std::vector<bool> covered(tets);
  std::vector<IndexedGroup*> chosen;
  for (IndexedGroup* group : possible) {
    if (std::ranges::any_of(group->tets, [&](int tet) { return covered[tet]; })) continue;
    for (const int tet : group->tets) covered[tet] = true;
    chosen.push_back(group);
  }
  if (std::ranges::count(covered, false) > 0) return;
  for (IndexedGroup* group : chosen) group->role = GroupRole::Region;
}

/// The body, regions from the largest down, node sets, other sets. Where regions overlap, the last holds.
void sortGroups(std::vector<IndexedGroup>& groups) {
  std::ranges::stable_sort(groups, {}, [](const IndexedGroup& group) {
    return std::tuple(group.role != GroupRole::Body, group.divides() ? -group.size - 1 : 0,
                      !group.tets.empty());
  });
}

/// Cells that are in no region are the body. If there are none, the largest region is.
void chooseBody(std::vector<IndexedGroup>& sorted, size_t tets) {
  std::vector<bool> covered(tets);
  for (const IndexedGroup& group : sorted) {
    if (group.role != GroupRole::Region) continue;
    for (const int tet : group.tets) covered[tet] = true;
  }
  if (std::ranges::count(covered, false) == 0) sorted.front().role = GroupRole::Body;
}

void limitRegions(std::vector<IndexedGroup>& sorted, std::vector<std::string>& notes) {
  size_t regions = 0;
  for (IndexedGroup& group : sorted) {
    if (group.role == GroupRole::Region && ++regions > kMaxFileRegions) group.role = GroupRole::Selection;
  }
  if (regions <= kMaxFileRegions) return;
  notes.push_back("Only the largest " + std::to_string(kMaxFileRegions) + " of the file's " +
                  formatCount(regions) + " regions are set apart from the body.");
  sortGroups(sorted);
}

std::vector<int> verticesOfGroup(const IndexedGroup& group, const TetMesh& mesh) {
  if (group.tets.empty()) return group.vertices;
  std::vector<int> vertices;
  std::vector<bool> listed(mesh.vertices.size());
  for (const int tet : group.tets) {
    for (const int v : mesh.tets[tet]) {
      if (!listed[v]) vertices.push_back(v);
      listed[v] = true;
    }
  }
  std::ranges::sort(vertices);
  return vertices;
}

/// Abaqus/CAE writes each set of cells again as a node set of the same name.
void dropRepeatedNodeSets(std::vector<IndexedGroup>& groups, const TetMesh& mesh) {
  std::map<std::string, const IndexedGroup*> cellSets;
  for (const IndexedGroup& group : groups) {
    if (!group.tets.empty()) cellSets.emplace(lowercase(group.raw->name), &group);
  }
  for (IndexedGroup& group : groups) {
    if (!group.tets.empty()) continue;
    const auto twin = cellSets.extract(lowercase(group.raw->name));
    if (twin && verticesOfGroup(*twin.mapped(), mesh) == group.vertices) group.vertices.clear();
  }
  std::erase_if(groups,
                [](const IndexedGroup& group) { return group.tets.empty() && group.vertices.empty(); });
}

/// `pointOf` is scratch space, with a place for each vertex.
MeshGroup copyOfGroup(const IndexedGroup& group, const TetMesh& mesh, std::vector<int>& pointOf) {
  MeshGroup copy{.isRegion = group.role == GroupRole::Region, .material = group.raw->material};
  for (const int v : verticesOfGroup(group, mesh)) {
    pointOf[v] = static_cast<int>(copy.points.size());
    copy.points.push_back(mesh.vertices[v]);
  }
  copy.tets.reserve(group.tets.size());
  for (const int tet : group.tets) {
    const auto& [a, b, c, d] = mesh.tets[tet];
    copy.tets.push_back({pointOf[a], pointOf[b], pointOf[c], pointOf[d]});
  }
  return copy;
}

std::vector<MeshGroup> copyGroups(const std::vector<IndexedGroup>& groups, const TetMesh& mesh,
                                  std::vector<std::string>& notes) {
  const size_t room = kMeshCopies * (mesh.tets.size() + mesh.vertices.size()) + kSpareCopies;
  size_t held = 0;
  GroupNames names;
  std::vector<int> pointOf(mesh.vertices.size());
  std::vector<MeshGroup> copies;
  std::vector<std::string> regions, nodeSets, cellSets, leftOut;
  for (const IndexedGroup& group : groups) {
    if (copies.size() == kMaxFileGroups || held > room) {
      leftOut.push_back(group.raw->name);
      continue;
    }
    MeshGroup& copy = copies.emplace_back(copyOfGroup(group, mesh, pointOf));
    held += copy.tets.size() + copy.points.size();
    copy.name = names.claim(group.raw->name, copy.tets.empty() ? "nodes" : "cells");
    if (group.divides()) {
      regions.push_back(copy.name + (copy.isRegion ? "" : " (the body itself)"));
    } else if (copy.tets.size() < mesh.tets.size()) {
      (copy.tets.empty() ? nodeSets : cellSets).push_back(copy.name);
    }
  }
  noteNames(notes, "Regions in the file", std::move(regions));
  noteNames(notes, "Node sets in the file", std::move(nodeSets));
  noteNames(notes, "Cell sets in the file", std::move(cellSets));
  noteNames(notes, "Groups beyond the limit on their number and size dropped", std::move(leftOut));
  return copies;
}

}  // namespace

std::vector<MeshGroup> makeGroups(const std::vector<RawGroup>& groups, const TetMesh& mesh,
                                  const TetsOfCells& tetsOfCells, std::vector<std::string>& notes) {
  if (groups.empty()) return {};
  std::vector<IndexedGroup> indexed = indexGroups(groups, mesh, tetsOfCells, notes);
  if (indexed.empty()) return {};
  dropRepeatedNodeSets(indexed, mesh);
  settlePossibleRegions(indexed, mesh.tets.size());
  sortGroups(indexed);
  chooseBody(indexed, mesh.tets.size());
  limitRegions(indexed, notes);
  return copyGroups(indexed, mesh, notes);
}

}  // namespace elastune
