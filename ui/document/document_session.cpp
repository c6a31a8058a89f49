#include "ui/document/document_session.h"

#include <utility>

#include "core/io/input_files.h"
#include "core/scene/file/scene_file.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

SavedView viewOf(const Camera& camera) { return {camera.target, camera.distance, camera.yaw, camera.pitch}; }

/// Wraps a task so that a failure that would repeat with every edit is reported once.
WorkQueue::Task failingOnce(bool& failed, const std::string& consequence, WorkQueue::Task task) {
  return [&failed, consequence, task = std::move(task)] {
    try {
      std::string note = task();
      failed = false;
      return note;
    } catch (const InputError& error) {
      if (std::exchange(failed, true)) return std::string();
      throw InputError(consequence + " " + error.what());
    }
  };
}

}  // namespace

DocumentSession::DocumentSession(Document& document, Loader& loader, const UserFolders& folders,
                                 std::function<void()> wake)
    : document_(document),
      loader_(loader),
      settingsFile_(folders.config / "settings.json"),
      recoveryRoot_(folders.state / "recovery"),
      queue_(std::move(wake)) {
  try {
    settings_ = readSettings(settingsFile_);
  } catch (const InputError&) {
    changeSetting([](Settings&) {});  // sets the file aside, and says so
  }
  document.view.wireframe = settings_.wireframe;
  document.view.control = settings_.control;
  lookForAbandonedWork();
}

void DocumentSession::changeSetting(const SettingsChange& change) {
  change(settings_);
  queue_.post(failingOnce(settingsFailed_, "Settings and recent files will not be remembered.",
                          [this, change] { return changeSettings(settingsFile_, change); }));
}

void DocumentSession::noteRecent(const fs::path& file) {
  if (!file.empty()) changeSetting([file](Settings& settings) { settings.noteRecent(file); });
}

void DocumentSession::clearRecentFiles() {
  changeSetting([](Settings& settings) { settings.recentFiles.clear(); });
}

std::string DocumentSession::name() const {
  return document_.file().empty() ? document_.title() : document_.file().filename().string();
}

SaveConflict DocumentSession::conflictAt(const fs::path& file) const {
  std::error_code ignored;
  return fs::equivalent(file, document_.file(), ignored) ? saveConflict(file, document_.fileDigest())
                                                         : SaveConflict::None;
}

void DocumentSession::saveAs(const fs::path& file) {
  if (!namesScene(file)) throw InputError("A scene's name must end in .json.");
  document_.markSaved(file, writeSceneFile(file, document_.scene(), viewOf(document_.view.camera)));
  noteInputFile(file);
  noteRecent(file);
  std::error_code ignored;
  if (const OpenedScene* ready = loader_.ready();
      ready && fs::equivalent(ready->file, file, ignored) && !ready->unsaved)
    loader_.cancel();  // the pending scene was read before this save, so it is stale
}

void DocumentSession::checkFile() {
  if (document_.file().empty() || document_.modified()) return;
  std::error_code ignored;
  if (!fs::exists(document_.file(), ignored) || conflictAt(document_.file()) == SaveConflict::ChangedOutside)
    document_.markFileLost();
}

void DocumentSession::askToQuit() {
  checkFile();
  quitWanted_ = true;
}

bool DocumentSession::openingIsBlocked() const {
  const OpenedScene* ready = loader_.ready();
  return ready != nullptr && unsaved() && document_.wouldLoseChanges(ready->mode) && !discard_;
}

bool DocumentSession::blocked() const {
  return (quitWanted_ && unsaved() && !discard_) || openingIsBlocked();
}

void DocumentSession::cancelWhatIsBlocked() {
  quitWanted_ = false;
  if (blocked()) loader_.cancel();
}

void DocumentSession::openLoadedScene() {
  const OpenedScene* ready = loader_.ready();
  if (ready != nullptr && ready->mode != OpenMode::Remodel) checkFile();
  const bool accept = ready != nullptr && !openingIsBlocked();
  const fs::path file = accept ? ready->file : "";
  const bool recovered = accept && ready->unsaved && abandoned_ && !abandonedWork_ &&
                         ready->title == abandoned_->request().title;
  if (loader_.openIn(document_, accept, discard_)) {
    noteRecent(file);
    if (recovered) {  // its folder becomes this window's, so that the work is on disk at every moment
      queue_.post([this, folder = std::exchange(abandoned_, nullptr)] {
        if (const auto old = std::exchange(copyFolder_, folder)) old->remove();
        return std::string();
      });
      copied_.emplace();
    }
  }
  if (!quitWanted_) discard_ = false;
}

void DocumentSession::autosave() {
  copyUnsavedWork();
  if (const bool on = document_.view.wireframe; on != settings_.wireframe)
    changeSetting([on](Settings& settings) { settings.wireframe = on; });
  if (const Control mode = document_.view.control; mode != settings_.control)
    changeSetting([mode](Settings& settings) { settings.control = mode; });
}

void DocumentSession::copyUnsavedWork() {
  if (!unsaved() || mayQuit()) {
    if (!std::exchange(copied_, std::nullopt)) return;
    queue_.post([this] {
      if (const auto folder = std::exchange(copyFolder_, nullptr)) folder->remove();
      return std::string();
    });
    return;
  }
  if (copied_ && copied_->scene == document_.scene() && copied_->file == document_.file() &&
      copied_->digest == document_.fileDigest())
    return;
  copied_ = {document_.scene(), viewOf(document_.view.camera), name(), document_.file(),
             document_.fileDigest()};
  queue_.post(
      failingOnce(copyFailed_, "Unsaved work cannot be recovered after a crash.", [this, work = *copied_] {
        if (!copyFolder_) copyFolder_ = RecoveryFolder::create(recoveryRoot_);
        copyFolder_->write(work);
        return std::string();
      }));
}

void DocumentSession::lookForAbandonedWork() {
  abandoned_ = RecoveryFolder::findAbandoned(recoveryRoot_);
  abandonedWork_ = abandoned_ ? std::optional(abandoned_->request()) : std::nullopt;
}

void DocumentSession::recover() {
  if (const auto request = std::exchange(abandonedWork_, std::nullopt)) loader_.open(*request);
}

void DocumentSession::discardAbandonedWork() {
  if (abandonedWork_) abandoned_->remove();
  lookForAbandonedWork();
}

void DocumentSession::postponeRecovery() {
  abandonedWork_.reset();
  abandoned_.reset();
}

}  // namespace elastune
