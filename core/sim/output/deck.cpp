#include "core/sim/output/deck.h"

#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/export/simulator.h"
#include "core/mesh/cells/conforming.h"
#include "core/sim/meshing/meshing.h"
#include "core/sim/problem.h"

#include "core/scene/regions.h"

namespace elastune {
namespace {

void refuseWhatIsLost(const Scene& scene) {
  const auto holdsPlace = [](const Pull& pull) { return pull.control == Control::Displacement; };
  for (const auto& [lost, what] :
       {std::pair{!loadsOf<Obstacle>(scene).empty(), "obstacles: contact"},
        {!loadsOf<Twist>(scene).empty(), "twists: a twisted grip"},
        {cavityPressure(scene) != 0, "cavity_pressure: a pressure"},
        {scene.drop > 0, "drop: a fall"},
        {std::ranges::any_of(loadsOf<Pull>(scene), holdsPlace), "loads: a held displacement"},
        {scene.floor && scene.pins.empty(), "floor: a body that only contact holds"}}) {
    if (lost) throw InputError(what + std::string(" is not written into a deck. Remove it from the scene."));
  }
}

/// Numbers from 1, at most 15 to a line. The lines of an element end in a comma until it is whole.
std::string numberLines(const std::vector<int>& numbers, const std::string& lineEnd) {
  std::string text;
  for (size_t i = 0; i < numbers.size(); ++i)
    text += std::to_string(numbers[i] + 1) + (i + 1 == numbers.size() ? "\n" : i % 15 == 14 ? lineEnd : ",");
  return text;
}

/// A deck states gravity by itself, and has no floor.
Scene withoutWeight(Scene scene) {
  scene.gravity = {};
  scene.floor.reset();
  return scene;
}

class DeckWriter {
 public:
  DeckWriter(const Scene& scene, const std::shared_ptr<const Model>& model, const MaterialSpec& material,
             DeckSolver solver)
      : scene_(scene),
        model_(model),
        material_(material),
        solver_(solver),
        problem_(withoutWeight(scene), model),
        mesh_(problem_.discretization()) {
    for (const Cell& cell : model->cells()) cells_.push_back(cell.nodes);
  }

  Deck write(std::vector<std::string> notes) {
    deck_.notes = std::move(notes);
    if (!mesh_.quadratic && !linearTetsOf(*mesh_.mesh).fill.empty())
      deck_.notes.emplace_back(
          "mesh: tets that the body fills in part get a softer and lighter material, in steps of a fifth.");
    if (scene_.floor) deck_.notes.emplace_back("floor: it is left out, so the body may pass through it.");
    std::string text = nodes() + elements();
    text += sections();
    text += step();
    std::vector<std::string> heading = {"From Elastune: a static scene. Units: m, kg, s, Pa."};
    heading.insert(heading.end(), deck_.notes.begin(), deck_.notes.end());
    deck_.text = commented(heading, Comment::Stars) + text;
    return deck_;
  }

 private:
  std::string nodes() const {
    std::string text = "*NODE, NSET=NALL\n";
    for (size_t n = 0; n < mesh_.nodes.size(); ++n) {
      const Vec3& at = mesh_.nodes[n];
      text += join({std::to_string(n + 1), cardNumber(at.x), cardNumber(at.y), cardNumber(at.z)}, ",") + "\n";
    }
    return text;
  }

  /// Reduced integration would leave such a body free to deform without strain.
  bool isOneCellThick() const {
    std::vector<Vec3> first;
    for (const int node : cells_.front()) first.push_back(mesh_.nodes[node]);
    const Vec3 cell = boundsOf(first).size(), body = boundsOf(mesh_.nodes).size();
    return std::max({cell.x / body.x, cell.y / body.y, cell.z / body.z}) > 0.99;
  }

  /// VTK's order of nodes is that of a deck too.
  std::string elements() const {
    const auto isRubbery = [](const MaterialSpec& spec) {
      return Material(spec).lame().poissonRatio() > 0.475;
    };
    const bool hybrid =
        solver_ == DeckSolver::Abaqus &&
        (isRubbery(material_) || std::ranges::any_of(scene_.regions, [&](const Region& region) {
           return region.material && isRubbery(*region.material);
         }));
    std::string text;
    for (size_t c = 0; c < cells_.size(); ++c) {
      const size_t count = cells_[c].size();
      if (c == 0 || count != cells_[c - 1].size())
        text += "*ELEMENT, TYPE=C3D" + std::to_string(count) + (count == 20 && !isOneCellThick() ? "R" : "") +
                (hybrid ? "H" : "") + ", ELSET=EALL\n";
      text += std::to_string(c + 1) + "," + numberLines(cells_[c], ",\n");
    }
    return text;
  }

