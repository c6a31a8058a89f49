#include "core/sim/live/ensemble.h"

#include <utility>

namespace elastune {
namespace {

/// Steps by which each of the two smoothing stages trails the cursor. Fewer let a jerk of the mouse shake the
/// body.
constexpr double kCursorLag = 2;

constexpr ProblemOptions kLive{.live = true};

bool addsPin(const std::vector<Pin>& before, const std::vector<Pin>& after) {
  return std::ranges::any_of(after, [&](const Pin& pin) {
    return std::ranges::none_of(before, [&](const Pin& old) {
      return old.select == pin.select && old.axes == pin.axes && old.except.size() <= pin.except.size();
    });
  });
}

/// Whether an obstacle or a twist appears, which the present shape may be far from fitting.
bool addsTool(const Scene& before, const Scene& after) {
  if (after.floor && (!before.floor || before.floor->height != after.floor->height)) return true;
  return std::ranges::any_of(after.loads, [&](const Load& load) {
    return (load.as<Obstacle>() != nullptr || load.as<Twist>() != nullptr) &&
           std::ranges::count(before.loads, load) == 0;
  });
}

std::vector<Material> materialsOf(const Scene& scene) {
  if (scene.materials.empty()) throw InputError("the scene has no material");
  std::vector<Material> materials;
  for (const MaterialSpec& spec : scene.materials) requireStable(materials.emplace_back(spec));
  return materials;
}

/// m, or rad: the farthest that the tool may go in one step.
double longestStep(const Drag& drag) {
  constexpr double kLongestTwist = 20 * kDegree;
  constexpr double kOfRadius = 0.4;  // a faster ball could pass through the surface
  if (drag.tool == Tool::Poke) return kOfRadius * drag.obstacle.radius();
  return drag.tool == Tool::Twist ? kLongestTwist : Box::kFar;
}

}  // namespace

Ensemble::Ensemble(const Scene& scene, std::shared_ptr<const Model> model)
    : model_(std::move(model)),
      materials_(materialsOf(scene)),
      ahead_(materials_.size()),
      targets_(materials_.size()),
      lastTargets_(materials_.size()) {
  problem_ = std::make_shared<const Problem>(scene, model_, kLive);
  const int count = static_cast<int>(materials_.size());
  for (const Material& material : materials_)
    shown_.push_back(
        bodies_.emplace_back(LiveBody::Input{problem_, material}, std::max(threadLimit() / count, 1))
            .state());
  while (std::ssize(partners_) + 1 < std::min(count, threadLimit())) partners_.emplace_back();
}

void Ensemble::setScene(const Scene& scene) {
  std::vector<Material> materials =
      scene.materials == problem_->scene().materials ? materials_ : materialsOf(scene);
  const auto before =
      std::exchange(problem_, std::make_shared<const Problem>(scene, model_, kLive, problem_.get()));
  materials_ = std::move(materials);
  if (drag_ && problem_->loads().solver.supports != before->loads().solver.supports) resolveDrag();
  for (LiveBody& body : bodies_) body.wake();
  // A new pin would snap its material back to rest within one step, and the cells would keep that shock.
  const bool restarts = addsPin(holdingPins(before->scene()), holdingPins(scene)) ||
                        (!drag_ && addsTool(before->scene(), scene));
  const bool drops = scene.drop != before->scene().drop;
  if (!restarts && !drops) return;
  const double time = drops ? 0 : time_;
  reset();
  time_ = time;
}

void Ensemble::resolveDrag() {
  dragLoad_ = problem_->resolve(dragLoad(*drag_, Control::Displacement, {}));
  if (drag_->pushes()) {
    dragLoad_->axis = drag_->axis;
  } else if (!dragLoad_->weights) {
    dragLoad_.reset();
  }
}

void Ensemble::setDrag(const std::optional<Drag>& drag) {
  if (drag == drag_) return;
  const bool grabs = drag && (!drag_ || drag->grip != drag_->grip || drag->body != drag_->body ||
                              drag->tool != drag_->tool || drag->obstacle != drag_->obstacle);
  if (grabs) cursor_ = CursorPath();
  if (drag) cursor_.moveTo(drag->offset, time_, scene().timeStep);
  drag_ = drag;
  for (LiveBody& body : bodies_) body.wake();
  if (!drag) dragLoad_.reset();
  if (!grabs) return;
  resolveDrag();
  for (size_t b = 0; dragLoad_ && b < bodies_.size(); ++b) {
    const Field& displacement = bodies_[b].displacement();
    if (const auto& gauge = dragLoad_->gauge) {
      // A grip that lies tipped already is left so.
      dragLoad_->leastWidth = std::min(dragLoad_->leastWidth, 0.9 * gauge->widthOf(displacement));
      targets_[b].fill(gauge->angleOf(displacement, 0) * drag->axis);
    } else {
      targets_[b].fill(drag->pushes() ? Vec3{} : dragLoad_->weights->mean(displacement));
    }
  }
  dragStart_ = targets_.at(drag->body)[0];
}

void Ensemble::reset() {
  behind_.clear();
  time_ = 0;
  cursor_.arrive();
  for (size_t b = 0; b < bodies_.size(); ++b) {
    bodies_[b].reset({problem_, materials_[b]});
    shown_[b] = bodies_[b].state();
    targets_[b] = {};
    ahead_[b] = 0;
  }
}

bool Ensemble::settled() const {
  return std::ranges::any_of(bodies_, &LiveBody::lost) || std::ranges::all_of(bodies_, &LiveBody::settled);
}

double Ensemble::longestPart() const {
  double longest = Box::kFar;
  for (const LiveBody& body : bodies_) longest = std::min(longest, body.longestPart());
  return longest;
}

LiveBody::Input Ensemble::inputFor(size_t body, double duration, int mostIterations) {
  LiveBody::Input input{problem_, materials_[body], dragLoad_, false, duration, mostIterations};
  lastTargets_[body] = targets_[body];
  if (!dragLoad_) return input;
  auto& [first, second] = targets_[body];
  // In simulated time, so that slow motion does not make the tool faster.
  const double steps = duration / scene().timeStep, blend = 1 - std::exp(-steps / kCursorLag);
  const Vec3 shift = blend * (dragStart_ + cursor_.at(time_ + ahead_[body] + duration) - first);
  first += std::min(1.0, steps * longestStep(*drag_) / norm(shift)) * shift;
  second += blend * (first - second);
  input.drag->load = dragLoad(*drag_, Control::Displacement, second);
  return input;
}

LiveBody::Input Ensemble::following(size_t body, LiveBody::Input led) const {
  // Past its peak torque a grip would whirl on for ever, so it is stopped a full turn ahead of the leader's.
  constexpr double kLongestLead = 360 * kDegree;
  const LoadState& leader = *bodies_[leader_].state().drag;
  const std::optional<LoadState>& own = bodies_[body].state().drag;
  const Vec3 ahead = own ? own->displacement - leader.displacement : Vec3{};
  led.material = materials_[body];
  led.overloaded = drag_->tool == Tool::Twist && norm(ahead) > kLongestLead;
  led.drag->load = led.overloaded ? dragLoad(*drag_, Control::Displacement,
                                             leader.displacement + 1.1 * kLongestLead * normalized(ahead))
                                  : dragLoad(*drag_, Control::Force, leader.force);
  if (!led.overloaded) led.drag->replayed = leader.record;
  return led;
}

void Ensemble::lead(double duration, int mostIterations) {
  Inputs inputs = std::exchange(behind_, Inputs(bodies_.size()));
  inputs.resize(bodies_.size());
  inputs[leader_] = inputFor(leader_, duration, mostIterations);
  ahead_[leader_] = 0;
  stepBodies(inputs);
  ledDuration_ = inputs[leader_]->duration = ahead_[leader_];
  inputs[leader_]->mostIterations = Stepping().mostIterations;
  for (size_t b = 0; b < bodies_.size(); ++b) {
    if (b != leader_) behind_[b] = following(b, *inputs[leader_]);
  }
}

void Ensemble::stepBodies(const Inputs& inputs, size_t worker) {
  const auto stepOwn = [&] {
    for (size_t b = worker; b < bodies_.size(); b += partners_.size() + 1) {
      if (!inputs[b]) continue;
      const double taken = bodies_[b].step(*inputs[b]), share = taken / inputs[b]->duration;
      ahead_[b] += taken;
      // The tool has got no farther than the body has in time.
      for (int k = 0; k < 2 && share < 1; ++k)
        targets_[b][k] += (share - 1) * (targets_[b][k] - lastTargets_[b][k]);
    }
  };
  if (worker == partners_.size()) return stepOwn();
  partners_[worker].runBeside([&] { stepBodies(inputs, worker + 1); }, stepOwn);
}

void Ensemble::step(double duration, int mostIterations) {
  const bool leads = dragLoad_ && drag_->control == Control::Force;
  const bool staggered = leads || !behind_.empty();
  if (!staggered) {
    constexpr double kSliver = 1e-6;  // of the step
    Inputs inputs(bodies_.size());
    for (size_t b = 0; b < bodies_.size(); ++b) {
      if (ahead_[b] < (1 - kSliver) * duration) inputs[b] = inputFor(b, duration - ahead_[b], mostIterations);
    }
    stepBodies(inputs);
    duration = std::ranges::min(ahead_);
    for (double& lead : ahead_) lead = lead - duration < kSliver * duration ? 0 : lead - duration;
  } else {
    if (behind_.empty()) {
      leader_ = drag_->body;
      lead(duration, mostIterations);
    }
    shown_[leader_] = bodies_[leader_].state();
    const bool goesOn = leads && std::cmp_equal(drag_->body, leader_);
    const double led = ledDuration_;
    goesOn ? lead(duration, mostIterations) : stepBodies(std::exchange(behind_, {}));
    std::ranges::fill(ahead_, 0);
    duration = led;
  }
  for (size_t b = 0; b < bodies_.size(); ++b) {
    if (!staggered || b != leader_) shown_[b] = bodies_[b].state();
  }
  time_ += duration;
}

}  // namespace elastune
