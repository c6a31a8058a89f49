#pragma once

#include <condition_variable>
#include <string>
#include <thread>

#include "core/base/progress.h"

namespace elastune {

/// The progress of the one command that the process runs. Ctrl+C cancels it.
Progress* commandProgress();

/// Names what the command does from now on, and returns commandProgress(). Throws Cancelled.
Progress* beginStage(const std::string& title);

/// Takes the line off the terminal, for other output. It comes back with the next stage.
void clearProgressLine();

/// While it lives, Ctrl+C cancels the command instead of ending the process, though a second one does end it.
/// If standard error is a terminal, a stage that takes over a second shows its progress there.
class CommandWatch {
 public:
  CommandWatch();
  ~CommandWatch();
  CommandWatch(const CommandWatch&) = delete;
  CommandWatch& operator=(const CommandWatch&) = delete;

 private:
  void show();

  std::condition_variable ended_;
  bool ending_ = false;
  std::thread thread_;
};

}  // namespace elastune
