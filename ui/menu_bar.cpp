#include "ui/panels.h"
#include "ui/widgets.h"

namespace elastune {

void menuBar(Context& ui) { modelPicker(ui); }

}  // namespace elastune
