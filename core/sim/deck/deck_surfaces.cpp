#include "core/sim/deck/deck_surfaces.h"

#include <map>

#include "core/base/text.h"
#include "core/fem/solvers/modes.h"
#include "core/mesh/surface_repair.h"

namespace elastune {
namespace {

/// A face that only one cell has.
struct OuterFace {
  int cell = 0;
  int number = 0;            ///< as in a deck, from 1
  std::vector<int> corners;  ///< clockwise, as seen from outside
};

std::vector<OuterFace> outerFaces(const CellMesh& mesh) {
  using Faces = std::vector<std::vector<int>>;
  const Faces faces =
      mesh.cells.front().basis == CellBasis::Brick
          ? Faces{{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}
          : Faces{{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}};
  std::map<std::vector<int>, OuterFace> single;
  for (int c = 0; c < std::ssize(mesh.cells); ++c) {
    for (int f = 0; f < std::ssize(faces); ++f) {
      OuterFace face{c, f + 1, faces[f]};
      for (int& corner : face.corners) corner = mesh.cells[c].nodes[corner];
      std::vector<int> key = face.corners;
      std::ranges::sort(key);
      if (single.erase(key) == 0) single.emplace(std::move(key), std::move(face));
    }
  }
  std::vector<OuterFace> outer;
  outer.reserve(single.size());
  for (auto& [key, face] : single) outer.push_back(std::move(face));
  return outer;
}

/// Quadratic bricks, of which face 2 is the one that touches.
struct RigidMesh {
  std::vector<Vec3> nodes;
  std::vector<std::vector<int>> bricks;
};

/// A shell of bricks on a cube that is blown up into the ball.
RigidMesh ballMesh(const Vec3& centre, double radius) {
  constexpr int kParts = 6;  // along an edge of the cube
  constexpr double kWall = 0.2;
  RigidMesh mesh;
  std::map<std::array<long, 4>, int> known;
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2, sign = side % 2 == 0 ? 1 : -1;
    for (int part = 0; part < kParts * kParts; ++part) {
      std::vector<int>& brick = mesh.bricks.emplace_back();
      const int row = part / kParts, column = part % kParts;
      for (const Vec3& place : nodePlaces(CellBasis::Brick)) {
        Vec3 steps;  // on the cube, in halves of a brick
        steps[axis] = sign * kParts;
        steps[(axis + 1) % 3] = sign * (2 * (column + place.x) - kParts);
        steps[(axis + 2) % 3] = 2 * (row + place.y) - kParts;
        const auto [entry, isNew] = known.try_emplace(
            {std::lround(steps.x), std::lround(steps.y), std::lround(steps.z), std::lround(2 * place.z)},
            known.size());
        brick.push_back(entry->second);
        if (!isNew) continue;
        for (int k = 0; k < 3; ++k) steps[k] = std::tan(45 * kDegree * steps[k] / kParts);  // for even angles
        mesh.nodes.push_back(centre + radius * (1 - kWall * (1 - place.z)) * normalized(steps));
      }
    }
  }
  return mesh;
}

/// One brick behind a plane, that reaches well beyond the body.
RigidMesh plateMesh(const Vec3& point, const Vec3& normal, const Box& body) {
  const double width = 3 * body.diagonal();
  const Vec3 middle = body.centre() - dot(body.centre() - point, normal) * normal,
             u = perpendicularTo(normal), v = cross(normal, u);
  RigidMesh mesh{.bricks = {{}}};
  for (const Vec3& place : nodePlaces(CellBasis::Brick)) {
    mesh.bricks.front().push_back(static_cast<int>(mesh.nodes.size()));
    mesh.nodes.push_back(middle +
                         width * ((place.x - 0.5) * u + (place.y - 0.5) * v + (place.z - 1) / 20 * normal));
  }
  return mesh;
}

class ContactWriter {
 public:
  ContactWriter(const Problem& problem, const BodyState& state, double modulus, DeckSolver solver,
                const DeckUnits& units)
      : problem_(problem),
        mesh_(*problem.model().mesh),
        modulus_(modulus),
        solver_(solver),
        units_(units),
        faces_(outerFaces(mesh_)),
        deformed_(mesh_.nodes),
        nextNode_(static_cast<int>(mesh_.nodes.size())),
        nextElement_(static_cast<int>(mesh_.cells.size())) {
    for (size_t n = 0; n < deformed_.size(); ++n) deformed_[n] += state.displacement[n];
  }

