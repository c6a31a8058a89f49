#include "app/commands/progress_line.h"

#include <chrono>
#include <csignal>
#include <iostream>
#include <mutex>

#include "core/system/process.h"

namespace elastune {
namespace {

struct ProgressLine {
  std::mutex mutex;
  std::string title;  ///< empty while nothing is to be shown
  size_t width = 0;   ///< of what the terminal shows
};

ProgressLine& progressLine() {
  static ProgressLine line;
  return line;
}

/// The caller holds the mutex.
void replaceLine(const std::string& text) {
  size_t& width = progressLine().width;
  if (width > 0 || !text.empty()) std::cerr << '\r' + std::string(width, ' ') + '\r' + text << std::flush;
  width = text.size();
}

void cancelCommand(int /*signal*/) {
  std::signal(SIGINT, SIG_DFL);
  commandProgress()->cancel();  // NOLINT(bugprone-signal-handler): it sets a lock-free flag
}

}  // namespace

Progress* commandProgress() {
  static constinit Progress progress;
  return &progress;
}

Progress* beginStage(const std::string& title) {
  Progress::report(commandProgress(), 0);
  const std::scoped_lock lock(progressLine().mutex);
  progressLine().title = title;
  return commandProgress();
}

void clearProgressLine() {
  const std::scoped_lock lock(progressLine().mutex);
  progressLine().title.clear();
  replaceLine("");
}

CommandWatch::CommandWatch() {
  // A job that a shell starts in the background is meant to ignore Ctrl+C.
  if (std::signal(SIGINT, cancelCommand) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
  if (errorsGoToTerminal()) thread_ = std::thread([this] { show(); });
}

CommandWatch::~CommandWatch() {
  clearProgressLine();
  {
    const std::scoped_lock lock(progressLine().mutex);
    ending_ = true;
  }
  ended_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void CommandWatch::show() {
  constexpr std::chrono::milliseconds kPatience{1000}, kTick{200};
  std::unique_lock lock(progressLine().mutex);
  for (auto wait = kPatience; !ended_.wait_for(lock, wait, [this] { return ending_; }); wait = kTick) {
    const std::string& title = progressLine().title;
    const auto percent = static_cast<int>(100 * commandProgress()->fraction());
    if (title.empty()) continue;
    replaceLine(commandProgress()->cancelled()
                    ? "Stopping; press Ctrl+C again to quit at once"
                    : title + (percent > 0 ? ": " + std::to_string(percent) + "%" : "..."));
  }
}

}  // namespace elastune
