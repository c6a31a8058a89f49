#include "ui/widgets/screen.h"

#include <algorithm>

#include "ui/widgets/theme.h"

namespace elastune {
namespace {

std::array<int, 2> workAreaInWindowUnits(const Screen& screen) {
  const float divisor = screen.system == WindowSystem::Wayland ? std::max(screen.contentScale, 1.0F) : 1;
  return {static_cast<int>(static_cast<float>(screen.workArea[0]) / divisor),
          static_cast<int>(static_cast<float>(screen.workArea[1]) / divisor)};
}

}  // namespace

float Screen::layoutScale(float windowContentScale) const {
  if (chosenScale) return std::clamp(*chosenScale, 0.75F, 4.0F);
  if (system != WindowSystem::X11OrWindows && windowContentScale > 1) return 1;
  return scaleForScreen(windowContentScale, std::ranges::min(workAreaInWindowUnits(*this)));
}

std::array<int, 2> Screen::firstWindowSize() const {
  const auto [width, height] = workAreaInWindowUnits(*this);
  if (width <= 0 || height <= 0) return {1280, 720};
  const float scale = layoutScale(contentScale);
  return {std::min(width, static_cast<int>(1520 * scale)), std::min(height, static_cast<int>(840 * scale))};
}

}  // namespace elastune
