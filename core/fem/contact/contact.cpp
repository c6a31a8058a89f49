#include "core/fem/contact/contact.h"

#include <algorithm>

namespace elastune {
namespace {

/// A touch gives by this share of what the material around it does. With less, the forces on nearby points
/// are hard to tell apart.
constexpr double kGive = 0.005;
/// A confined body hardly yields under a large pressure. Its touches give less, so that they hold about this
/// share of its elastic energy. That is the error of its stiffness.
constexpr double kOfEnergy = 0.005, kLeastGive = 1e-3 * kGive;
/// Of the node spacing: the most that a touch sinks in, however the material stiffens.
constexpr double kDeepestGive = 0.01;
/// Between touches, the surface may sink in by this share of strain × node spacing. Where a few touches act
/// decides how the body moves, and more are cheap. Among many, the errors even out.
constexpr double kSagAmongFew = 0.01, kSagAmongMany = 0.05, kManyForSag = 200;
constexpr double kLeastSagStrain = 0.02, kLargestSagStrain = 0.25;
/// A touch without force is kept for this many steps, as it is likely to carry again.
constexpr int kIdleSteps = 2;
/// The deepest are added first, and often lift the others clear. If not, many times as many may follow.
constexpr size_t kFirstTouches = 32, kTouchGrowth = 10;
/// The dense compliance is the quicker for a few touches, and the surer up to many.
constexpr size_t kFewTouches = 200, kFewStaticTouches = 300, kMostDenseTouches = 1200;
/// Of the displacement: the sparse solver does not find more digits quickly.
constexpr double kSparseAccuracy = 3e-6;
/// Of the mean. The sparse solver leaves about this much on an open touch.
constexpr double kSlightForce = 1e-3;
/// Where the dense solver can take over, a fifth of these.
constexpr int kMostSparseIterations = 250;
/// Far from the minimum, forces need be no better than this share of the update, or of the overlap.
constexpr double kOfUpdate = 0.02;
/// A driven obstacle yields this many times as much as the body under it, so that each solve leaves that
/// share of its force unbalanced.
constexpr double kThrustYield = 30;

/// The normal, and two tangents.
Mat3 frameOf(const Vec3& normal) {
  const Vec3 tangent = perpendicularTo(normal);
  return {normal, tangent, cross(normal, tangent)};
}

}  // namespace

void Contact::setSurface(std::shared_ptr<const ContactSurface> surface) {
  if (surface == state_.surface) return;
  state_.surface = std::move(surface);
  state_.touches.clear();
  searches_.clear();
  compliance_.clear();
  sparse_ = {};
}

void Contact::restore(State state) {
  setSurface(state.surface);
  state_ = std::move(state);
}

void Contact::beginStep(const Loads& loads, const Field& displacement, const ElementSums& sums,
                        double modulus, double inertia) {
  if (!loads.surface) {
    *this = {};
    return;
  }
  setSurface(loads.surface);
  if (impulse_.value().empty()) impulse_.reset(Field(displacement.size()));
  modulus_ = modulus;
  inertia_ = inertia;
  startDisplacement_ = displacement;
  const size_t count = loads.obstacles.size();
  startPlaces_.resize(count);
  endPlaces_.resize(count);
  while (searches_.size() < count) searches_.emplace_back(*state_.surface);
  const double slight = kSlightForce * grossForce() / static_cast<double>(state_.touches.size());
  for (Touch& touch : state_.touches) {
    if (state_.touches.size() > kFewTouches && norm(touch.force) < slight) touch.force = {};
    touch.idleSteps = touch.force == Vec3{} ? touch.idleSteps + 1 : 0;
  }
  std::erase_if(state_.touches, [&](const Touch& touch) {
    return touch.idleSteps > kIdleSteps || touch.obstacle >= std::ssize(startPlaces_);
  });
  for (size_t i = 0; i < count; ++i) placeObstacle(i, loads.obstacles[i], displacement, sums.maxStretch);
  state_.obstacles.resize(count);
  for (Touch& touch : state_.touches) {
    touch.startForce = touch.force;
    touch.startOffset = startOffsetOf(touch);
  }
  give_ = suitableGive(sums);
  // The best guess for a driven obstacle's forces is the last ones, in proportion.
  const std::vector<ObstacleState> states = obstacleStates();
  for (Touch& touch : state_.touches) {
    const std::optional<Thrust> thrust = farSideOf(touch, displacement).thrust;
    const double carried = thrust ? dot(states[touch.obstacle].force, thrust->direction()) : 0;
    if (carried > 0) touch.force = std::min(thrust->share * norm(thrust->force) / carried, 2.0) * touch.force;
  }
}

void Contact::placeObstacle(size_t index, const Obstacle& wanted, const Field& displacement, double stretch) {
  Vec3 place = wanted.origin() + wanted.move;
  bool known = index < state_.obstacles.size() &&
               state_.obstacles[index].placedAt({}).shape == wanted.placedAt({}).shape;
  const Vec3 before = known ? state_.obstacles[index].origin() : place;
  if (known && wanted.thrust && wanted.thrust->share > 0)
    place += dot(before - place, wanted.thrust->direction()) * wanted.thrust->direction();
  // A ball that jumps by more than its size is another ball.
  known = known && (wanted.radius() == 0 || norm(place - before) < 2 * wanted.radius());
  const auto isOwn = [&](const Touch& touch) { return touch.obstacle == static_cast<int>(index); };
  if (!known) std::erase_if(state_.touches, isOwn);

  const bool carries = std::ranges::any_of(
      state_.touches, [&](const Touch& touch) { return isOwn(touch) && touch.force != Vec3{}; });
  const bool seeks = wanted.thrust && (!carries || wanted.thrust->share == 0);
  if (seeks) {
    // It has no mass, and goes straight to the surface, by steps that cannot pass through it.
    constexpr int kMostSteps = 40;
    const Vec3 start = place;
    Overlap nearest;
    for (int step = 0; step < kMostSteps; ++step) {
      nearest = searches_[index].nearest(wanted.placedAt(place), displacement, stretch);
      if (!std::isfinite(nearest.gap) ||
          std::abs(nearest.gap) < 1e-3 * state_.surface->spacingOf(nearest.site) ||
          (wanted.thrust->share == 0 && nearest.gap > 0))
        break;
      place += nearest.gap * wanted.thrust->direction();
    }
    if (wanted.thrust->share > 0) std::erase_if(state_.touches, isOwn);
    if (!std::isfinite(nearest.gap) || nearest.gap > state_.surface->spacingOf(nearest.site)) {
      place = start;  // it misses the body
    } else if (wanted.thrust->share > 0) {
      state_.touches.push_back({static_cast<int>(index), nearest.site, nearest.point});
    }
  }
  startPlaces_[index] = known && !seeks ? before : place;
  endPlaces_[index] = place;
  state_.obstacles.resize(std::max(state_.obstacles.size(), index + 1));
  state_.obstacles[index] = wanted.placedAt(place);
}

void Contact::beginStage(const Stage& stage, double timeStep) {
  if (!isActive()) return;
  stage_ = stage;
  gain_ = stage.end * timeStep / stage.span;
  for (size_t i = 0; i < state_.obstacles.size(); ++i) {
    Obstacle& obstacle = state_.obstacles[i];
    if (!obstacle.thrust)
      obstacle = obstacle.placedAt(endPlaces_[i] + (1 - stage.end) * (startPlaces_[i] - endPlaces_[i]));
  }
  // Takes back what the integrator extrapolates from earlier stages.
  impulse_.beginStage(stage);
  load_ = impulse_.value();
  addScaled(load_, -1, impulse_.base());
  scale(load_, 1 / stage.span);
  for (const Touch& touch : state_.touches) addLoad(load_, touch, gain_ * touch.force);
}

void Contact::endStage() {
  if (!isActive()) return;
  reachedImpulse_ = impulse_.base();
  addScaled(reachedImpulse_, stage_.span, load_);
  impulse_.endStage(stage_, reachedImpulse_);
}

void Contact::endStep() {
  if (isActive()) impulse_.endStep(reachedImpulse_);
}

double Contact::landingWork() const {
  double work = 0;
  for (const Touch& touch : state_.touches) {
    const Obstacle obstacle = farSideOf(touch, startDisplacement_);
    const Vec3 start = obstacle.origin() + touch.startOffset;
    work += std::max(obstacle.gapAt(start), 0.0) * std::max(dot(obstacle.normalAt(start), touch.force), 0.0);
  }
  return work;
}

Obstacle Contact::farSideOf(const Touch& touch, const Field& displacement) const {
  if (!touch.facet) return state_.obstacles[touch.obstacle];
  const auto& [point, normal, friction] = *touch.facet;
  return {Plane{state_.surface->positionOf(point, displacement), normal}, {}, friction};
}

Vec3 Contact::motionOf(const Touch& touch, const Field& field) const {
  const Vec3 own = state_.surface->motionOf(touch.point, field);
  return touch.facet ? own - state_.surface->motionOf(touch.facet->point, field) : own;
}

Vec3 Contact::startOffsetOf(const Touch& touch) const {
  return state_.surface->positionOf(touch.point, startDisplacement_) -
         (touch.facet ? farSideOf(touch, startDisplacement_).origin() : startPlaces_[touch.obstacle]);
}

void Contact::addLoad(Field& load, const Touch& touch, const Vec3& force) const {
  const SparseRows& weights = state_.surface->weights();
  weights.spread(touch.point, [&](int node, double weight) { addAt(load, node, weight * force); });
  if (touch.facet)
    weights.spread(touch.facet->point, [&](int node, double weight) { addAt(load, node, -weight * force); });
}

std::vector<ObstacleState> Contact::obstacleStates() const {
  std::vector<ObstacleState> states;
  states.reserve(state_.obstacles.size());
  for (const Obstacle& obstacle : state_.obstacles) states.push_back({obstacle.origin()});
  for (const Touch& touch : state_.touches) {
    if (!touch.facet) states[touch.obstacle].force += touch.force;
  }
  return states;
}

double Contact::grossForce() const {
  double sum = 0;
  for (const Touch& touch : state_.touches) sum += norm(touch.force);
  return sum;
}

std::vector<PointSpring> Contact::holds(const Field& displacement) const {
  std::vector<PointSpring> springs;
  const SparseRows& weights = state_.surface->weights();
  for (const Touch& touch : state_.touches) {
    if (touch.force == Vec3{}) continue;
    const Obstacle obstacle = farSideOf(touch, displacement);
    const Vec3 normal = obstacle.normalAt(state_.surface->positionOf(touch.point, displacement));
    const double along = 1 / (give_ * softnessOf(touch)), across = obstacle.friction > 0 ? along : 0;
    Mat3& stiffness =
        springs.emplace_back(PointSpring{weights.columns(touch.point), weights.weights(touch.point)})
            .stiffness;
    for (int axis = 0; axis < 3; ++axis) {
      stiffness.at(axis) = (along - across) * normal[axis] * normal;
      stiffness.at(axis)[axis] += across;
    }
  }
  return springs;
}

std::vector<std::vector<int>> Contact::touchedNodes() const {
  std::vector<std::vector<int>> nodes(state_.touches.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    const auto [point, other] = state_.touches[i].sides();
    for (const int row : {point, other}) {
      if (row < 0) continue;
      const std::span<const int> own = state_.surface->weights().columns(row);
      nodes[i].insert(nodes[i].end(), own.begin(), own.end());
    }
  }
  return nodes;
}

void Contact::addTouch(int site, const Facet& facet) {
  Touch& touch = state_.touches.emplace_back(Touch{-1, site, state_.surface->middleOf(site), facet});
  touch.startOffset = startOffsetOf(touch);
}

bool Contact::addTouches(const Field& from, const Field& reached, const ElementSums& sums, double tolerance) {
  const double strain = std::clamp(sums.largestStrain(), kLeastSagStrain, kLargestSagStrain);
  std::vector<std::pair<double, Touch>> found, further;  // on sites without a touch, and with one
  for (int o = 0; o < std::ssize(state_.obstacles); ++o) {
    const Obstacle& obstacle = state_.obstacles[o];
    const double own = static_cast<double>(std::ranges::count(state_.touches, o, &Touch::obstacle));
    const double sag = std::clamp(kSagAmongMany * own / kManyForSag, kSagAmongFew, kSagAmongMany);
    const auto sagAt = [&](int site) {
      return std::max(tolerance, sag * strain * state_.surface->spacingOf(site));
    };
    const size_t sites = state_.surface->sites().size();
    std::vector<std::optional<double>> touchedGaps(sites);  // the least
    std::vector<double> below(sites, -tolerance);
    for (const Touch& touch : state_.touches) {
      if (touch.obstacle != o) continue;
      const double gap = std::min(touchedGaps[touch.site].value_or(0),
                                  obstacle.gapAt(state_.surface->positionOf(touch.point, reached)));
      touchedGaps[touch.site] = gap;
      below[touch.site] = gap - sagAt(touch.site);
    }
    for (const auto& [site, point, gap, middleGap] :
         searches_[o].overlaps(obstacle, reached, sums.maxStretch, below)) {
      if (const std::optional<double>& touched = touchedGaps[site]; !touched) {
        // A flat face rests on the middles of its sites, which are evenly spread.
        const bool flat = middleGap < std::max(gap + sagAt(site), gap / 4);
        found.emplace_back(gap, Touch{o, site, flat ? state_.surface->middleOf(site) : point});
      } else {
        // A dip that is slight beside the update may be gone after the next one.
        const double shift =
            norm(state_.surface->motionOf(point, reached) - state_.surface->motionOf(point, from));
        if (gap < *touched - shift) further.emplace_back(gap, Touch{o, site, point});
      }
    }
  }
  if (found.empty()) found = std::move(further);
  const size_t room = std::min(found.size(), std::max(kFirstTouches, kTouchGrowth * state_.touches.size()));
  if (room == 0) return false;
  // Those about as deep as the last that has room are taken evenly.
  std::ranges::stable_sort(found, {}, [](const auto& entry) { return entry.first; });
  const double cut = 0.99 * found[room - 1].first;
  std::erase_if(found, [&](const auto& entry) { return entry.first > cut; });
  for (size_t i = 0; i < room; ++i) {
    Touch& touch = state_.touches.emplace_back(found[i * found.size() / room].second);
    touch.startOffset = startOffsetOf(touch);
  }
  return true;
}

double Contact::softnessOf(const Touch& touch) const {
  const double h = state_.surface->spacingOf(touch.site);
  return std::min(1 / (h * (modulus_ + inertia_ * h * h)), kDeepestGive / kGive * h / norm(touch.startForce));
}

double Contact::lastingDipOf(const Touch& touch, const Obstacle& obstacle, double give) const {
  const double dip = -obstacle.gapAt(obstacle.origin() + touch.startOffset) - give * norm(touch.startForce);
  const double h = state_.surface->spacingOf(touch.site);
  return std::max(dip, 0.0) * (1 - std::sqrt(modulus_ / (modulus_ + inertia_ * h * h)));
}

double Contact::suitableGive(const ElementSums& sums) const {
  constexpr double kLeastEnergy = 1e-5;  // of E × volume; less may be rounding in float
  double held = 0;                       // J, at a give of 1
  for (const Touch& touch : state_.touches) held += softnessOf(touch) * dot(touch.force, touch.force) / 2;
  const double least = modulus_ * sums.volume * std::min(std::pow(sums.largestStrain(), 2), kLeastEnergy);
  const double give = kOfEnergy * std::max(sums.energy, least) / held;
  return held > 0 && give < kGive ? std::max(give, kLeastGive) : kGive;
}

bool Contact::firmUp(const ElementSums& sums) {
  const double give = suitableGive(sums);
  if (give > give_ / 2) return false;
  give_ = give;
  return true;
}

Field Contact::atTouches(const std::vector<Mat3>& frames, const Field& field) const {
  Field values(3 * frames.size());
  for (size_t i = 0; i < frames.size(); ++i)
    addAt(values, i, intoFrame(frames[i], motionOf(state_.touches[i], field)));
  return values;
}

Compliance Contact::complianceOf(const InverseHessian& inverse, const std::vector<Mat3>& frames) const {
  const Preconditioner& preconditioner = *inverse.preconditioner;
  Compliance compliance{.frames = frames};
  for (size_t i = 0; i < frames.size(); ++i) {
    compliance.gives.push_back(give_ * softnessOf(state_.touches[i]));
    for (Vec3& axis : compliance.frames[i])  // into the state of the factorization
      axis =
          std::sqrt(gain_ * inverse.scaling) *
          preconditioner.turnedBack(state_.surface->weights().columns(state_.touches[i].point).front(), axis);
  }
  const auto update = [&](const std::vector<FieldPair>& pairs, double factor) {
    for (const auto& [a, b] : pairs)
      scale(compliance.updates.emplace_back(atTouches(frames, a), atTouches(frames, b)).first, factor);
  };
  update(preconditioner.heldModes(), gain_ * inverse.scaling);
  update(inverse.updates, gain_);
  return compliance;
}

bool Contact::chooseSolver(const std::shared_ptr<const Factorization>& factorization, bool exact,
                           CoulombProblem& problem) {
  const size_t count = state_.touches.size();
  if (count > (inertia_ > 0 ? kFewTouches : exact ? kMostDenseTouches : kFewStaticTouches)) {
    std::vector<SparseCoulomb::Place> places;
    places.reserve(count);
    for (const Touch& touch : state_.touches) places.emplace_back(touch.sides(), touch.obstacle);
    sparse_.prepare(factorization, state_.surface->weights(), places);
    if (count > kMostDenseTouches || !sparse_.hasFailed()) return false;
  }
  std::vector<Sides> points;
  points.reserve(count);
  for (const Touch& touch : state_.touches) points.push_back(touch.sides());
  problem.compliance.base = &compliance_.among(factorization, state_.surface->weights(), points);
  return true;
}

Contact::Response Contact::respond(const InverseHessian& inverse, const Field& displacement,
                                   const Field& update, double tolerance) {
  std::vector<Touch>& touches = state_.touches;
  const size_t count = touches.size();
  CoulombProblem problem{.motion = Field(3 * count), .forces = Field(3 * count)};
  const bool exact = inertia_ == 0 && tolerance < kSparseAccuracy * maxAbs(displacement);
  std::vector<Mat3> frames;
  bool apart = true;
  for (size_t i = 0; i < count; ++i) {
    const Touch& touch = touches[i];
    const Obstacle obstacle = farSideOf(touch, displacement);
    const Vec3 position = state_.surface->positionOf(touch.point, displacement);
    // A guess may lie deep in a ball, where the normal says little.
    const bool deep = obstacle.gapAt(position) < -obstacle.radius() / 2;
    const Mat3& frame = frames.emplace_back(
        frameOf(obstacle.normalAt(deep ? obstacle.origin() + touch.startOffset : position)));
    const Vec3 shift = motionOf(touch, update), offset = position + shift - obstacle.origin();
    const double give = give_ * softnessOf(touch);
    // Friction is a spring that keeps its tension from step to step, so that nothing creeps.
    Vec3 motion = intoFrame(frame, offset - touch.startOffset + give * (touch.force - touch.startForce));
    motion.x =
        dot(frame[0], offset + give * touch.force) - obstacle.radius() + lastingDipOf(touch, obstacle, give);
    addAt(problem.motion, i, motion);
    tolerance = std::max(tolerance, kOfUpdate * std::max(norm(shift), -motion.x));
    addAt(problem.forces, i, intoFrame(frame, touch.force));
    problem.friction.push_back(obstacle.friction);
    problem.softness.push_back(softnessOf(touch));
    apart = apart && touch.force == Vec3{} && motion.x >= 0 && !obstacle.thrust;
  }
  if (apart) return {};

  problem.compliance = complianceOf(inverse, frames);
  const bool dense = chooseSolver(inverse.preconditioner->factorization(), exact, problem);

  // A driven obstacle travels by yield × the force that it has to spare.
  struct Drive {
    int obstacle;
    Field along;
    double yield = 0;
    double spacing = 0;
  };
  std::vector<Drive> drives;
  for (int o = 0; o < std::ssize(state_.obstacles); ++o) {
    const std::optional<Thrust>& thrust = state_.obstacles[o].thrust;
    if (!thrust) continue;
    Drive drive{o, Field(3 * count)};
    Field carrying(3 * count);
    for (size_t i = 0; i < count; ++i) {
      if (touches[i].obstacle != o) continue;
      addAt(drive.along, i, intoFrame(frames[i], thrust->direction()));
      if (touches[i].force != Vec3{} || drive.spacing == 0) carrying[3 * i] = 1;
      drive.spacing = std::max(drive.spacing, state_.surface->spacingOf(touches[i].site));
    }
    if (drive.spacing == 0) continue;
    scale(carrying, 1 / dot(carrying, carrying));
    drive.yield = kThrustYield * (problem.compliance.under(carrying) +
                                  (dense ? 0 : sparse_.under(problem.compliance, carrying)));
    drives.push_back(std::move(drive));
  }
  const auto travelOf = [&](const Drive& drive) {
    const Thrust& thrust = *state_.obstacles[drive.obstacle].thrust;
    return drive.yield * (thrust.share * norm(thrust.force) - dot(drive.along, problem.forces));
  };
  for (const Drive& drive : drives) {
    addScaled(problem.motion, -travelOf(drive), drive.along);
    scale(problem.compliance.updates.emplace_back(drive.along, drive.along).first, drive.yield / 2);
  }

  const Field before = problem.forces;
  Response response;
  if (dense) {
    response.error = solveCoulomb(problem, tolerance);
  } else {
    auto [error, motion] = sparse_.solve(
        problem, tolerance, count > kMostDenseTouches ? kMostSparseIterations : kMostSparseIterations / 5);
    response = {{}, std::move(motion), error};
  }
  for (const Drive& drive : drives) {
    Obstacle& obstacle = state_.obstacles[drive.obstacle];
    if (!(dot(drive.along, problem.forces) > 0)) continue;  // it has slipped off the body
    const double longest = obstacle.radius() > 0 ? obstacle.radius() / 2 : 4 * drive.spacing;
    obstacle = obstacle.placedAt(obstacle.origin() + std::clamp(travelOf(drive), -longest, longest) *
                                                         obstacle.thrust->direction());
    response.error = std::max(response.error, std::abs(travelOf(drive)) / kThrustYield);
  }
  if (problem.forces == before) return response;
  response.change.resize(displacement.size());
  for (size_t i = 0; i < count; ++i) {
    const Vec3 force = outOfFrame(frames[i], vectorAt(problem.forces, i));
    addLoad(response.change, touches[i], gain_ * (force - touches[i].force));
    touches[i].force = force;
  }
  addScaled(load_, 1, response.change);
  if (response.motion.empty()) {
    response.motion = response.change;
    inverse.preconditioner->apply(response.motion);
  } else {
    scale(response.motion, std::sqrt(gain_ / inverse.scaling));
    inverse.preconditioner->finish(response.motion);
  }
  return response;
}

}  // namespace elastune
