#include "ui/tabs/compare/compare_tab.h"

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/material/family.h"
#include "ui/tabs/compare/comparison.h"
#include "ui/widgets/quantity.h"
#include "ui/widgets/widgets.h"

namespace elastune {
namespace {

/// To one decimal, which is all that a comparison by eye needs.
std::string percentText(double share, bool withSign) {
  const long long tenths = std::llround(1000 * std::min(std::abs(share), 1e9));
  const char* sign = !withSign || tenths == 0 ? "" : share > 0 ? "+" : "−";
  return sign + std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " %";
}

std::string constantsText(double youngsModulus, double poissonRatio) {
  return "E " + formatQuantity(youngsModulus, "Pa") + ", ν " +
         formatNumber(std::round(1e6 * poissonRatio) / 1e6 + 0.0, 3);
}

/// What the switch has done to a side, and in what colour to say so.
std::pair<std::string, Colour> normalizationEffect(const Material& material) {
  const MaterialSpec& spec = material.spec();
  const Lame lame = material.lame();
  if (lame.bulkModulus() <= 1e-9 * lame.mu) {
    return {"Unstable: its bulk modulus is " + formatQuantity(lame.bulkModulus(), "Pa") +
                ", so it cannot hold its shape. Raise ν, or normalize it.",
            colours::kError};
  }
  const std::string measured = constantsText(lame.youngsModulus(), lame.poissonRatio());
  const std::string asked = constantsText(spec.youngsModulus, spec.poissonRatio);
  if (measured != asked) return {measured + ", not " + asked, colours::kWarning};
  return {measured + (spec.normalize ? ", as asked" : ", even without it"), colours::kMuted};
}

void normalizationSection(Context& ui) {
  label("Normalization", colours::kText, ui.theme.bold);
  for (int side = 0; side < kSides; ++side) {
    const std::string prefix = std::string(kSideNames[side]) + ".";
    MaterialSpec spec = ui.document.spec(side);
    ImGui::PushStyleColor(ImGuiCol_Text, packed(colours::kSide[side]));
    const bool switched = checkbox(
        ui, prefix + "normalize", kSideNames[side] + ("  " + findFamily(spec.family).title),
        "On: the formula's constants are solved for, so that the material has the E and ν of the sliders. "
        "Off: λ and μ are typed straight into the formula, as simulators often do.",
        spec.normalize);
    ImGui::PopStyleColor();
    if (switched) ui.document.setMaterial(side, spec);
    const auto [text, colour] = normalizationEffect(ui.document.material(side));
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::GetFontSize() +
                         ImGui::GetStyle().ItemInnerSpacing.x);
    wrappedLabel(text, colour, ui.theme.small);
    nameItem(ui, prefix + "effect", "What the energy measures under a small deformation.");
  }
}

/// Continues the line with text that ends at this share of the window's width.
void column(const std::string& text, Colour colour, float end) {
  ImGui::SameLine(std::round(end * (ImGui::GetWindowWidth() - ImGui::GetStyle().WindowPadding.x)) -
                  textWidth(text));
  label(text, colour);
}

constexpr std::array<float, 3> kColumnEnds = {0.47F, 0.73F, 0.97F};

void modeRow(Context& ui, Comparison& comparison, int mode,
             const std::array<std::vector<double>, kSides>& hertz) {
  ModeStudy& study = comparison.modes;
  const std::string name = "mode." + std::to_string(mode + 1);
  const auto known = [&](int side) { return mode < std::ssize(hertz[side]); };
  const bool playing = study.playing() == mode, both = known(0) && known(1);
  const float left = ImGui::GetCursorPosX();
  if (ImGui::Selectable(("##" + name).c_str(), playing) && (both || playing))
    study.play(playing ? std::nullopt : std::optional(mode), ImGui::GetTime());
  nameItem(ui, name);
  ImGui::SameLine(left);
  label("Mode " + std::to_string(mode + 1), playing ? colours::kText : colours::kMuted);
  for (int side = 0; side < kSides; ++side) {
    column(known(side) ? formatQuantity(hertz[side][mode], "Hz", 4) : "–",
           known(side) ? colours::kSide[side] : colours::kMuted, kColumnEnds[side]);
  }
  if (!both) return;
  const double mismatch = hertz[1][mode] / hertz[0][mode] - 1;
  column(percentText(mismatch, true), std::abs(mismatch) < 5e-4 ? colours::kGood : colours::kWarning,
         kColumnEnds[2]);
}

void modesSection(Context& ui, Comparison& comparison) {
  const ModeStudy& study = comparison.modes;
  label("Vibration", colours::kText, ui.theme.bold);
  nameItem(ui, "modes",
           "The lowest natural frequencies about the rest shape. Normalized materials share them.");
  for (int side = 0; side < kSides; ++side) column(kSideNames[side], colours::kSide[side], kColumnEnds[side]);
  column("Mismatch", colours::kMuted, kColumnEnds[2]);
  const std::array hertz = {study.frequencies(0), study.frequencies(1)};
  for (int mode = 0; mode < ModeStudy::kCount; ++mode) modeRow(ui, comparison, mode, hertz);
  bool failed = false;
  for (int side = 0; side < kSides; ++side) {
    if (study.error(side).empty()) continue;
    failed = true;
    wrappedLabel(kSideNames[side] + (" has no modes: " + study.error(side)), colours::kError, ui.theme.small);
  }
  if (failed) return;
  wrappedLabel(study.pending()   ? "Computing…"
               : study.playing() ? "Slowed and exaggerated. Click again to stop."
                                 : "Click a mode to see it.",
               colours::kMuted, ui.theme.small);
}

void rangeField(Context& ui, Comparison& comparison, const std::string& name, double StretchRange::*end) {
  StretchRange range = comparison.options.range;
  ImGui::SameLine();
  const std::optional<std::string> typed = textField(
      ui, name, formatNumber(range.*end),
      "The stretches over which the curves are compared: 1 is rest, 2 is twice the length.", ui.px(48));
  if (!typed) return;
  try {
    const std::optional<double> stretch = parseTyped(*typed);
    if (!stretch) throw InputError("'" + *typed + "' is not a stretch. Type a number, such as 1.5.");
    range.*end = *stretch;
    checkMatchRange(range);
    comparison.options.range = range;
    ui.document.setScene(ui.document.scene());  // clears the notice of an earlier refuse()
  } catch (const InputError& error) {
    ui.document.refuse(error.what());
  }
}

void matchSettings(Context& ui, Comparison& comparison) {
  MatchOptions& options = comparison.options;
  // One of the two always stays on.
  if (checkbox(ui, "match.small", "E and ν", "Give B the E and ν that A measures.", options.smallDeformation))
    options.nonlinearity |= !options.smallDeformation;
  ImGui::SameLine(0, ui.px(16));
  if (checkbox(ui, "match.nonlinearity", "Nonlinearity α",
               "Give B the α whose curve, over E, is closest to A's.", options.nonlinearity))
    options.smallDeformation |= !options.nonlinearity;

  if (beginDropdown(ui, "match.test", loadCaseTitle(options.test), "The test whose curves are compared.",
                    ui.px(118))) {
    for (const LoadCase test : kLoadCases) {
      if (dropdownEntry(ui, "match.test." + loadCaseName(test), loadCaseTitle(test), test == options.test))
        options.test = test;
    }
    ImGui::EndCombo();
  }
  ImGui::SameLine();
  label("from", colours::kMuted);
  rangeField(ui, comparison, "match.low", &StretchRange::low);
  ImGui::SameLine();
  label("to", colours::kMuted);
  rangeField(ui, comparison, "match.high", &StretchRange::high);
}

void matchSection(Context& ui, Comparison& comparison) {
  label("Match B to A", colours::kText, ui.theme.bold);
  matchSettings(ui, comparison);
  const float width = std::floor(ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x);
  if (button(ui, "match.run", comparison.matching() ? "Matching…" : "Match",
             "Tune B, within its family, to behave like A.", false, std::floor(0.36F * width)))
    comparison.startMatch(ui.document);
  ImGui::SameLine();
  if (button(ui, "linearize", "B = A's PK1-linearization",
             "Make B the corotational material with A's E and ν. What then differs is A's nonlinearity.",
             false, std::floor(0.64F * width)))
    Comparison::linearize(ui.document);

  const Comparison::CurveDifference& difference = comparison.difference();
  if (difference.error) {
    const std::string error = percentText(*difference.error, false);
    label(difference.matched
              ? "With α = " + formatNumber(ui.document.spec(1).alpha) + " the remaining error is"
              : "Their curves, over E, differ by",
          colours::kMuted);
    nameItem(
        ui, "match.error",
        "The root mean square of the difference in stress over E, as a share of A's largest on the range.");
    ImGui::SameLine();
    label(error, *difference.error < 0.01 ? colours::kGood : colours::kWarning, ui.theme.bold);
  }
  for (const std::string& note : difference.notes) wrappedLabel(note, colours::kWarning, ui.theme.small);
}

nlohmann::json comparisonReport(const Comparison& comparison) {
  const MatchOptions& options = comparison.options;
  const Comparison::CurveDifference& difference = comparison.difference();
  nlohmann::json json = {{"frequencies", {comparison.modes.frequencies(0), comparison.modes.frequencies(1)}},
                         {"swing", nlohmann::json::array()},
                         {"parts", {options.smallDeformation, options.nonlinearity}},
                         {"test", loadCaseName(options.test)},
                         {"range", {options.range.low, options.range.high}},
                         {"matched", difference.matched},
                         {"error", difference.error ? nlohmann::json(*difference.error) : nlohmann::json()}};
  if (!comparison.modes.playing()) return json;
  for (const BodyState& body : comparison.modes.posed().bodies) json["swing"].push_back(body.maxDisplacement);
  return json;
}

class CompareTab : public Tab {
 public:
  explicit CompareTab(const TabServices& services)
      : Tab({"compare", "Compare", "Normalization, vibration frequencies, and matching B to A."}),
        comparison_(services.wake) {}

  void update(Context& ui, bool visible) override { comparison_.update(ui.document, visible); }
  bool animating() const override { return comparison_.modes.playing().has_value(); }
  void report(Json& state) const override { state["compare"] = comparisonReport(comparison_); }

  void show(Context& ui) override {
    normalizationSection(ui);
    divider(ui);
    modesSection(ui, comparison_);
    divider(ui);
    matchSection(ui, comparison_);
  }

  const Snapshot* bodiesToShow(Context& ui, bool dragging) override {
    if (dragging) comparison_.modes.play(std::nullopt);
    return comparison_.modes.shown(ui.snapshot, ui.document, ImGui::GetTime());
  }

 private:
  Comparison comparison_;
};

}  // namespace

std::unique_ptr<Tab> makeCompareTab(const TabServices& services) {
  return std::make_unique<CompareTab>(services);
}

}  // namespace elastune
