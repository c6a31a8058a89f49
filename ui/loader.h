#pragma once

#include <functional>

#include "ui/document.h"

namespace elastune {

/// Loads scenes on background threads. A new request replaces the one under way.
class Loader {
 public:
  /// `onDone` is called on the loading thread.
  explicit Loader(std::function<void()> onDone);
  ~Loader();
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;

  void openBuiltin(const BuiltinModel& model);
  void openFile(const std::filesystem::path& path);
  void cancel();

  /// The title of what is being loaded, or nothing.
  std::optional<std::string> pending() const;
  double fraction() const;

  /// Opens the finished scene in `document` and returns true. A failure becomes the document's notice.
  bool deliverTo(Document& document);

 private:
  struct Job;
  void start(const std::string& title, std::function<LoadedScene(Progress*)> load);

  std::function<void()> onDone_;
  std::vector<std::unique_ptr<Job>> jobs_;  ///< all but the last are cancelled and winding down
};

}  // namespace elastune