  void add(const LoadState& obstacle, const std::string& name, double friction) {
    if (part_.model.empty())
      part_.model = "*MATERIAL, NAME=RIGID\n*ELASTIC\n" + units_.pressure(modulus_) + ",0.0\n";
    const Vec3 start = obstacle.position - obstacle.displacement;
    addBody(obstacle.radius > 0 ? ballMesh(start, obstacle.radius)
                                : plateMesh(start, obstacle.axis, boundsOf(deformed_)),
            name);
    addPair(obstacle, name, friction);
    part_.step += "*BOUNDARY\n";
    for (int axis = 0; axis < 3; ++axis) part_.step += units_.move(name, axis, obstacle.displacement[axis]);
    part_.step += "*NODE PRINT, NSET=" + name + ", FREQUENCY=9999, TOTALS=ONLY\nRF\n";
  }

  /// Keeps a body that its pins leave free from drifting off. Together they store at most a hundredth of its
  /// energy.
  void addSoftSprings(const BodyState& state) {
    constexpr double kOfEnergy = 0.01, kOfBody = 1e-5;  // the second is of E × length
    constexpr size_t kSprings = 8;
    double stiffness = kOfBody * modulus_ * problem_.discretization().length;
    if (state.energy > 0)
      stiffness =
          std::min(stiffness, kOfEnergy * 2 * state.energy / std::pow(state.maxDisplacement, 2) / kSprings);
    stiffness /= units_.perMetre;
    for (int axis = 1; axis <= 3; ++axis) {
      const std::string name = "DRIFT" + std::to_string(axis);
      part_.model += "*ELEMENT, TYPE=SPRING1, ELSET=" + name + "\n";
      for (size_t s = 0; s < kSprings; ++s)
        part_.model +=
            numberLines({nextElement_++, faces_[s * faces_.size() / kSprings].corners.front()}, "");
      part_.model +=
          "*SPRING, ELSET=" + name + "\n" + std::to_string(axis) + "\n" + cardNumber(stiffness) + "\n";
    }
  }

  const DeckPart& part() const { return part_; }

 private:
  void addBody(const RigidMesh& body, const std::string& name) {
    std::string& text = part_.model;
    text += "*NODE, NSET=" + name + "\n";
    for (size_t n = 0; n < body.nodes.size(); ++n) text += units_.node(nextNode_ + n, body.nodes[n]);
    text += "*ELEMENT, TYPE=C3D20, ELSET=" + name + "\n";
    for (std::vector<int> brick : body.bricks) {
      for (int& node : brick) node += nextNode_;
      text += std::to_string(++nextElement_) + "," + numberLines(brick, ",\n");
    }
    nextNode_ += static_cast<int>(body.nodes.size());
    text += "*SOLID SECTION, ELSET=" + name + ", MATERIAL=RIGID\n*SURFACE, NAME=" + name +
            ", TYPE=ELEMENT\n" + name + ",S2\n";
  }

  /// Whether a node comes within `reach` of the obstacle, if both go straight to their places.
  bool passesNear(int node, const LoadState& obstacle, double reach) const {
    constexpr int kStops = 16;
    const Vec3 way = deformed_[node] - mesh_.nodes[node] - obstacle.displacement;
    for (int stop = 0; stop <= kStops; ++stop) {
      if (obstacle.gapAt(deformed_[node] - 1.0 * stop / kStops * way) < reach) return true;
    }
    return false;
  }

