#include "ui/panels.h"
#include "ui/widgets.h"

namespace elastune {

void menuBar(Context& ui) {
  examplesMenu(ui);
  ImGui::SameLine(0, ui.px(10));
  modelPicker(ui);
}

}  // namespace elastune
