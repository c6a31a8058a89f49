#include "ui/loader.h"

#include <thread>

#include "core/base/error.h"
#include "core/scene/open.h"

namespace elastune {

struct Loader::Job {
  Progress progress;
  OpenedScene result;
  std::string error;
  std::atomic<bool> done = false;
  std::jthread thread;  ///< last, so that it is joined before the rest goes
};

Loader::Loader(std::function<void()> onDone) : onDone_(std::move(onDone)) {}

Loader::~Loader() {
  cancel();
  jobs_.clear();
}

void Loader::openBuiltin(const BuiltinModel& model) {
  start(model.title, [name = model.name](Progress* progress) {
    LoadedScene loaded{builtinScene(name)};
    loaded.model = loadModel(loaded.scene.mesh, progress);
    return loaded;
  });
}

void Loader::openFile(const std::filesystem::path& path) {
  start(path.filename().string(), [path](Progress* progress) { return elastune::openFile(path, progress); });
}

void Loader::start(const std::string& title, std::function<LoadedScene(Progress*)> load) {
  cancel();
  Job* job = jobs_.emplace_back(std::make_unique<Job>()).get();
  job->result.title = title;
  job->thread = std::jthread([this, job, load = std::move(load)] {
    try {
      job->result.loaded = load(&job->progress);
      job->result.drawable = std::make_shared<DrawableModel>(job->result.loaded.model);
    } catch (const std::exception& error) {
      job->error = error.what();
    }
    job->done = true;
    if (onDone_) onDone_();
  });
}

void Loader::cancel() {
  if (!jobs_.empty()) jobs_.back()->progress.cancel();
}

std::optional<std::string> Loader::pending() const {
  if (jobs_.empty() || jobs_.back()->progress.cancelled()) return std::nullopt;
  return jobs_.back()->result.title;
}

double Loader::fraction() const { return jobs_.empty() ? 0 : jobs_.back()->progress.fraction(); }

bool Loader::deliverTo(Document& document) {
  std::erase_if(jobs_, [](const auto& job) { return job->done && job->progress.cancelled(); });
  if (!pending() || !jobs_.back()->done) return false;
  const std::unique_ptr<Job> job = std::move(jobs_.back());
  jobs_.pop_back();
  try {
    if (!job->result.drawable) throw InputError(job->error);
    document.open(std::move(job->result));
  } catch (const InputError& error) {
    document.notice = {error.what(), true};
    return false;
  }
  return true;
}

}  // namespace elastune
