#include "core/material/custom_energy.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/custom_formula.h"
#include "core/material/symbolic/formula.h"

namespace elastune {
namespace {

using Point = std::array<double, 3>;

constexpr Point kRest{1, 1, 1};
constexpr Point kNearRest{1.08, 0.97, 0.91};

Expr parseEnergy(Graph& graph, const std::string& formula,
                 std::function<Expr(const std::string&)> parameter) {
  const Triple s = graph.variables();
  try {
    return parseFormula(graph, formula,
                        {{{"s1", s[0]},
                          {"s2", s[1]},
                          {"s3", s[2]},
                          {"I1", invariantI1(s)},
                          {"I2", invariantI2(s)},
                          {"I3", square(invariantJ(s))},
                          {"J", invariantJ(s)}},
                         s,
                         std::move(parameter)});
  } catch (const InputError& error) {
    throw InputError(std::string("shape.energy: ") + error.what());
  }
}

/// Whether `e` is the same at both points. Also true if it is undefined at both.
bool agrees(Expr e, const Point& a, const Point& b) {
  const double first = e.graph->evaluate(e, a);
  const double second = e.graph->evaluate(e, b);
  const double rest = e.graph->evaluate(e, kRest);
  if (!std::isfinite(first) && !std::isfinite(second)) return true;
  return std::abs(first - second) <= 1e-9 * std::abs(first - rest) + 1e-13 * std::abs(rest);
}

bool isSymmetric(Expr e) {
  return std::ranges::all_of(std::array{kNearRest, Point{1.9, 0.8, 0.55}}, [&](const Point& p) {
    return agrees(e, p, {p[1], p[0], p[2]}) && agrees(e, p, {p[0], p[2], p[1]});
  });
}

/// The terms of a sum, each with its constant factor.
void splitTerms(Expr e, double factor, std::vector<std::pair<double, Expr>>& terms) {
  constexpr size_t kMostTerms = 300;
  const Graph::Node n = e.graph->node(e.id);
  if (n.op == Graph::Op::Mul && e.graph->isConstant(n.a)) {
    splitTerms({e.graph, n.b}, factor * e.graph->node(n.a).value, terms);
  } else if (n.op == Graph::Op::Add && terms.size() < kMostTerms) {
    splitTerms({e.graph, n.a}, factor, terms);
    splitTerms({e.graph, n.b}, factor, terms);
  } else if (n.op != Graph::Op::Constant) {
    terms.emplace_back(factor, e);
  }
}

/// A formula as others + modulus × V.
struct Separated {
  Expr others;
  VolumePart volume;
  double modulus = 0;
};

/// Finds the strongest volume term: either all the terms in J alone, or one square of a symmetric strain.
std::optional<Separated> separateVolume(Expr energy) {
  Graph& graph = *energy.graph;
  std::vector<std::pair<double, Expr>> terms;
  splitTerms(energy, 1, terms);
  const auto sumOf = [&](const auto& wanted) {
    Expr total = graph.constant(0);
    for (const auto& [factor, term] : terms) {
      if (wanted(term)) total = total + factor * term;
    }
    return total;
  };
  std::optional<Separated> best;
  const auto ofJ = [](Expr term) {
    return agrees(term, kNearRest, {kNearRest[0] * kNearRest[1] * kNearRest[2], 1, 1});
  };
  const Expr h = sumOf(ofJ);
  if (const double modulus = measureAtRest(h).lame.lambda;
      modulus > 1e-9 * std::abs(measureAtRest(h).stress)) {
    const VolumePart part =
        volumePartOfJ(graph.substitute(h, {graph.variable(0), graph.constant(1), graph.constant(1)}));
    best = Separated{sumOf(std::not_fn(ofJ)) + part.restStress * part.strain, part, modulus};
  }
  for (const auto& candidate : terms) {
    const Graph::Node n = graph.node(candidate.second.id);
    const Expr strain{&graph, n.a};
    if (n.op != Graph::Op::Pow || n.value != 2 || !isSymmetric(strain)) continue;
    const RestState rest = measureAtRest(strain);
    const auto isCandidate = [&](Expr term) { return term.id == candidate.second.id; };
    const double modulus = measureAtRest(sumOf(isCandidate)).lame.lambda;
    if (std::abs(rest.energy) < 1e-12 && modulus > (best ? best->modulus : 0)) {
      best = Separated{
          sumOf(std::not_fn(isCandidate)), {strain / rest.stress, square(graph.variable(0)) / 2}, modulus};
    }
  }
  return best;
}

void checkParameters(const CustomEnergy& custom, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (!custom.parameters.contains(name)) {
      throw InputError("shape.parameters: '" + name +
                       "' has no value. The formula's own names are s1, s2, s3, I1, I2, I3 and J");
    }
    if (!std::isfinite(custom.parameters.at(name)))
      throw InputError("shape.parameters." + name + " must be finite");
  }
  if (!custom.solve.empty() && (custom.solve.size() != 2 || custom.solve[0] == custom.solve[1])) {
    throw InputError("shape.solve must name two different parameters");
  }
  for (const std::string& name : custom.solve) {
    if (std::ranges::count(names, name) == 0) {
      throw InputError("shape.solve: the formula has no parameter '" + name + "'." + didYouMean(name, names));
    }
  }
}

RestState checkedRestState(Expr energy) {
  const RestState rest = measureAtRest(energy);
  if (!std::isfinite(rest.energy + rest.stress + rest.lame.lambda + rest.lame.mu)) {
    throw InputError("shape.energy: the formula is not finite and smooth at rest, where s1 = s2 = s3 = 1");
  }
  if (!isSymmetric(energy)) {
    throw InputError(
        "shape.energy: the formula is not symmetric; it must stay the same when s1, s2 and s3 change places");
  }
  if (std::abs(rest.stress) > 1e-9 * (std::abs(rest.lame.mu) + std::abs(rest.lame.lambda))) {
    throw RestStressError("shape.energy: the formula is stressed at rest, by " +
                          formatQuantity(rest.stress, "Pa") +
                          ". Setting shape.cancel_rest_stress subtracts that times log(J)");
  }
  if (!(rest.lame.mu > 1e-12 * std::abs(rest.lame.lambda))) {
    throw InputError("shape.energy: the formula has no stiffness against shear (mu = " +
                     formatNumber(rest.lame.mu) + " Pa)");
  }
  return rest;
}

}  // namespace

