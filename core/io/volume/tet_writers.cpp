#include "core/io/volume/tet_writers.h"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <set>

#include "core/io/input_files.h"
#include "core/io/mesh_lines.h"
#include "core/io/mesh_writers.h"
#include "core/io/own_files.h"
#include "core/io/volume/group_names.h"

namespace elastune {
namespace {

using std::to_string;
using Masks = std::vector<GroupMask>;

std::vector<int> flaggedIn(const GroupMask& group) {
  std::vector<int> members;
  for (int i = 0; i < std::ssize(group.has); ++i) {
    if (group.has[i]) members.push_back(i);
  }
  return members;
}

/// A number for each group. One that is called "`noun` 7" keeps that number, unless it is below `lowest`.
std::vector<int> groupNumbers(const Masks& groups, const std::string& noun, int lowest) {
  std::vector<int> numbers;
  for (const GroupMask& group : groups) {
    const std::string& name = group.name;
    int number = -1;
    std::from_chars(name.data() + (name.rfind(' ') + 1), name.data() + name.size(), number);
    numbers.push_back(number >= lowest && name == noun + " " + to_string(number) ? number : -1);
  }
  int next = 1;
  for (int& number : numbers) {
    if (number >= 0) continue;
    while (std::ranges::count(numbers, next) > 0) ++next;
    number = next;
  }
  return numbers;
}

/// The `boundary` faces that a node set spans, if they hold all its nodes, and else none.
std::vector<Triangle> surfaceOfSet(const GroupMask& set, const std::vector<Triangle>& boundary) {
  std::vector<Triangle> faces;
  std::vector<bool> reached(set.has.size());
  for (const auto& [a, b, c] : boundary) {
    if (!set.has[a] || !set.has[b] || !set.has[c]) continue;
    faces.push_back({a, b, c});
    reached[a] = reached[b] = reached[c] = true;
  }
  if (reached != set.has) faces.clear();
  return faces;
}

/// Per tet or vertex, the number of the smallest group that has it, or 0.
std::vector<int> tagsOf(const Masks& groups, const std::vector<int>& numbers, size_t count) {
  std::vector<int> tags(count);
  std::vector<size_t> holderSize(count, count + 1);
  for (size_t g = 0; g < groups.size(); ++g) {
    const std::vector<int> members = flaggedIn(groups[g]);
    for (const int member : members) {
      if (members.size() > holderSize[member]) continue;
      tags[member] = numbers[g];
      holderSize[member] = members.size();
    }
  }
  return tags;
}

/// Formats a mesh with as much of its groups as each format can hold, and notes the rest.
class TetFormatter {
 public:
  TetFormatter(const TetMesh& mesh, const GroupMasks& groups, std::vector<std::string>& notes)
      : mesh_(mesh), groups_(groups), notes_(notes) {}

  std::string vtu() const { return withOwnMark(formatVtu(mesh_, vertexFields(), tetFields())); }
  std::string legacyVtk() const { return formatLegacyVtk(mesh_, vertexFields(), tetFields()); }

