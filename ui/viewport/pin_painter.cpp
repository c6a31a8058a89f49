#include "ui/viewport/pin_painter.h"

#include "render/picking.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

constexpr Colour kDot{176, 140, 240, 150};

bool erases(const PinTool& tool) { return tool.erase != ImGui::GetIO().KeyShift; }
Colour inkFor(bool erase) { return erase ? colours::kError : colours::kText; }

double brushRadius(const Document& document) {
  return document.view.pinTool.brushSize * document.drawable()->bounds.diagonal();
}

std::optional<Hit> pickAtRest(const Document& document, const View& view, ImVec2 cursor) {
  constexpr double kReach = 0.013;  // radians
  const Surface& surface = document.drawable()->model->surface;
  return pickSurface(surface, surface.vertices, document.view.camera.rayThrough(view.pointAt(cursor)),
                     kReach);
}

/// In window units, for a brush at `place`.
float screenRadius(const Document& document, const View& view, const Vec3& place) {
  const Camera& camera = document.view.camera;
  return view.halfSpan() * static_cast<float>(brushRadius(document) / norm(camera.shiftAt(place, {1, 0})));
}

/// A plus or a minus at the mouse, and for the brush its outline, faint where it would miss the body.
void drawCursor(const Context& ui, const View& view, bool erase, const std::optional<Hit>& hit) {
  ImDrawList& draw = *ImGui::GetWindowDrawList();
  const ImVec2 mouse = ImGui::GetIO().MousePos;
  const bool brush = ui.document.view.pinTool.kind == PinTool::Kind::Brush;
  const float arm = ui.px(brush ? 4 : 9);
  const double opacity = hit || !brush ? 1 : 0.4;
  ImGui::SetMouseCursor(ImGuiMouseCursor_None);
  for (const auto& [colour, width] : {std::pair{colours::kPanel, ui.px(4)}, {inkFor(erase), ui.px(2)}}) {
    const ImU32 ink = packed(colour.withOpacity(opacity));
    draw.AddLine({mouse.x - arm, mouse.y}, {mouse.x + arm, mouse.y}, ink, width);
    if (!erase || !brush) draw.AddLine({mouse.x, mouse.y - arm}, {mouse.x, mouse.y + arm}, ink, width);
    if (!brush) continue;
    draw.AddCircle(mouse, screenRadius(ui.document, view, hit ? hit->rest : ui.document.view.camera.target),
                   ink, 48, width);
  }
}

std::vector<int> verticesInBox(const Document& document, const View& view, ImVec2 low, ImVec2 high) {
  const std::vector<Vec3>& points = document.drawable()->grid->vertices;
  std::vector<int> inside;
  for (int v = 0; v < std::ssize(points); ++v) {
    const std::optional<ImVec2> at = view.screenOf(document.view.camera, points[v]);
    if (at && at->x >= low.x && at->x <= high.x && at->y >= low.y && at->y <= high.y) inside.push_back(v);
  }
  return inside;
}

}  // namespace

void PinPainter::beginFrame(Context& ui) {
  PinTool& tool = ui.document.view.pinTool;
  const bool escape = escapePressed() && !ImGui::GetIO().WantTextInput && !ui.widgets.popupWasOpen;
  if ((escape && !stroke_) || !ui.document.drawable()) tool.kind = PinTool::Kind::None;
  if (tool.kind == PinTool::Kind::None) {
    *this = {};
    return;
  }
  const std::shared_ptr<const Model>& model = ui.document.drawable()->model;
  const Scene& scene = ui.document.scene();
  region_ = tool.region;
  if (model == resting_.model && pins_ == scene.pins && regions_ == scene.regions && !escape) return;
  stroke_.reset();
  pins_ = scene.pins;
  regions_ = scene.regions;
  grid_ = ui.document.drawable()->grid;
  resting_.model = model;
  resting_.asleep = true;
  resting_.bodies.assign(kSides, {std::vector<Vec3>(model->nodes().size())});
  showPins();
}

std::vector<Pin> PinPainter::editedPins() const {
  if (!stroke_ || stroke_->vertices.empty() || region_) return pins_;

  return stroke_->erase ? editor().withoutPinned(pins_, stroke_->vertices)
                        : editor().withPinned(pins_, stroke_->vertices);
}