const Family& customFamily() {
  static const Family family{"custom", "Custom formula", "Your own",
                             "Type any energy of the three stretches."};
  return family;
}

CustomEnergy exampleEnergy(const Lame& lame) {
  return {"m/2*(I1-3) - m*log(J) + l/2*log(J)^2",
          {{"m", lame.mu}, {"l", lame.lambda != 0 ? lame.lambda : lame.mu}}};
}

std::vector<std::string> parameterNames(const std::string& formula) {
  Graph graph;
  std::vector<std::string> names;
  parseEnergy(graph, formula, [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
    if (names.size() > kMostParameters)
      throw InputError("there are more than " + std::to_string(kMostParameters) + " parameters");
    return graph.constant(
        std::sqrt(2 + static_cast<double>(std::ranges::find(names, name) - names.begin()) / 7));
  });
  return names;
}

Expr customExpression(Graph& graph, const CustomEnergy& custom) {
  const Expr energy = parseEnergy(graph, custom.energy, [&](const std::string& name) {
    return graph.constant(custom.parameters.at(name));
  });
  if (!custom.cancelRestStress) return energy;
  return energy - graph.evaluate(graph.gradient(energy)[0], kRest) * log(invariantJ(graph.variables()));
}

BuiltMaterial buildFromFormula(const MaterialSpec& spec) {
  BuiltMaterial built;
  CompiledEnergy& energy = built.energy;
  Graph& graph = *energy.graph;
  CustomEnergy custom = spec.custom;
  const std::vector<std::string> names = parameterNames(custom.energy);
  checkParameters(custom, names);
  for (const auto& [name, value] : spec.custom.parameters) {
    if (std::ranges::count(names, name) > 0) continue;
    built.notes.push_back("The formula does not use the parameter '" + name + "'.");
    custom.parameters.erase(name);
  }
  // A fault of the formula itself is named before any solving could hide it.
  Expr typed = customExpression(graph, custom);
  RestState rest = checkedRestState(typed);
  const Lame target = spec.normalize ? Lame::fromYoung(spec.youngsModulus, spec.poissonRatio) : rest.lame;
  const std::optional<CustomEnergy> solved = spec.normalize ? solveParameters(custom, target) : custom;
  if (!(target.bulkModulus() > 1e-12 * target.mu)) {
    throw InputError(
        "shape.energy: the formula has no stiffness against a change of volume. Add a term such as "
        "k/2*(J-1)^2, or give E and nu");
  }
  if (solved) {
    custom = *solved;
    typed = customExpression(graph, custom);
    rest = measureAtRest(typed);
  }

  // As for a family: ψ = μ (e − λ₀ V) / μ₀ + λ V, where V is the formula's own volume term if it has one.
  const std::optional<Separated> own = separateVolume(typed);
  const double ownShare = own ? (own->modulus - rest.lame.lambda) / rest.lame.mu : 0;
  Expr local = (own ? own->others : typed) / rest.lame.mu;
  if (own) local = local + ownShare * own->volume.energy();
  const double added = solved ? 0 : target.lambda - target.mu * rest.lame.lambda / rest.lame.mu;
  const double modulus = own ? target.lambda : added;
  energy.unit = target.mu;
  energy.exact.local = withAlpha(local - graph.evaluate(local, kRest), spec.alpha, 2);
  const VolumePart usual{invariantJ(graph.variables()) - 1, square(graph.variable(0)) / 2};
  setVolumePart(energy,
                !spec.volume.empty() ? borrowedVolumePart(graph, spec)
                : own                ? own->volume
                                     : usual,
                modulus, spec.alphaVolume.value_or(spec.alpha));
  // No more may be shared over a patch than the formula's volume term holds, or single tets could run away.
  energy.shareableModulus = std::max(energy.volumeModulus + std::min(ownShare, 0.0), 0.0);
  continueBelowThreshold(energy, 0);

  for (const std::string& name : names) {
    built.parameters.push_back({name, custom.parameters.at(name), false});
    if (custom.parameters.at(name) * spec.custom.parameters.at(name) < 0) {
      built.notes.push_back("Reaching this E and ν changes the sign of " + name + ".");
    }
  }
  if (!solved) {
    built.notes.push_back("Its parameters cannot reach this E and ν, so the formula is scaled by " +
                          formatNumber(target.mu / rest.lame.mu) + " and a volume part of " +
                          formatNumber(added) + " Pa is added.");
  }
  if (energy.shareableModulus < (target.lambda / target.mu - 1) * (1 - 1e-6)) {
    built.notes.emplace_back(
        "This formula has no separate volume term, so cells cannot share their volume strain, and it "
        "stiffens "
        "falsely as ν nears 0.5.");
  }
  if (!own && added == 0 && (spec.alphaVolume || !spec.volume.empty())) {
    built.notes.emplace_back(
        "This formula has no separate volume term for another volume part or volume α to act on.");
  }
  return built;
}

}  // namespace elastune