  /// With the faces that come within about two cells of the obstacle.
  void addPair(const LoadState& obstacle, const std::string& name, double friction) {
    // Of E over a cell's size: the pressure per overlap, and the shear per slip while it sticks.
    constexpr double kPenalty = 50, kStickPenalty = 5;
    std::string& text = part_.model;
    text += "*SURFACE, NAME=AT_" + name + ", TYPE=ELEMENT\n";
    double sizes = 0, count = 0;
    for (const auto& [cell, number, corners] : faces_) {
      const double size = mesh_.cells[cell].size();
      double reach = 2 * size;
      for (const int corner : corners)
        reach = std::max(reach, norm(deformed_[corner] - deformed_[corners[0]]));
      const auto isNear = [&](int node) { return passesNear(node, obstacle, reach); };
      if (std::ranges::none_of(corners, isNear)) continue;
      text += std::to_string(cell + 1) + ",S" + std::to_string(number) + "\n";
      sizes += size;
      ++count;
    }
    const double slope = modulus_ * count / sizes / units_.perMetre;
    const bool calculix = solver_ == DeckSolver::Calculix;
    text += "*SURFACE INTERACTION, NAME=" + name + "\n*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n" +
            units_.pressure(kPenalty * slope) + "\n";
    if (friction > 0)
      text += "*FRICTION\n" + cardNumber(friction) +
              (calculix ? "," + units_.pressure(kStickPenalty * slope) : "") + "\n";
    text +=
        "*CONTACT PAIR, INTERACTION=" + name + ", TYPE=SURFACE TO SURFACE\nAT_" + name + "," + name + "\n";
  }

  const Problem& problem_;
  const CellMesh& mesh_;
  double modulus_;
  DeckSolver solver_;
  DeckUnits units_;
  std::vector<OuterFace> faces_;
  std::vector<Vec3> deformed_;
  int nextNode_, nextElement_;  ///< from 0
  DeckPart part_;
};

}  // namespace

DeckPart contactPart(const Problem& problem, const BodyState& state, double modulus, DeckSolver solver,
                     const DeckUnits& units) {
  const Scene& scene = problem.scene();
  ContactWriter writer(problem, state, modulus, solver, units);
  std::vector<std::string> notes;
  const auto add = [&](const LoadState& at, const std::string& key, const std::string& name,
                       double friction) {
    if (at.force == Vec3{}) {
      notes.push_back(key + ": it does not touch the body, and is left out.");
    } else {
      writer.add(at, name, friction);
    }
  };
  if (scene.floor && state.floor) add(*state.floor, "floor", "FLOOR", scene.floor->friction);
  for (int index = 0; const Load& load : scene.loads) {
    const auto* obstacle = load.as<Obstacle>();
    if (obstacle == nullptr) continue;
    add(*state.load(load.id), loadName(scene, load), "OBSTACLE" + std::to_string(index++),
        obstacle->friction);
    if (obstacle->thrust)
      notes.push_back(loadName(scene, load) +
                      ": it is moved as far as its force takes it in Elastune. Compare the force.");
  }
  if (state.converged && !rigidMotions(problem.discretization(), *problem.loads().solver.supports).empty())
    writer.addSoftSprings(state);
  return {writer.part().model, writer.part().step, std::move(notes)};
}

DeckPart pressurePart(const Problem& problem, const DeckUnits& units) {
  const double pressure = cavityPressure(problem.scene());
  if (pressure == 0) return {};
  Surface boundary{problem.model().nodes()};
  std::map<Triangle, OuterFace> faceOf;
  for (const OuterFace& face : outerFaces(*problem.model().mesh))
    faceOf[boundary.triangles.emplace_back(Triangle{face.corners[0], face.corners[2], face.corners[1]})] =
        face;
  DeckPart part{.step = "*DLOAD\n"};
  for (const Triangle& wall : cavityWalls(boundary)) {
    const OuterFace& face = faceOf.at(wall);
    part.step += std::to_string(face.cell + 1) + ",P" + std::to_string(face.number) + "," +
                 units.pressure(pressure) + "\n";
  }
  return part;
}

}  // namespace elastune
