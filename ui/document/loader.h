#pragma once

#include "core/scene/models/builtin_models.h"
#include "ui/document/background_job.h"
#include "ui/document/document.h"

namespace elastune {

/// A file to open.
struct OpenRequest {
  std::filesystem::path path;  ///< a scene, example:NAME or a bare mesh
  std::filesystem::path mesh;  ///< stands in for the scene's mesh file, unless empty
  /// If `path` holds recovered work: the file that it belongs to, or an empty path.
  std::optional<std::filesystem::path> recoveredFor;
  std::string title;                  ///< the file's name if empty
  std::uint64_t recoveredDigest = 0;  ///< of that file when the work began; 0 if unknown
  std::optional<double> unit;         ///< metres per unit of a bare mesh, as the user has said
};

/// Loads scenes on background threads. A new request replaces the one under way.
class Loader {
 public:
  /// `onDone` is called on the loading thread.
  explicit Loader(const std::function<void()>& onDone) : job_(onDone), fitting_(onDone) {}

  void openBuiltin(const BuiltinModel& model);
  void openFile(const std::filesystem::path& path) { open({.path = path}); }
  void open(const OpenRequest& request);
  /// Loads the document's body anew, and carries over the scene as it is by then, as one edit. The
  /// file name stays, and so does the camera unless the bounds change.
  void remodel(const Document& document, const Meshing& meshing);
  void remodel(const Document& document, const MeshSource& source) {
    remodel(document, {source, document.scene().element, document.scene().nodes});
  }
  /// Gives a bare mesh, whose size was guessed, its true one. If nothing has been edited it is opened anew,
  /// so that its stiffness suits that size.
  void resize(const Document& document, double factor);
  void cancel() { job_.cancel(); }

  /// Once a frame: keeps the document's cells those that its scene would have if it were opened, by making
  /// them anew after an edit that they depend on. New cells wait while `busy`.
  void fitCells(Document& document, bool busy);
  bool fittingCells() const { return fitting_.pending(); }

  /// The title of what is being loaded, or nothing.
  std::optional<std::string> pending() const;
  bool remodelling() const;
  double fraction() const { return job_.fraction(); }

  /// The loaded scene that waits for openIn(), or null.
  const OpenedScene* ready() const;
  /// After a scene has failed to open because its mesh is missing, returns that request once, with `mesh` set
  /// to the missing path.
  std::optional<OpenRequest> takeMissingMesh();

  /// Opens the finished scene in `document` and returns true. A failure becomes the document's notice.
  /// Unless `accept`, a scene that has loaded well stays ready(). With `discard`, no tuning is carried over.
  bool openIn(Document& document, bool accept = true, bool discard = false);

 private:
  struct Outcome {
    OpenedScene opened;  ///< without a drawable if the mesh is missing
    std::optional<MissingMesh> missing;
  };

  void start(OpenedScene heading, std::function<LoadedScene(Progress*)> load);

  BackgroundJob<Outcome> job_;
  // Of the latest job.
  std::string title_;
  OpenRequest request_;
  std::optional<Scene> remodelled_;  ///< the scene that a remodelling started from
  std::optional<OpenRequest> missingMesh_;

  BackgroundJob<std::shared_ptr<const DrawableModel>> fitting_;
  std::pair<std::shared_ptr<const Shape>, Meshing> fitted_;  ///< what that was last started for
};

}  // namespace elastune
