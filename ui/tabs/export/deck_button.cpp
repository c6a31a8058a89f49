#include "ui/tabs/export/deck_button.h"

#include "core/base/text.h"
#include "core/io/input_files.h"
#include "ui/widgets/widgets.h"

namespace elastune {

void DeckButton::show(Context& ui, int side, const DeckOptions& options, bool approximate) {
  if (!ui.document.drawable()) return;
  const float width = ImGui::GetContentRegionAvail().x;
  if (job_.pending()) {
    if (button(ui, "export.deck.cancel", "Refining the deck's mesh… Cancel", "Write no deck.", false, width))
      job_.cancel();
    return;
  }
  if (!button(ui, "export.deck", "Save the whole scene as a deck…",
              "One file to run there, with a converged mesh, this material, the pins, contact and loads.",
              false, width))
    return;
  ui.files.askToSave("Save a deck", "scene.inp",
                     [this, options, approximate, scene = ui.document.simulatedScene(),
                      model = ui.document.drawable()->model,
                      spec = ui.document.spec(side)](Context&, const std::filesystem::path& path) {
                       job_.start([=](Progress* progress) {
                         Deck deck = writeDeck(scene, model, spec, options, progress);
                         if (!deck.farOff.empty() && !approximate) throw InputError(deck.farOff);
                         writeOutputFile(path, deck.text);
                         deck.notes.insert(deck.notes.begin(), "Wrote " + path.string() + ".");
                         return join(deck.notes, "\n");
                       });
                     });
}

void DeckButton::update(Document& document) {
  if (const auto finished = job_.take())
    document.notice = {finished->result.value_or("No deck was written: " + finished->error),
                       !finished->result};
}

}  // namespace elastune