  /// A region takes the elements whose middles lie in it.
  std::string sections() {
    std::vector<Vec3> middles;
    middles.reserve(cells_.size());
    for (const std::vector<int>& cell : cells_) {
      Vec3 sum;
      for (const int node : cell) sum += mesh_.nodes[node];
      middles.push_back(sum / static_cast<double>(cell.size()));
    }
    const std::vector<int> regionOf = regionsAt(scene_.regions, *model_->shape, middles);
    if (mesh_.quadratic && !scene_.regions.empty())
      deck_.notes.emplace_back("regions: each takes whole elements, where Elastune lets it end within one.");
    std::string text;
    for (int r = -1; r < std::ssize(scene_.regions); ++r) {
      std::vector<int> cells;
      for (int c = 0; c < std::ssize(cells_); ++c) {
        if (regionOf[c] == r) cells.push_back(c);
      }
      const Region region = r < 0 ? Region() : scene_.regions[r];
      const std::string name = r < 0 ? "BODY" : plainName("R" + std::to_string(r + 1) + "_" + region.name);
      if (cells.empty() && r >= 0)
        deck_.notes.push_back("regions: " + name + " holds no element's middle, and is left out.");
      if (cells.empty()) continue;
      for (const auto& [grade, graded] : byFill(cells)) text += section(region, name, grade, graded);
    }
    return text;
  }

  /// A lattice's partly filled tets, in grades of a quarter octave of fill. Grade 0 is about full.
  std::map<int, std::vector<int>> byFill(const std::vector<int>& cells) const {
    std::map<int, std::vector<int>> grades;
    for (const int c : cells) grades[static_cast<int>(std::lround(-4 * std::log2(fillOf(c))))].push_back(c);
    return grades;
  }

  double wholeVolume(int cell) const { return std::pow(model_->cells()[cell].size(), 3); }
  double fillOf(int cell) const { return model_->cells()[cell].volume() / wholeVolume(cell); }

  /// Stiffness and density are scaled by the cells' mean fill.
  std::string section(const Region& region, const std::string& regionName, int grade,
                      const std::vector<int>& cells) {
    double filled = 0, volume = 0;
    for (const int c : cells) {
      const double own = wholeVolume(c);
      volume += own;
      filled += own * fillOf(c);
    }
    const double fill = roundedTo(filled / volume, 9);
    const std::string name =
        grade == 0 ? regionName : "F" + std::to_string(grade) + "_" + regionName.substr(0, 56);
    const Material material(
        stiffenedBy(region.material.value_or(stiffenedBy(material_, region.stiffness)), fill));
    ExportOptions options{.name = name, .density = fill * region.density.value_or(scene_.density)};
    options.range = material.spec().range.value_or(options.range);
    const Export card =
        exportMaterial(material, solver_ == DeckSolver::Abaqus ? "abaqus" : "calculix", options);
    deck_.exact = deck_.exact && card.exact;
    if (card.farOff() && deck_.farOff.empty()) deck_.farOff = regionName + ": " + farOffReason(card);
    if (!card.exact && approximated_.insert(regionName).second)
      deck_.notes.push_back(regionName + ": " + card.verdict);
    return "*ELSET, ELSET=" + name + "\n" + numberLines(cells, "\n") + card.text +
           "*SOLID SECTION, ELSET=" + name + ", MATERIAL=" + name + "\n";
  }

  /// By entry of a Field. Where a pin ends within a cell, it holds that cell's nodes that it selects.
  std::map<int, double> heldEntries(size_t index) {
    const Pin& pin = scene_.pins[index];
    const std::string name = itemName("pins", index);
    if (pin.turn && std::abs(pin.turn->degrees) > 90)
      throw InputError(
          name +
          ": a turn by more than 90 degrees is not written into a deck, whose nodes move in straight lines.");
    const Loads loads =
        Problem({.density = scene_.density, .pins = {pin}, .regions = scene_.regions}, model_, {}, &problem_)
            .loads()
            .solver;
    std::map<int, double> held;
    const SelectedSpace space = Selector(*model_->shape)(pin.select);
    for (const PinSpring& spring : loads.supports->springs) {
      for (const int node : spring.nodes) {
        const Vec3& at = mesh_.nodes[node];
        if (space.contains(at) && !pin.spares(at))
          held[3 * node + spring.axis] = pin.displacementOf(at, 1)[spring.axis];
      }
    }
    if (!loads.supports->springs.empty())
      deck_.notes.push_back(name + ": it ends within elements, and holds only the nodes inside it.");
    for (int i = 0; i < std::ssize(loads.prescribed); ++i) {
      if (loads.supports->fixed[i] != 0) held[i] = loads.prescribed[i];
    }
    if (held.empty())
      throw InputError(
          name + ": it holds no node, and a deck can only hold nodes. Make it larger, or the mesh finer.");
    return held;
  }