  /// Version 2.2. Regions are physical volumes, and node sets physical surfaces or points. A tet in a second
  /// physical volume would have to be listed twice, so other cell sets go in a section of our own, which
  /// readers skip.
  std::string gmsh() {
    Masks volumes = groups_.regions, cellSets = groups_.cellSets;
    const auto whole = std::ranges::find(cellSets, std::vector(mesh_.tets.size(), true), &GroupMask::has);
    if (volumes.empty() && whole != cellSets.end()) {
      volumes.push_back(*whole);
      cellSets.erase(whole);
    }
    std::string names, elements;
    size_t count = 0;
    const auto addElement = [&](int type, int physical, int entity, std::span<const int> vertices) {
      elements +=
          to_string(++count) + " " + to_string(type) + " 2 " + to_string(physical) + " " + to_string(entity);
      for (const int v : vertices) elements += " " + to_string(v + 1);
      elements += '\n';
    };
    const auto quoted = [&](const GroupMask& group) { return '"' + nameWithout("\"\\", group) + "\"\n"; };
    constexpr int kTriangle = 2, kTet = 4, kPoint = 15;
    const std::vector<int> numbers = groupNumbers(volumes, "Region", 1),
                           tags = soleTags(volumes, numbers, mesh_.tets.size());
    for (size_t g = 0; g < volumes.size(); ++g)
      names += "3 " + to_string(numbers[g]) + " " + quoted(volumes[g]);
    int spareEntity = 1;  // for the tets in no region
    while (std::ranges::count(numbers, spareEntity) > 0) ++spareEntity;
    for (size_t t = 0; t < tags.size(); ++t)
      addElement(kTet, volumes.empty() ? 1 : tags[t], tags[t] > 0 ? tags[t] : spareEntity, mesh_.tets[t]);
    const std::vector<int> setNumbers = groupNumbers(groups_.nodeSets, "Surface", 1);
    const std::vector<Triangle> boundary = boundaryFaces(mesh_);
    for (size_t g = 0; g < setNumbers.size(); ++g) {
      const GroupMask& set = groups_.nodeSets[g];
      const std::vector<Triangle> faces = surfaceOfSet(set, boundary);
      names += (faces.empty() ? "0 " : "2 ") + to_string(setNumbers[g]) + " " + quoted(set);
      for (const Triangle& face : faces) addElement(kTriangle, setNumbers[g], setNumbers[g], face);
      if (!faces.empty()) continue;
      for (const int v : flaggedIn(set)) addElement(kPoint, setNumbers[g], v + 1, std::array{v});
    }
    std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
    if (!names.empty())
      text += "$PhysicalNames\n" + to_string(volumes.size() + setNumbers.size()) + "\n" + names +
              "$EndPhysicalNames\n";
    text += "$Nodes\n" + to_string(mesh_.vertices.size()) + "\n" + pointLines(mesh_.vertices, {1, true}) +
            "$EndNodes\n$Elements\n" + to_string(count) + "\n" + elements + "$EndElements\n";
    if (cellSets.empty()) return text;
    text += "$ElastuneCellSets\n" + to_string(cellSets.size()) + "\n";
    for (const GroupMask& set : cellSets) {
      const std::vector<int> members = flaggedIn(set);
      text += quoted(set) + to_string(members.size()) + "\n";
      for (const int tet : members) text += to_string(tet + 1) + '\n';
    }
    noteGroups("Other programs will not see the sets of cells that are not regions", cellSets);
    return text + "$EndElastuneCellSets\n";
  }

  /// Regions are the tets' references. Node sets are those of boundary triangles or, failing that, of
  /// vertices.
  std::string medit() {
    const std::vector<int> regions = regionTags(), numbers = numbersForNames(groups_.nodeSets, "Surface", 1);
    const std::vector<Triangle> boundary = boundaryFaces(mesh_);
    std::vector<Triangle> faces;
    std::vector<int> faceTags, looseNumbers;
    Masks looseSets;
    for (size_t g = 0; g < numbers.size(); ++g) {
      const std::vector<Triangle> own = surfaceOfSet(groups_.nodeSets[g], boundary);
      faces.insert(faces.end(), own.begin(), own.end());
      faceTags.resize(faces.size(), numbers[g]);
      if (!own.empty()) continue;
      looseSets.push_back(groups_.nodeSets[g]);
      looseNumbers.push_back(numbers[g]);
    }
    const std::vector<int> vertexTags = soleTags(looseSets, looseNumbers, mesh_.vertices.size());
    noteGroups("This format has no sets of cells beside the regions. Not written", groups_.cellSets);
    std::string text = "MeshVersionFormatted 2\nDimension 3\nVertices\n" + to_string(mesh_.vertices.size()) +
                       "\n" + pointLines(mesh_.vertices, {.tags = &vertexTags}) + "Tetrahedra\n" +
                       to_string(mesh_.tets.size()) + "\n" +
                       cellLines(mesh_.tets, {.base = 1, .tags = &regions});
    if (!faces.empty())
      text +=
          "Triangles\n" + to_string(faces.size()) + "\n" + cellLines(faces, {.base = 1, .tags = &faceTags});
    return withOwnMark(text + "End\n");
  }

