#include "core/io/volume/gmsh_groups.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace elastune {
namespace {

constexpr int kAnyDimension = -1;
constexpr std::array<const char*, 4> kNounOfDimension{"Point", "Curve", "Surface", "Region"};

/// The values of an entities section, in which line ends mean nothing.
struct EntityValues {
  Scanner& scanner;
  const GmshEntityLayout& layout;

  std::int64_t integer(std::string_view what, int bytes = 4) const {
    if (layout.binary) return scanner.binaryInteger(bytes, what);
    scanner.beginRecord(what);
    return scanner.integer(what);
  }

  std::int64_t count() const { return scanner.checkedCount(integer("a count", layout.sizeBytes), "a count"); }

  /// A count, and that many times `width` tags.
  std::vector<std::int64_t> tags(int width = 1) const {
    std::vector<std::int64_t> list;
    for (std::int64_t left = width * count(); left > 0; --left) list.push_back(integer("a tag"));
    return list;
  }

  void skipCoordinates(int coordinates) const {
    for (; coordinates > 0; --coordinates) {
      if (layout.binary) {
        scanner.binaryInteger(8, "a coordinate");
      } else {
        scanner.beginRecord("a coordinate");
        scanner.word("a coordinate");
      }
    }
  }
};

/// Takes the rest of the line, without its quotes.
std::string_view takeGmshName(Scanner& scanner) {
  scanner.hasWord();
  std::string_view name = scanner.rest().substr(0, scanner.rest().find('\n'));  // it may hold a #
  if (name.starts_with('"')) name = name.substr(1, name.rfind('"') - 1);
  scanner.skipLine();
  return trim(name);
}

}  // namespace

void GmshGroups::readSection(const std::string& section, Scanner scanner, const GmshEntityLayout& layout) {
  const bool names = section == "$physicalnames";
  const bool partitioned = section == "$partitionedentities";
  const bool cellSets = section == "$elastunecellsets";
  if ((!names && !partitioned && !cellSets && section != "$entities") || !sections_.insert(section).second)
    return;
  try {
    if (names) {
      readNames(scanner);
    } else if (cellSets) {
      readCellSets(scanner);
    } else if (layout.isVersion3) {
      readVersion3Entities(scanner);
    } else {
      readEntities(scanner, layout, partitioned);
    }
  } catch (const InputError& error) {
    notes_.push_back(std::string("Physical groups or their names may be missing: ") + error.what() + ".");
  }
}

/// Text even in a binary file: a count, then <dimension> <tag> "<name>". Version 2.0 has no dimension.
void GmshGroups::readNames(Scanner& scanner) {
  scanner.beginRecord("the number of names");
  for (std::int64_t left = scanner.integer("the number of names"); left > 0; --left) {
    scanner.beginRecord("another name");
    Key key{kAnyDimension, scanner.integer("a physical tag")};
    if (!scanner.restOfLine().starts_with('"')) {
      if (key.second < 0 || key.second > 3) scanner.fail("a dimension must be between 0 and 3");
      key = {static_cast<int>(key.second), scanner.integer("a physical tag")};
    }
    if (const std::string_view name = takeGmshName(scanner); !name.empty()) names_[key] = name;
  }
}

/// A count, then per set "<name>" on a line, a count, and the places of its cells among the elements, from 1.
void GmshGroups::readCellSets(Scanner& scanner) {
  const GmshEntityLayout text;
  const EntityValues values{scanner, text};
  for (std::int64_t left = values.count(); left > 0; --left) {
    scanner.beginRecord("another set");
    RawGroup set{.name = std::string(takeGmshName(scanner)), .keptIfWhole = true};
    for (std::int64_t cells = values.count(); cells > 0; --cells)
      set.cells.push_back(static_cast<int>(values.count()) - 1);
    cellSets_.push_back(std::move(set));
  }
}