  std::string step() {
    const Loads& loads = problem_.loads().solver;
    std::ranges::move(problem_.misplacedLoads(), std::back_inserter(deck_.notes));
    const auto place = [](size_t entry) {
      return std::to_string(entry / 3 + 1) + "," + std::to_string(entry % 3 + 1) + ",";
    };
    std::string text, prints, boundary, forces;
    for (size_t p = 0; p < scene_.pins.size(); ++p) {
      std::set<int> pinned;
      for (const auto& [entry, value] : heldEntries(p)) {
        boundary += place(entry) + std::to_string(entry % 3 + 1) + "," + cardNumber(value) + "\n";
        pinned.insert(entry / 3);
      }
      const std::string name = "PIN" + std::to_string(p);
      text += "*NSET, NSET=" + name + "\n" + numberLines({pinned.begin(), pinned.end()}, "\n");
      prints += "*NODE PRINT, NSET=" + name + ", FREQUENCY=9999, TOTALS=YES\nRF\n";
    }
    if (!prints.empty() && scene_.gravity != Vec3{} && solver_ == DeckSolver::Calculix)
      prints.insert(0, "** CalculiX's RF leaves out the weight that acts on the pinned nodes themselves.\n");
    for (size_t entry = 0; entry < loads.force.size(); ++entry) {
      if (loads.force[entry] != 0) forces += place(entry) + cardNumber(loads.force[entry]) + "\n";
    }
    for (size_t p = 0; p < scene_.probes.size(); ++p) {
      const auto distance = [&](const Vec3& node) { return norm(node - scene_.probes[p]); };
      const auto nearest = std::ranges::min_element(mesh_.nodes, {}, distance);
      const std::string name = "PROBE" + std::to_string(p);
      if (distance(*nearest) > 1e-9 * mesh_.length)
        deck_.notes.push_back("probes: " + name + " is the nearest node, as none lies there.");
      text += "*NSET, NSET=" + name + "\n" + std::to_string(nearest - mesh_.nodes.begin() + 1) + "\n";
      prints += "*NODE PRINT, NSET=" + name + ", FREQUENCY=9999\nU\n";
    }
    text +=
        "*STEP, NLGEOM, INC=1000\n*STATIC\n1.0,1.0,1.0e-6,1.0\n";  // foam does not converge at tiny strains
    if (!boundary.empty()) text += "*BOUNDARY\n" + boundary;
    if (!forces.empty()) text += "*CLOAD\n" + forces;
    if (scene_.gravity != Vec3{}) {
      const Vec3 down = normalized(scene_.gravity);
      text += "*DLOAD\n" +
              join({"EALL,GRAV", cardNumber(norm(scene_.gravity)), cardNumber(down.x), cardNumber(down.y),
                    cardNumber(down.z)},
                   ",") +
              "\n";
    }
    return text + prints + "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n";
  }

  const Scene& scene_;
  std::shared_ptr<const Model> model_;
  const MaterialSpec& material_;
  DeckSolver solver_;
  Problem problem_;
  const Discretization& mesh_;
  std::vector<std::vector<int>> cells_;
  std::set<std::string> approximated_;  ///< regions whose card has a note
  Deck deck_;
};

}  // namespace

Deck writeDeck(const Scene& scene, const std::shared_ptr<const Model>& model, const MaterialSpec& material,
               DeckSolver solver) {
  refuseWhatIsLost(scene);
  if (!model->mesh->cut) return DeckWriter(scene, model, material, solver).write({});
  if (!model->shape->hasTets()) {
    return DeckWriter(scene, makeModel(model->shape, {scene.mesh, Element::Plain}), material, solver)
        .write({"element: a deck has no cut cells, so it has a lattice of linear tets, which is stiffer. To "
                "compare, simulate with \"element\": \"plain\"."});
  }
  return DeckWriter(scene, std::make_shared<const Model>(model->shape, quadraticTets(model->shape->tets)),
                    material, solver)
      .write({"element: a deck has no cut cells, so it has the mesh's own tets, made quadratic."});
}

}  // namespace elastune
