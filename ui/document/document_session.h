#pragma once

#include "core/scene/file/scene_file.h"
#include "ui/document/recovery.h"
#include "ui/document/settings.h"
#include "ui/document/user_folders.h"
#include "ui/document/work_queue.h"

namespace elastune {

/// Guards the document against lost work: saves it, blocks opening and quitting over unsaved changes, keeps a
/// recovery copy, and stores the settings. It draws nothing.
class DocumentSession {
 public:
  /// Applies the saved settings to the document's view. `wake` is called from other threads.
  DocumentSession(Document& document, Loader& loader, const UserFolders& folders, std::function<void()> wake);

  /// Once a frame, first: opens what has been loaded, unless the user must be asked.
  void openLoadedScene();
  /// Queues the writing of the recovery copy and the settings. Call between gestures.
  void autosave();
  std::vector<Notice> takeNotices() { return queue_.takeNotices(); }

  /// The file's name, or else the scene's title.
  std::string name() const;
  bool unsaved() const { return document_.drawable() && document_.modified(); }
  /// What saving to `file` would wipe out, if that is the document's own file. The user must be asked first.
  SaveConflict conflictAt(const std::filesystem::path& file) const;
  /// Throws InputError.
  void saveAs(const std::filesystem::path& file);
  const std::vector<std::filesystem::path>& recentFiles() const { return settings_.recentFiles; }
  void clearRecentFiles();

  void askToQuit();
  /// A remesh under way is an edit, and is waited for.
  bool mayQuit() const { return quitWanted_ && !blocked() && !loader_.remodelling(); }
  /// True while opening or quitting waits for the user to save, discard or cancel.
  bool blocked() const;
  void discardChanges() { discard_ = true; }
  void cancelWhatIsBlocked();

  /// Work that a window left unsaved when it was killed, until it is recovered, discarded or postponed.
  const std::optional<OpenRequest>& abandonedWork() const { return abandonedWork_; }
  void recover();
  void discardAbandonedWork();
  void postponeRecovery();

 private:
  bool openingIsBlocked() const;
  /// Before the document is left: sees whether its file still holds it.
  void checkFile();
  void changeSetting(const SettingsChange& change);
  void noteRecent(const std::filesystem::path& file);
  void lookForAbandonedWork();
  void copyUnsavedWork();

  Document& document_;
  Loader& loader_;
  std::filesystem::path settingsFile_, recoveryRoot_;
  Settings settings_;
  bool quitWanted_ = false;
  bool discard_ = false;
  std::optional<OpenRequest> abandonedWork_;
  std::shared_ptr<RecoveryFolder> abandoned_;  ///< the folder of abandonedWork(), or of work being recovered
  std::optional<RecoveryFolder::Work> copied_;

  // For the queue's thread.
  std::shared_ptr<RecoveryFolder> copyFolder_;
  bool settingsFailed_ = false, copyFailed_ = false;  ///< set once the failure has been reported
  WorkQueue queue_;                                   ///< last, so that it ends before the other members
};

}  // namespace elastune
