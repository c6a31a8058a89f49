#include "ui/curves/drag_trace.h"

#include "core/base/text.h"
#include "ui/document/document.h"
#include "ui/widgets/theme.h"

namespace elastune {
namespace {

/// Drops every other point, but neither end of an odd number.
void thinOut(std::vector<PlotPoint>& points) {
  const size_t kept = (points.size() + 1) / 2;
  for (size_t i = 1; i < kept; ++i) points[i] = points[2 * i];
  points.resize(kept);
}

}  // namespace

void DragTrace::record(const Snapshot* snapshot, bool dragging) {
  grabbed_ = grabbed_ && dragging;
  if (snapshot == nullptr || snapshot->serial == serial_) return;
  serial_ = snapshot->serial;
  if (snapshot->model != model_) *this = {};
  model_ = snapshot->model;
  const BodyState &first = snapshot->bodies[0], &second = snapshot->bodies[1];
  const bool drops = first.fall && (snapshot->time == 0 || snapshot->time < time_ || !inDrop_);
  time_ = snapshot->time;
  inDrop_ = first.fall.has_value();
  falling_ = (falling_ || drops) && !dragging && inDrop_;
  const std::optional<LoadState>&a = falling_ ? first.fall : first.drag,
        &b = falling_ ? second.fall : second.drag;
  if (!(dragging || falling_) || !a || !b) return;
  if (falling_ ? drops : !grabbed_) {
    clear();
    grabbedAt_ = {a->displacement, b->displacement};
    grabbed_ = dragging;
    tool_ = a->tool;
  }
  const auto pointOf = [&](const LoadState& load, const Vec3& start) {
    const double travel = falling_ ? -load.displacement.y : norm(load.displacement - start);
    return PlotPoint{tool_ == Tool::Twist ? travel / kDegree : travel, load.strength()};
  };
  const std::array<PlotPoint, kSides> now = {pointOf(*a, grabbedAt_[0]), pointOf(*b, grabbedAt_[1])};
  constexpr double kRounding = 1e-9;  // m
  if (points_[0].size() == 1 && now[0].x + now[1].x < kRounding) return;
  for (int side = 0; side < kSides; ++side) {
    points_[side].push_back(now[side]);
    if (points_[side].size() > kMaxPoints) thinOut(points_[side]);
  }
}

Plot DragTrace::plot() const {
  Plot plot{.x = {"Travel", "m"}, .y = {"Force", "N"}};
  if (tool_ == Tool::Pull) plot = {.x = {"Displacement", "m"}, .y = {"Drag force", "N"}};
  if (tool_ == Tool::Twist) plot = {.x = {"Angle in degrees"}, .y = {"Torque", "N·m"}};
  if (tool_ == Tool::Drop) plot = {.x = {"Fall", "m"}, .y = {"Floor force", "N"}};
  for (int side = 0; side < kSides && hasData(); ++side) {
    plot.series.push_back(
        {kSideNames[side], colours::kSide[side], points_[side], PlotSeries::Style::Line, 1.5F});
    plot.series.push_back({"", colours::kSide[side], {points_[side].back()}, PlotSeries::Style::Dots, 3});
  }
  return plot;
}

std::string DragTrace::csv() const {
  std::string text = tool_ == Tool::Twist ? "A_angle_deg,A_torque_Nm,B_angle_deg,B_torque_Nm\n"
                                          : "A_displacement_m,A_force_N,B_displacement_m,B_force_N\n";
  for (size_t i = 0; i < points_[0].size(); ++i) {
    const PlotPoint &a = points_[0][i], &b = points_[1][i];
    text +=
        join({formatNumber(a.x, 8), formatNumber(a.y, 8), formatNumber(b.x, 8), formatNumber(b.y, 8)}, ",") +
        "\n";
  }
  return text;
}

}  // namespace elastune