  /// Node sets are the boundary markers.
  std::string tetgenNodes() {
    const Masks& sets = groups_.nodeSets;
    const std::vector<int> markers =
        soleTags(sets, numbersForNames(sets, "Surface", 1), mesh_.vertices.size());
    return withOwnMark(nodeList(0, sets.empty() ? nullptr : &markers));
  }

  /// Regions are the attribute.
  std::string tetgenElements() {
    const std::vector<int> regions = regionTags();
    noteGroups("This format has no sets of cells beside the regions. Not written", groups_.cellSets);
    return withOwnMark(elementList(0, groups_.regions.empty() ? nullptr : &regions));
  }

  /// A *REGION needs a material, so regions are written as sets that cover the body without overlap.
  std::string vega() {
    std::string text = "*VERTICES\n" + nodeList(1, nullptr) + "\n*ELEMENTS\nTET\n" + elementList(1, nullptr);
    const auto addSet = [&](const GroupMask& set) {
      constexpr size_t kPerLine = 8;
      const std::vector<int> members = flaggedIn(set);
      if (!members.empty()) text += "\n*SET " + nameWithout(" ,#", set) + "\n";
      for (size_t i = 0; i < members.size(); ++i)
        text += to_string(members[i] + 1) +
                (i % kPerLine == kPerLine - 1 || i + 1 == members.size() ? ",\n" : ", ");
    };
    Masks regions = groups_.regions;
    std::vector<int> numbers(regions.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    const std::vector<int> tags = soleTags(regions, numbers, mesh_.tets.size());
    if (!regions.empty()) regions.insert(regions.begin(), {"Body", std::vector<bool>(tags.size())});
    for (int r = 0; r < std::ssize(regions); ++r) {
      for (size_t t = 0; t < tags.size(); ++t) regions[r].has[t] = tags[t] == r;
      addSet(regions[r]);
    }
    std::ranges::for_each(groups_.cellSets, addSet);
    noteGroups("Vega's regions need materials, so these are written as sets", groups_.regions);
    noteGroups("This format has no node sets. Not written", groups_.nodeSets);
    return text;
  }

 private:
  static void addMasks(std::vector<MeshField>& fields, const std::string& prefix, const Masks& groups) {
    for (const auto& [name, has] : groups)
      fields.push_back({.name = prefix + name, .values = {has.begin(), has.end()}, .integral = true});
  }

  std::vector<MeshField> vertexFields() const {
    std::vector<MeshField> fields;
    addMasks(fields, kNodeSetPrefix, groups_.nodeSets);
    return fields;
  }

  /// The masks hold the names. Other programs look for one array of region numbers.
  std::vector<MeshField> tetFields() const {
    std::vector<MeshField> fields;
    if (!groups_.regions.empty()) {
      const std::vector<int> tags =
          tagsOf(groups_.regions, groupNumbers(groups_.regions, "Region", 0), mesh_.tets.size());
      fields.push_back({.name = "region", .values = {tags.begin(), tags.end()}, .integral = true});
    }
    addMasks(fields, kRegionPrefix, groups_.regions);
    addMasks(fields, kCellSetPrefix, groups_.cellSets);
    return fields;
  }

  // TetGen's two files are also the two sections of a Vega file.
  std::string nodeList(int base, const std::vector<int>* markers) const {
    return to_string(mesh_.vertices.size()) + (markers != nullptr ? " 3 0 1\n" : " 3 0 0\n") +
           pointLines(mesh_.vertices, {.base = base, .numbered = true, .tags = markers});
  }

  std::string elementList(int base, const std::vector<int>* attributes) const {
    return to_string(mesh_.tets.size()) + (attributes != nullptr ? " 4 1\n" : " 4 0\n") +
           cellLines(mesh_.tets, {.base = base, .numbered = true, .tags = attributes});
  }

  void noteGroups(const std::string& heading, const Masks& groups) {
    std::vector<std::string> names;
    for (const GroupMask& group : groups) names.push_back(group.name);
    noteNames(notes_, heading, std::move(names));
  }

  /// tagsOf, for a format that has nothing else. It notes the groups that lose members.
  std::vector<int> soleTags(const Masks& groups, const std::vector<int>& numbers, size_t count) {
    std::vector<int> tags = tagsOf(groups, numbers, count);
    std::vector<std::string> trimmed;
    for (size_t g = 0; g < groups.size(); ++g) {
      if (std::ranges::any_of(flaggedIn(groups[g]), [&](int member) { return tags[member] != numbers[g]; }))
        trimmed.push_back(groups[g].name);
    }
    noteNames(notes_,
              "In this format these groups cannot overlap, so they lose what they share with smaller ones",
              std::move(trimmed));
    return tags;
  }

  /// groupNumbers, for a format without names. It notes what the groups will be called.
  std::vector<int> numbersForNames(const Masks& groups, const std::string& noun, int lowest) {
    std::vector<int> numbers = groupNumbers(groups, noun, lowest);
    std::vector<std::string> changes;
    for (size_t g = 0; g < groups.size(); ++g) {
      const std::string name = noun + " " + to_string(numbers[g]);
      if (name != groups[g].name) changes.push_back(groups[g].name + " is " + name);
    }
    if (!changes.empty())
      notes_.push_back("This format has numbers in place of names: " + join(changes, ", ") + ".");
    return numbers;
  }

  std::vector<int> regionTags() {
    return soleTags(groups_.regions, numbersForNames(groups_.regions, "Region", 0), mesh_.tets.size());
  }

  /// The group's name with _ for each of the `forbidden` characters, and more of them if that name is taken.
  std::string nameWithout(std::string_view forbidden, const GroupMask& group) {
    std::string name = group.name;
    std::ranges::replace_if(
        name, [&](char c) { return forbidden.find(c) != std::string_view::npos; }, '_');
    while (!writtenNames_.insert(name).second) name += '_';
    if (name != group.name)
      notes_.push_back("This format cannot hold the name '" + group.name + "', so it is " + name + ".");
    return name;
  }

  const TetMesh& mesh_;
  const GroupMasks& groups_;
  std::vector<std::string>& notes_;
  std::set<std::string> writtenNames_;
};

/// The other file of a TetGen pair, or nothing for another format.
std::filesystem::path tetgenPartner(std::filesystem::path path) {
  const std::string extension = lowercase(path.extension().string());
  if (extension != ".node" && extension != ".ele") return {};
  return path.replace_extension(extension == ".node" ? ".ele" : ".node");
}

}  // namespace

std::vector<std::string> tetMeshExtensions() {
  return {".vtu", ".vtk", ".msh", ".node", ".ele", ".veg", ".mesh"};
}

void checkTetMeshPath(const std::filesystem::path& path) {
  checkOutputPath(path, tetMeshExtensions());
  refuseToOverwriteInput(path);
  if (const std::filesystem::path partner = tetgenPartner(path); !partner.empty())
    refuseToOverwriteForeign(partner);
}

void writeTetMesh(const std::filesystem::path& path, const TetMesh& mesh, const GroupMasks& groups,
                  std::vector<std::string>& notes) {
  checkTetMeshPath(path);
  const std::string extension = lowercase(path.extension().string());
  TetFormatter formatter(mesh, groups, notes);
  if (extension == ".vtu") writeOutputFile(path, formatter.vtu());
  if (extension == ".vtk") writeOutputFile(path, formatter.legacyVtk());
  if (extension == ".msh") writeOutputFile(path, formatter.gmsh());
  if (extension == ".veg") writeOutputFile(path, formatter.vega());
  if (extension == ".mesh") writeOutputFile(path, formatter.medit());
  if (const std::filesystem::path partner = tetgenPartner(path); !partner.empty()) {
    writeOutputFile(extension == ".ele" ? path : partner, formatter.tetgenElements());
    writeOutputFile(extension == ".node" ? path : partner, formatter.tetgenNodes());
  }
}

}  // namespace elastune
