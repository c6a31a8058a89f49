#include "core/scene/pin_marks.h"

namespace elastune {

PinMarks markPins(const Model& model, const std::vector<Pin>& pins) {
  const Selector selector(*model.shape);
  const std::vector<Vec3>& vertices = model.surface.vertices;
  PinMarks marks{std::vector<double>(vertices.size())};
  const double edge = 0.01 * boundsOf(vertices).diagonal();  // the width over which the mark fades
  std::vector<Vec3> inner;
  for (const Cell& cell : model.cells())
    std::ranges::transform(cell.points, std::back_inserter(inner), &MaterialPoint::position);
  for (const Pin& pin : pins) {
    if (pin.axes == std::array<bool, 3>{}) continue;
    const std::vector<bool> held = selector.covers(pin.select, pin.except, inner);
    for (size_t p = 0; p < inner.size(); ++p) {
      if (held[p]) marks.bounds.add(inner[p]);
    }
    const SelectedSpace space = selector(selector.valid(pin.select));
    // Neighbours in the list are mostly neighbours in space, so few spheres are near any run of them.
    constexpr size_t kRun = 64;
    for (size_t first = 0; first < vertices.size(); first += kRun) {
      const size_t end = std::min(first + kRun, vertices.size());
      Box bounds;
      for (size_t v = first; v < end; ++v) bounds.add(vertices[v]);
      const SelectedSpace part = space.near(bounds.widened({edge, edge, edge}));
      for (size_t v = first; v < end && !part.empty(); ++v) {
        const double mark = 1 - norm(part.nearest(vertices[v]) - vertices[v]) / edge;
        if (mark <= marks.surface[v] || pin.spares(vertices[v])) continue;
        marks.surface[v] = mark;
        if (mark == 1) marks.bounds.add(vertices[v]);
      }
    }
  }
  return marks;
}

}  // namespace elastune
