#pragma once

#include "core/scene/scene.h"

namespace elastune {

/// Paints pins and regions. A stroke picks vertices of a grid of tets that fills the shape, in ascending
/// order, and is kept as a sphere around each, so that it stays on the same material in any cells. A vertex
/// or group that the shape lacks is passed over, so that editing can mend a scene which the simulation
/// refuses.
class PinEditor {
 public:
  /// `grid` is tetsOf(shape). Both must outlive the editor.
  PinEditor(const Shape& shape, const TetMesh& grid) : selector_(shape), grid_(grid) {}

  /// The vertices that have a held axis.
  std::vector<int> heldVertices(const std::vector<Pin>& pins) const;
  /// Also holds `vertices` at rest. Those that a pin holds already keep its axes and its move.
  std::vector<Pin> withPinned(std::vector<Pin> pins, const std::vector<int>& vertices) const;
  /// Frees `vertices`. What is left of each pin keeps its axes and its move; a pin with nothing left goes.
  std::vector<Pin> withoutPinned(const std::vector<Pin>& pins, const std::vector<int>& vertices) const;

  /// Adds the material around `vertices` to a region. A selection of another form becomes spheres.
  Region withPainted(Region region, const std::vector<int>& vertices) const;
  /// Takes it out of the region. Nothing if no more is left.
  std::optional<Region> withErased(Region region, const std::vector<int>& vertices) const;

  /// The vertices within `radius` of a rest position that are reached from it through the material, so that a
  /// neighbouring limb is spared. Never empty: on a coarse grid it is the nearest vertex.
  std::vector<int> brushVertices(const Vec3& centre, double radius) const;

  /// Holds each loose part at its low or high end along `axis`: a thin slab, but at least one whole face, so
  /// that the part cannot pivot.
  Pin endPin(int axis, bool high) const;

 private:
  /// A sphere around each of these vertices, which just leaves out their neighbours.
  std::vector<Sphere> spheresAround(const std::vector<int>& vertices) const;
  /// Takes the spheres around the `freed` vertices out of a pin. Nothing if no more is left.
  std::optional<Pin> sparing(Pin pin, const std::vector<int>& freed) const;

  Selector selector_;
  const TetMesh& grid_;
};

/// A box that holds these tets with room to spare, and so any other lattice of their shape.
Box boundsAround(const TetMesh& grid);

/// An empty, stiff region, whose name none of `others` has.
Region newRegion(const std::vector<Region>& others);

}  // namespace elastune
