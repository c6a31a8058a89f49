#pragma once

#include <map>
#include <set>

#include "core/io/volume/numbered_groups.h"

namespace elastune {

/// How a file writes its entities.
struct GmshEntityLayout {
  bool binary = false;
  int sizeBytes = 8;
  bool pointsHaveBoxes = false;  ///< as in version 4.0
  bool isVersion3 = false;
};

/// The physical groups of a Gmsh file. A section that cannot be read gives a note, not an error.
class GmshGroups {
 public:
  /// Reads $PhysicalNames, $Entities, $PartitionedEntities or $ElastuneCellSets, and ignores all else.
  /// `section` is in lower case, and `scanner` stands on its second line.
  void readSection(const std::string& section, Scanner scanner, const GmshEntityLayout& layout);

  /// Where to list an element: by its index if it is a solid, and otherwise by its vertices. `physical` is
  /// 0 for none, as always from version 3, where the entity has the groups.
  std::vector<int>& membersOf(int dimension, std::int64_t physical, std::int64_t entity);

  /// Appends the cell sets and the physical groups. If none of the latter is a volume, each elementary volume
  /// is a group.
  void moveTo(RawMesh& raw);

 private:
  /// A dimension and a tag.
  using Key = std::pair<int, std::int64_t>;

  void readNames(Scanner& scanner);
  void readCellSets(Scanner& scanner);
  void readEntities(Scanner& scanner, const GmshEntityLayout& layout, bool partitioned);
  void readVersion3Entities(Scanner& scanner);
  /// The members of each physical group.
  std::map<Key, std::vector<int>> physicalGroups(RawMesh& raw) const;

  std::map<Key, std::string> names_;
  std::map<Key, std::vector<std::int64_t>> physicalsOf_;              ///< by entity
  std::map<std::pair<Key, std::int64_t>, std::vector<int>> members_;  ///< by entity and physical tag
  std::set<std::string> sections_;                                    ///< that were read
  std::vector<RawGroup> cellSets_;
  std::vector<std::string> notes_;
};

}  // namespace elastune
