#include "core/sim/live/simulation.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "core/base/error.h"
#include "core/sim/live/ensemble.h"
#include "core/sim/live/pacer.h"

namespace elastune {

/// Takes the latest inputs between steps, keeps the steps to real time, and publishes snapshots.
class Simulation::Worker {
 public:
  struct Inputs {
    std::optional<Scene> scene;  ///< if it has changed
    std::shared_ptr<const Model> model;
    std::optional<Drag> drag;
    bool paused = false;
    double speed = 1;
    int singleSteps = 0;
    bool reset = false;
    bool quit = false;
  };

  explicit Worker(std::function<void()> onSnapshot)
      : onSnapshot_(std::move(onSnapshot)), thread_([this] { run(); }) {}
  ~Worker() {
    edit([](Inputs& inputs) { inputs.quit = true; });
    thread_.join();
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Setting an input to the value that it has wakes nobody, so the window may do so every frame.
  template <class Value>
  void set(Value Inputs::*input, const Value& value) {
    std::unique_lock lock(mutex_);
    const bool same = inputs_.*input == value;
    lock.unlock();
    if (!same) edit([&](Inputs& inputs) { inputs.*input = value; });
  }

  template <class Edit>
  void edit(const Edit& change) {
    {
      const std::scoped_lock lock(mutex_);
      change(inputs_);
      inputsChanged_ = true;
    }
    wake_.notify_one();
  }

  std::shared_ptr<const Snapshot> snapshot() const {
    const std::scoped_lock lock(mutex_);
    return snapshot_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  static constexpr double kLongestWait = 86400;  // s; a far longer one would overflow the clock

  /// Sleeps until the next step is due, or until an input changes. A new drag alone waits for that step.
  Inputs nextInputs() {
    std::unique_lock lock(mutex_);
    if (running_) {
      wake_.wait_until(lock, due_,
                       [this] { return inputs_.quit || inputs_.scene || inputs_.reset || inputs_.paused; });
    } else {
      wake_.wait(lock, [this] { return inputsChanged_ || inputs_.singleSteps > 0; });
      due_ = lastStep_ = Clock::now();
    }
    std::optional<Scene> scene = std::exchange(inputs_.scene, std::nullopt);
    Inputs inputs = inputs_;  // without the scene, copying allocates nothing
    inputs.scene = std::move(scene);
    inputsChanged_ = inputs_.reset = false;
    inputs_.singleSteps = std::max(inputs_.singleSteps - 1, 0);
    return inputs;
  }

  void takeScene(const Scene& scene, const std::shared_ptr<const Model>& model) {
    const bool repinned = !ensemble_ || holdingPins(scene) != holdingPins(ensemble_->scene());
    if (!ensemble_ || model != model_ || scene.timeStep != ensemble_->scene().timeStep) due_ = Clock::now();
    if (ensemble_ && model == model_ && scene.materials.size() == ensemble_->bodies().size()) {
      if (scene != ensemble_->scene()) ensemble_->setScene(scene);
      if (ensemble_->time() == 0) pacer_.restart();
    } else {
      ensemble_ = std::make_unique<Ensemble>(scene, model);
      model_ = model;
      preparing_ = true;
      pacer_.restart();
    }
    if (repinned || preparing_)
      pinned_ = std::make_shared<const PinMarks>(markPins(*model, holdingPins(scene)));
  }

  /// One picture, or with `whole`, the rest of the time step.
  void step(bool whole) {
    if (preparing_) publish();
    const Clock::time_point start = Clock::now();
    const double timeStep = ensemble_->scene().timeStep, share = pacer_.share(), before = ensemble_->time();
    whole ? ensemble_->step(pacer_.restOfStep() * timeStep)
          : ensemble_->step(pacer_.nextShare() * timeStep, pacer_.mostIterations());
    const double simulated = ensemble_->time() - before;
    const Clock::time_point now = Clock::now();
    // A short delay is made up for. Beyond it, simulated time falls behind.
    due_ = std::max(due_ + std::chrono::duration_cast<Clock::duration>(
                               Seconds(std::min(simulated / share, kLongestWait))),
                    now - std::chrono::milliseconds(50));
    double elapsed = Seconds(now - std::exchange(lastStep_, now)).count();
    if (std::exchange(preparing_, false)) {
      elapsed = simulated / share;  // the first step's time went into factoring
      due_ = now;
    }
    pacer_.record({timeStep, simulated, Seconds(now - start).count(), elapsed, ensemble_->longestPart()});
  }

  void publish() {
    auto snapshot = std::make_shared<Snapshot>();
    snapshot->serial = ++serial_;
    snapshot->model = model_;
    snapshot->pinned = pinned_;
    snapshot->error = sceneError_;
    snapshot->bodies = ensemble_->bodies();
    snapshot->time = ensemble_->time();
    snapshot->aimedSpeed = pacer_.share();
    snapshot->speed = running_ ? pacer_.speed() : pacer_.share();
    snapshot->midStep = pacer_.midStep();
    snapshot->tooQuick = pacer_.slowsForTheEye();
    snapshot->preparing = preparing_ && running_;
    snapshot->asleep = ensemble_->settled();
    show(std::move(snapshot));
  }

  void show(std::shared_ptr<const Snapshot> snapshot) {
    {
      const std::scoped_lock lock(mutex_);
      snapshot_ = std::move(snapshot);
    }
    if (onSnapshot_) onSnapshot_();
  }

  /// Shows the model at rest beside the message.
  void showFailure(const std::shared_ptr<const Model>& model, const std::exception& error) try {
    auto snapshot = std::make_shared<Snapshot>(
        Snapshot{++serial_, model, std::make_shared<const PinMarks>(markPins(*model, {}))});
    snapshot->bodies.assign(scene_->materials.size(), {std::vector<Vec3>(model->nodes().size())});
    snapshot->asleep = true;
    snapshot->error = messageOf(error);
    show(std::move(snapshot));
  } catch (const std::bad_alloc&) {  // the last snapshot stays, and the document can still be saved
  }

  void serve(Inputs& inputs) {
    // After a failure there is no ensemble, and a reset tries again.
    const bool rebuild = inputs.scene || (inputs.reset && scene_ && !ensemble_);
    if (inputs.scene) scene_ = std::move(inputs.scene);
    try {
      if (rebuild) takeScene(*scene_, inputs.model);
      if (rebuild) sceneError_.clear();
    } catch (const InputError& error) {
      if (!ensemble_ || inputs.model != model_) throw;
      sceneError_ = error.what();
    }
    running_ = false;
    if (!ensemble_) return;
    if (inputs.reset) {
      ensemble_->reset();
      pacer_.restart();
      due_ = Clock::now();
    }
    ensemble_->setDrag(inputs.drag);
    pacer_.setSpeed(inputs.speed);
    const auto shouldRun = [&] { return !inputs.paused && !ensemble_->settled(); };
    running_ = shouldRun();
    if ((running_ && !inputs.reset && Clock::now() >= due_) || inputs.singleSteps > 0)
      step(inputs.singleSteps > 0);
    running_ = shouldRun();
    publish();
  }

  void run() {
    for (Inputs inputs = nextInputs(); !inputs.quit; inputs = nextInputs()) {
      try {
        serve(inputs);
      } catch (const std::exception& error) {
        // The ensemble may be half updated. Dropping it also frees the memory that the message needs.
        ensemble_.reset();
        running_ = false;
        showFailure(inputs.model, error);
      }
    }
  }

  mutable std::mutex mutex_;  // guards the next three
  Inputs inputs_;
  bool inputsChanged_ = false;
  std::shared_ptr<const Snapshot> snapshot_;
  std::condition_variable wake_;

  std::function<void()> onSnapshot_;
  std::unique_ptr<Ensemble> ensemble_;
  std::shared_ptr<const Model> model_;
  std::shared_ptr<const PinMarks> pinned_;
  std::optional<Scene> scene_;  ///< the latest one given
  std::string sceneError_;
  std::uint64_t serial_ = 0;
  bool running_ = false;
  bool preparing_ = false;
  Pacer pacer_;
  Clock::time_point due_;
  Clock::time_point lastStep_;
  std::thread thread_;
};

Simulation::Simulation(std::function<void()> onSnapshot)
    : worker_(std::make_unique<Worker>(std::move(onSnapshot))) {}

Simulation::~Simulation() = default;

void Simulation::setScene(const Scene& scene, std::shared_ptr<const Model> model) {
  worker_->edit([&](Worker::Inputs& inputs) {
    inputs.scene = scene;
    inputs.model = std::move(model);
  });
}

void Simulation::setDrag(const std::optional<Drag>& drag) { worker_->set(&Worker::Inputs::drag, drag); }

void Simulation::leaveDrag(const Scene& scene) {
  worker_->edit([&](Worker::Inputs& inputs) {
    inputs.scene = scene;
    inputs.drag.reset();
  });
}

void Simulation::setPaused(bool paused) { worker_->set(&Worker::Inputs::paused, paused); }

void Simulation::setSpeed(double speed) { worker_->set(&Worker::Inputs::speed, speed); }

void Simulation::stepOnce() {
  worker_->edit([](Worker::Inputs& inputs) { ++inputs.singleSteps; });
}

void Simulation::reset() {
  worker_->edit([](Worker::Inputs& inputs) { inputs.reset = true; });
}

std::shared_ptr<const Snapshot> Simulation::snapshot() const { return worker_->snapshot(); }

}  // namespace elastune
