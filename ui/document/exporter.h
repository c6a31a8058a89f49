#pragma once

#include "core/sim/live/snapshot.h"
#include "ui/document/work_queue.h"

namespace elastune {

/// Writes the deformed bodies, as they are now or step by step, without holding up the window or the
/// simulation. A path stands for one file per side.
class Exporter {
 public:
  /// A recording ends by itself at this length.
  static constexpr size_t kMaxFrames = 10000;

  explicit Exporter(std::function<void()> wake) : queue_(std::move(wake)) {}
  ~Exporter() { stopRecording(); }
  Exporter(const Exporter&) = delete;
  Exporter& operator=(const Exporter&) = delete;

  void exportOnce(const std::filesystem::path& path, const Document& document, const Snapshot& snapshot);
  /// `first` is the first frame.
  void startRecording(const std::filesystem::path& path, const Document& document, const Snapshot& first);
  /// Keeps the recorded stresses in step with the materials.
  void update(const Document& document);
  /// For the simulation's thread, after each step. `latest` is called only while recording.
  void capture(const std::function<std::shared_ptr<const Snapshot>()>& latest);
  void stopRecording();

  /// How many frames have been taken, or nothing unless recording.
  std::optional<size_t> recordedFrames() const;
  std::vector<Notice> takeNotices() { return queue_.takeNotices(); }

 private:
  struct FrameContext;
  struct Recording;
  // These need `mutex_` held.
  void record(const Snapshot& snapshot);
  void finish(const std::string& reason);

  mutable std::mutex mutex_;
  std::shared_ptr<const FrameContext> context_;
  std::shared_ptr<Recording> recording_;
  WorkQueue queue_;
};

}  // namespace elastune
