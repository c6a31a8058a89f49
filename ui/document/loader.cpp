#include "ui/document/loader.h"

#include <utility>

#include "core/base/text.h"
#include "core/scene/edit/remodel.h"
#include "core/scene/models/examples.h"
#include "core/scene/models/shapes.h"

namespace elastune {

void Loader::openBuiltin(const BuiltinModel& model) {
  start({.title = model.title, .mode = OpenMode::Builtin}, [name = model.name](Progress* progress) {
    LoadedScene loaded{builtinScene(name)};
    loaded.model = loadModel(loaded.scene, progress);
    return loaded;
  });
}

void Loader::open(const OpenRequest& request) {
  std::error_code ignored;
  const std::filesystem::path file = request.recoveredFor.value_or(request.path);
  OpenedScene result{.title = request.title.empty() ? request.path.filename().string() : request.title,
                     .mode = namesScene(request.path) ? OpenMode::Scene : OpenMode::BareMesh,
                     .file = exampleNameIn(file) ? "" : std::filesystem::absolute(file, ignored),
                     .unsaved = request.recoveredFor || !request.mesh.empty()};
  const auto load = [request](Progress* progress) {
    LoadedScene loaded = namesScene(request.path)
                             ? elastune::openFile(request.path, progress, request.mesh)
                             : sceneForMeshFile(request.path, progress, Priority::RealTime, request.unit);
    if (request.recoveredFor) loaded.digest = request.recoveredDigest;
    return loaded;
  };
  start(std::move(result), load);
  request_ = request;
}

void Loader::remodel(const Document& document, const Meshing& meshing) {
  start({.title = document.title(), .mode = OpenMode::Remodel},
        [scene = document.scene(), shape = document.drawable()->model->shape, meshing](Progress* progress) {
          return elastune::remodel(scene, shape, meshing.source, meshing.nodes, progress);
        });
  remodelled_ = document.scene();
}

void Loader::resize(const Document& document, double factor) {
  const MeshSource source = withSizeTimes(document.scene().mesh, factor);
  const auto* file = std::get_if<FileMesh>(&source);
  if (file == nullptr || document.modified() || !document.file().empty()) return remodel(document, source);
  open({.path = file->path, .unit = file->scale});
}

void Loader::start(OpenedScene heading, std::function<LoadedScene(Progress*)> load) {
  title_ = heading.title;
  remodelled_.reset();
  job_.start([heading = std::move(heading), load = std::move(load)](Progress* progress) {
    Outcome outcome{heading};
    try {
      outcome.opened.loaded = load(progress);
      outcome.opened.drawable = std::make_shared<DrawableModel>(outcome.opened.loaded.model);
    } catch (const MissingMesh& error) {
      outcome.missing = error;
    }
    return outcome;
  });
}

std::optional<std::string> Loader::pending() const {
  return job_.pending() ? std::optional(title_) : std::nullopt;
}

bool Loader::remodelling() const { return job_.pending() && remodelled_; }

const OpenedScene* Loader::ready() const {
  const auto* finished = job_.finished();
  return finished != nullptr && finished->result && !finished->result->missing ? &finished->result->opened
                                                                               : nullptr;
}

std::optional<OpenRequest> Loader::takeMissingMesh() { return std::exchange(missingMesh_, std::nullopt); }

bool Loader::openIn(Document& document, bool accept, bool discard) {
  if (job_.finished() == nullptr || (!accept && ready() != nullptr)) return false;
  auto [outcome, failure] = *job_.take();
  try {
    if (!outcome) throw InputError(failure);
    if (outcome->missing) {
      missingMesh_ = request_;
      missingMesh_->mesh = outcome->missing->mesh;
      throw InputError(outcome->missing->what());
    }
    OpenedScene& opened = outcome->opened;
    opened.keepsTuning = !discard;
    if (remodelled_ && *remodelled_ != document.scene()) {
      const Scene meshed = opened.loaded.scene;
      opened.meshing = meshingOf(meshed);
      opened.loaded.notes = opened.loaded.model->notes;
      opened.loaded.scene = carryOver(document.scene(), *document.drawable()->model->shape, meshed.mesh,
                                      *opened.loaded.model->shape, opened.loaded.notes);
      opened.loaded.scene.nodes = meshed.nodes;
    }
    document.open(std::move(opened));
  } catch (const InputError& error) {
    document.notice = {messageOf(error), true};
    return false;
  }
  return true;
}

void Loader::fitCells(Document& document, bool busy) {
  constexpr std::chrono::milliseconds kDelay{250};  // so that a moving slider starts nothing
  if (!document.drawable()) return;
  std::pair wanted{document.drawable()->model->shape, meshingOf(document.scene())};
  if (wanted.second == document.meshing()) {
    fitting_.cancel();
    fitted_ = {};
  } else if (wanted != fitted_) {
    fitted_ = std::move(wanted);
    fitting_.start(
        [fit = fitted_, grid = document.drawable()->grid](Progress* progress) {
          return std::make_shared<const DrawableModel>(makeModel(fit.first, fit.second, progress), grid);
        },
        kDelay);
  }
  const auto finished = busy ? std::nullopt : fitting_.take();
  if (!finished) return;
  if (!finished->result) {
    document.notice = {"The cells could not be fitted to this edit: " + finished->error, true};
    return;
  }
  const Model &before = *document.drawable()->model, &after = *(*finished->result)->model;
  if (after.notes != before.notes && !after.notes.empty()) document.notice = {join(after.notes, "\n")};
  // The bodies keep their motion if the cells have come out the same.
  const bool same = after.nodes() == before.nodes() &&
                    std::ranges::equal(after.cells(), before.cells(), {}, &Cell::nodes, &Cell::nodes);
  document.replaceCells(same ? document.drawable() : *finished->result, std::exchange(fitted_, {}).second);
}

}  // namespace elastune