/// Four counts, then per entity: <tag> [<parent> <partitions>] <place> <physical tags> [<boundary>].
void GmshGroups::readEntities(Scanner& scanner, const GmshEntityLayout& layout, bool partitioned) {
  const EntityValues values{scanner, layout};
  if (partitioned) {
    values.count();
    values.tags(2);  // ghost entities
  }
  const std::array counts{values.count(), values.count(), values.count(), values.count()};
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (std::int64_t left = counts[dimension]; left > 0; --left) {
      const std::int64_t entity = values.integer("an entity");
      bool isCut = false;  // between two partitions; it has the groups of what it cuts
      if (partitioned) {
        isCut = values.integer("the parent's dimension") != dimension;
        values.integer("the parent");
        values.tags();
      }
      values.skipCoordinates(dimension > 0 || layout.pointsHaveBoxes ? 6 : 3);
      std::vector<std::int64_t> physicals = values.tags();
      if (dimension > 0) values.tags();
      if (!isCut) physicalsOf_[{dimension, entity}] = std::move(physicals);
    }
  }
}

/// Text even in a binary file: four counts, then per entity <tag> [<boundary>] <physical tags>.
void GmshGroups::readVersion3Entities(Scanner& scanner) {
  const GmshEntityLayout text;
  const EntityValues values{scanner, text};
  const std::array counts{values.count(), values.count(), values.count(), values.count()};
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (std::int64_t left = counts[dimension]; left > 0; --left) {
      const std::int64_t entity = values.integer("an entity");
      if (dimension > 0) values.tags();
      physicalsOf_[{dimension, entity}] = values.tags();
    }
  }
}

std::vector<int>& GmshGroups::membersOf(int dimension, std::int64_t physical, std::int64_t entity) {
  return members_[{{dimension, entity}, physical}];
}

std::map<GmshGroups::Key, std::vector<int>> GmshGroups::physicalGroups(RawMesh& raw) const {
  std::map<Key, std::vector<int>> groups;
  MemberBudget budget(raw);
  for (const auto& [key, members] : members_) {
    const auto& [entity, physical] = key;
    const auto listed = physicalsOf_.find(entity);
    const bool byEntity = physical == 0 && listed != physicalsOf_.end();
    for (const std::int64_t tag : byEntity ? listed->second : std::vector{physical}) {
      if (tag == 0 || tag == std::numeric_limits<std::int64_t>::min()) continue;
      if (!budget.spend(members.size() + 1)) {
        raw.notes.emplace_back(MemberBudget::kNote);
        return {};
      }
      std::vector<int>& group = groups[{entity.first, std::abs(tag)}];  // the sign is an orientation
      group.insert(group.end(), members.begin(), members.end());
    }
  }
  return groups;
}

void GmshGroups::moveTo(RawMesh& raw) {
  raw.notes.insert(raw.notes.end(), notes_.begin(), notes_.end());
  for (RawGroup& set : cellSets_) {
    std::erase_if(set.cells, [&](int cell) { return cell < 0 || cell >= std::ssize(raw.cells); });
    raw.groups.push_back(std::move(set));
  }
  bool hasVolumes = false;
  for (auto& [key, members] : physicalGroups(raw)) {
    const auto [dimension, tag] = key;
    auto name = names_.find(key);
    if (name == names_.end()) name = names_.find({kAnyDimension, tag});
    const bool named = name != names_.end();
    RawGroup& group = raw.groups.emplace_back();
    group.name = named ? name->second : kNounOfDimension.at(dimension) + (" " + std::to_string(tag));
    group.role = GroupRole::Region;
    group.keptIfWhole = named;
    (dimension == 3 ? group.cells : group.vertices) = std::move(members);
    hasVolumes |= dimension == 3;
  }
  if (hasVolumes || sections_.contains("$partitionedentities")) return;
  NumberedGroups volumes("Volume");
  for (const auto& [key, members] : members_) {
    if (key.first.first != 3) continue;
    for (const int cell : members) volumes.addCell(static_cast<double>(key.first.second), cell);
  }
  volumes.moveTo(raw);
}

}  // namespace elastune
