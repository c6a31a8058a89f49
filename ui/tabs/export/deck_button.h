#pragma once

#include "core/sim/deck/deck.h"
#include "ui/context.h"
#include "ui/document/background_job.h"

namespace elastune {

/// Saves the scene with one side's material as a deck, whose mesh is refined in the background.
class DeckButton {
 public:
  explicit DeckButton(std::function<void()> wake) : job_(std::move(wake)) {}

  /// With `approximate`, a card that is far off is written too.
  void show(Context& ui, int side, const DeckOptions& options, bool approximate);
  /// Tells of finished work. Call every frame.
  void update(Document& document);

 private:
  BackgroundJob<std::string> job_;  ///< it gives the notice
};

}  // namespace elastune