std::vector<Region> PinPainter::editedRegions() const {
  std::vector<Region> regions = regions_;
  if (!stroke_ || stroke_->vertices.empty() || !region_) return regions;
  if (*region_ >= regions.size()) regions.push_back(newRegion(regions));
  const auto place = regions.begin() + static_cast<std::ptrdiff_t>(std::min(*region_, regions.size() - 1));

  const std::optional<Region> edited = stroke_->erase ? editor().withErased(*place, stroke_->vertices)
                                                      : editor().withPainted(*place, stroke_->vertices);
  if (edited) {
    *place = *edited;
  } else {
    regions.erase(place);
  }
  return regions;
}

void PinPainter::showPins() {
  shownRegions_ = editedRegions();
  const std::vector<Pin> pins = editedPins();
  resting_.pinned = std::make_shared<const PinMarks>(markPins(*resting_.model, pins));
  held_ = editor().heldVertices(pins);
}

void PinPainter::hover(Context& ui, const View& view, bool pressed) {
  const PinTool& tool = ui.document.view.pinTool;
  const ImGuiIO& io = ImGui::GetIO();
  const bool brush = tool.kind == PinTool::Kind::Brush;
  const std::optional<Hit> hit = brush ? pickAtRest(ui.document, view, io.MousePos) : std::nullopt;
  drawCursor(ui, view, erases(tool), hit);
  if (!pressed || io.KeyCtrl || io.KeySuper || (brush && !hit)) return;
  stroke_ = Stroke{view.side, erases(tool), io.MousePos, io.MousePos, {}};
  if (brush) brushTo(ui, view, io.MousePos);
  showPins();
}

void PinPainter::brushTo(const Context& ui, const View& view, ImVec2 cursor) {
  // Dabs half a radius apart, so that a quick stroke leaves no gaps.
  constexpr float kMostDabs = 32;
  const Document& document = ui.document;

  const ImVec2 from = stroke_->last, shift(cursor.x - from.x, cursor.y - from.y);
  const float spacing = screenRadius(document, view, document.view.camera.target) / 2;
  const int dabs =
      static_cast<int>(std::clamp(std::ceil(std::hypot(shift.x, shift.y) / spacing), 1.0F, kMostDabs));
  for (int dab = 1; dab <= dabs; ++dab) {
    const float share = static_cast<float>(dab) / static_cast<float>(dabs);
    const auto hit = pickAtRest(document, view, {from.x + share * shift.x, from.y + share * shift.y});
    if (!hit) continue;
    std::ranges::copy(editor().brushVertices(hit->rest, brushRadius(document)),
                      std::back_inserter(stroke_->vertices));
  }
  std::ranges::sort(stroke_->vertices);
  stroke_->vertices.erase(std::unique(stroke_->vertices.begin(), stroke_->vertices.end()),
                          stroke_->vertices.end());
}

void PinPainter::continueStroke(Context& ui, const View& view) {
  if (stroke_->side != view.side) return;
  const ImVec2 cursor = ImGui::IsMousePosValid() ? ImGui::GetIO().MousePos : stroke_->last;
  const bool moved = cursor.x != stroke_->last.x || cursor.y != stroke_->last.y;
  if (ui.document.view.pinTool.kind == PinTool::Kind::Brush) {
    if (moved) brushTo(ui, view, cursor);
    if (ImGui::IsMouseHoveringRect(view.rect.low(), view.rect.high()))
      drawCursor(ui, view, stroke_->erase, pickAtRest(ui.document, view, cursor));
  } else {
    const auto [left, right] = std::minmax(stroke_->start.x, cursor.x);
    const auto [top, bottom] = std::minmax(stroke_->start.y, cursor.y);
    if (moved) stroke_->vertices = verticesInBox(ui.document, view, {left, top}, {right, bottom});
    ImDrawList& draw = *ImGui::GetWindowDrawList();
    const Colour ink = inkFor(stroke_->erase);
    draw.AddRectFilled({left, top}, {right, bottom}, packed(ink.withOpacity(0.15)));
    drawOutline(draw, {left, top}, {right, bottom}, packed(ink), 0, 1.5F * ui.theme.scale);
  }
  stroke_->last = cursor;
  if (moved) showPins();
  if (ImGui::IsMouseDown(ImGuiMouseButton_Left)) return;
  Scene scene = ui.document.scene();
  scene.pins = editedPins();
  scene.regions = editedRegions();
  stroke_.reset();
  ui.document.setScene(std::move(scene));
}

void PinPainter::addDots(Picture& picture) const {
  if (!active() || region_) return;
  for (BodyPicture& body : picture.bodies) {
    body.dots.clear();
    for (const int v : held_) body.dots.push_back({toFloats(grid_->vertices[v]), {}, kDot});
  }
}

}  // namespace elastune
