// Random sequences of what a user does. After each, the last work is in a file or in the recovery copy,
// unless the user has given it up, and no file holds anything but what was saved to it.
#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "core/io/text_file.h"
#include "core/scene/edit/remodel.h"
#include "core/scene/models/box_scene.h"
#include "core/scene/models/shapes.h"
#include "tests/scratch_folder.h"
#include "tests/support.h"
#include "tests/ui/document/headless_window.h"

namespace elastune {
namespace {

/// Each edit sets a density that is new, so the density says whose work a scene holds.
class RandomUser {
 public:
  explicit RandomUser(unsigned seed) : random_(seed) {
    for (const char* name : {"a.json", "b.json"}) {
      Scene scene = clampedBox({{1, 1, 1}, {2, 1, 1}}, {{}, {}});
      scene.density = freshDensity();
      writeSceneFile(home_.path / name, scene);
      onDisk_[home_.path / name] = scene.density;
    }
    start();
  }

  void act() {
    using Action = void (RandomUser::*)();
    constexpr std::array<Action, 13> kActions = {
        &RandomUser::edit,     &RandomUser::edit,      &RandomUser::tune,       &RandomUser::openScene,
        &RandomUser::openMesh, &RandomUser::pickModel, &RandomUser::remesh,     &RandomUser::undo,
        &RandomUser::redo,     &RandomUser::save,      &RandomUser::changeFile, &RandomUser::kill,
        &RandomUser::quit};
    (this->*kActions.at(pick(kActions.size())))();
    document().commitUndoStep();
    session().autosave();
    if (work_) REQUIRE(document().scene().density == *work_);
    if (work_) REQUIRE(session().unsaved());
    for (const auto& [file, density] : onDisk_) REQUIRE(readSceneFile(file).scene.density == density);
  }

 private:
  Document& document() { return window_->document; }
  DocumentSession& session() { return window_->session; }
  size_t pick(size_t count) { return random_() % count; }
  double freshDensity() { return ++density_; }
  std::filesystem::path anyFile() {
    return std::next(onDisk_.begin(), static_cast<int>(pick(onDisk_.size())))->first;
  }

  void start() {
    window_.emplace(home_.path);
    if (!session().abandonedWork()) return window_->open(anyFile());
    session().recover();
    window_->finishLoading();
  }

  void edit() {
    Scene scene = document().scene();
    work_ = scene.density = freshDensity();
    document().setScene(scene);
  }

  void tune() { window_->setAlpha(1 + 0.001 * freshDensity()); }

  void save() {
    std::filesystem::path file = document().file();
    // A document is saved only to the file that its own content came from.
    if (!file.empty()) REQUIRE(document().scene().mesh.index() == readSceneFile(file).scene.mesh.index());
    const bool changedOutside = !file.empty() && session().conflictAt(file) != SaveConflict::None;
    if (!file.empty() && outsideDensities_.contains(onDisk_[file]) &&
        !openedDensities_.contains(onDisk_[file]))
      REQUIRE(changedOutside);
    if (changedOutside) return;
    if (file.empty()) file = home_.path / ("new" + std::to_string(onDisk_.size()) + ".json");
    session().saveAs(file);
    onDisk_[file] = document().scene().density;
    work_.reset();
  }

  /// Answers the question about unsaved changes, if it has come.
  void answer() {
    if (!session().blocked()) return;
    const size_t choice = pick(3);
    if (choice == 0) save();
    if (choice == 1) {
      session().discardChanges();
      work_.reset();
    }
    if (session().blocked()) session().cancelWhatIsBlocked();
  }

  void finishOpening() {
    if (pick(3) == 0) edit();  // while it loads
    window_->finishLoading();
    answer();
    window_->finishLoading();
    openedDensities_.insert(document().scene().density);
  }

  void openScene() {
    window_->loader.openFile(anyFile());
    finishOpening();
  }

  void openMesh() {
    window_->loader.openFile(test::fixture("meshes/Two Tets.NODE"));
    finishOpening();
  }

  void pickModel() {
    window_->loader.openBuiltin({"beam", "Beam"});
    finishOpening();
  }

  void remesh() {
    window_->loader.remodel(document(), withSizeTimes(document().scene().mesh, pick(2) == 0 ? 2 : 0.5));
    finishOpening();
  }

  /// The user asks for an earlier or later state, which is work if an edit made it and no file holds it.
  void moveInHistory(void (Document::*move)()) {
    (document().*move)();
    const double density = document().scene().density;
    const auto holdsIt = [&](const auto& file) { return file.second == density; };
    const bool edited = density != Scene().density && !openedDensities_.contains(density);
    work_.reset();
    if (edited && session().unsaved() && std::ranges::none_of(onDisk_, holdsIt)) work_ = density;
  }
  void undo() { moveInHistory(&Document::undo); }
  void redo() { moveInHistory(&Document::redo); }

  void changeFile() {
    const std::filesystem::path file = anyFile();
    Scene scene = readSceneFile(file).scene;
    onDisk_[file] = scene.density = freshDensity();
    outsideDensities_.insert(scene.density);
    writeSceneFile(file, scene);
  }

  void kill() {
    const Scene before = document().scene();
    const bool unsaved = session().unsaved();
    window_.reset();
    start();
    if (unsaved) REQUIRE(document().scene() == before);
    openedDensities_.insert(document().scene().density);
  }

  void quit() {
    session().askToQuit();
    answer();
    if (!session().mayQuit()) return;
    REQUIRE_FALSE(work_);
    session().autosave();
    window_.reset();
    window_.emplace(home_.path);
    REQUIRE_FALSE(session().abandonedWork());
    window_->open(anyFile());
    openedDensities_.insert(document().scene().density);
  }

  const test::ScratchFolder home_;
  std::mt19937 random_;
  double density_ = 2000;
  std::optional<double> work_;  ///< the density of the last edit, until it is saved or given up
  std::map<std::filesystem::path, double> onDisk_;
  std::set<double> outsideDensities_, openedDensities_;
  std::optional<test::HeadlessWindow> window_;
};

}  // namespace

TEST_CASE("no sequence of edits, openings, undos, saves and kills loses work") {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    RandomUser user(seed);
    for (int step = 0; step < 60; ++step) {
      INFO("seed ", seed, ", step ", step);
      user.act();
    }
  }
}

}  // namespace elastune
