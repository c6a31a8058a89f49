#pragma once

#include <string>
#include <vector>

#include "core/model/shape.h"

namespace elastune {

/// A group as one flag per tet, or per vertex.
struct GroupMask {
  std::string name;
  std::vector<bool> has;
};

/// A mesh's groups, in the form in which files list them.
struct GroupMasks {
  std::vector<GroupMask> regions;  ///< the body first, if it is a group; where they overlap, the last holds
  std::vector<GroupMask> cellSets;
  std::vector<GroupMask> nodeSets;
};

/// The groups of a shape, on its own tets.
GroupMasks groupMasksOf(const Shape& shape);

/// The groups of `source` on a lattice around it. A tet joins the groups of the source's tet that is nearest
/// to its centre. Groups that get no tet are dropped, with a note.
GroupMasks groupMasksOnLattice(const Shape& source, const TetMesh& lattice, std::vector<std::string>& notes);

}  // namespace elastune
