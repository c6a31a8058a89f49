#include <nlohmann/json.hpp>

#include "app/commands/output.h"
#include "core/base/text.h"
#include "core/material/family.h"
#include "core/material/material.h"
#include "core/material/material_json.h"

namespace elastune {
namespace {

/// a λ + b μ in words: "lambda - mu".
std::string combination(double ofLambda, double ofMu) {
  std::string text;
  for (const auto& [factor, name] : {std::pair{ofLambda, "lambda"}, {ofMu, "mu"}}) {
    if (std::abs(factor) < 1e-9) continue;
    const std::string size = formatNumber(std::abs(factor), 6);
    if (!text.empty() || factor < 0) text += factor < 0 ? " - " : " + ";
    text += (size == "1" ? "" : size + " ") + name;
  }
  return text.empty() ? "0" : std::string(trim(text));
}

/// The Lamé parameters that each family has when λ and μ are typed into it unchanged, and the constants that
/// it needs instead.
int listLameParameters(const Arguments& arguments) {
  // They are linear in the typed λ and μ, so two measurements give the factors.
  constexpr Lame kTyped{3, 1}, kOtherLambda{4, 1};
  Json list = Json::array();
  std::vector<Row> rows = {{"family", "Lame lambda", "Lame mu", "constants for Lame lambda = 3, mu = 1"}};
  for (const Family& family : families()) {
    if (family.name == "custom") continue;
    const auto build = [&](const Lame& lame, bool normalize) {
      return Material({.family = family.name,
                       .youngsModulus = lame.youngsModulus(),
                       .poissonRatio = lame.poissonRatio(),
                       .normalize = normalize});
    };
    const Lame first = build(kTyped, false).lame(), second = build(kOtherLambda, false).lame();
    Row& row = rows.emplace_back(Row{family.name});
    Json entry = {{"name", family.name}};
    for (const auto& [key, field] : {std::pair{"lambda", &Lame::lambda}, {"mu", &Lame::mu}}) {
      const double ofLambda = second.*field - first.*field, ofMu = first.*field - kTyped.lambda * ofLambda;
      entry[key] = {{"lambda", ofLambda}, {"mu", ofMu}};
      row.push_back(combination(ofLambda, ofMu));
    }
    const Material normalized = build(kTyped, true);
    std::vector<std::string> constants;
    for (const Parameter& parameter : normalized.parameters()) {
      entry["parameters"][parameter.name] = parameter.value;
      constants.push_back(parameter.name + " = " + formatNumber(parameter.value));
    }
    row.push_back(join(constants, ", "));
    list.push_back(entry);
  }
  printResult(arguments, {{"families", list}}, formatTable(rows));
  return kDone;
}

int listFamilies(const Arguments& arguments) {
  if (arguments.has("--lame")) return listLameParameters(arguments);
  Json list = Json::array();
  std::vector<Row> rows;
  std::string group;
  for (const Family& family : families()) {
    if (family.group != group) {
      group = family.group;
      if (!rows.empty()) rows.emplace_back();
      rows.push_back({group});
    }
    rows.push_back({"  " + family.name, family.character});
    Json shape = Json::object();
    for (const ShapeKey& key : family.shape) {
      shape[key.key] = toJson(key.byDefault);
      rows.push_back({"", "  " + key.key + "=" + formatShapeValue(key.byDefault) + "  " + key.description});
    }
    list.push_back({{"name", family.name},
                    {"title", family.title},
                    {"group", family.group},
                    {"character", family.character},
                    {"shape", shape}});
  }
  printResult(arguments, {{"families", list}}, formatTable(rows));
  return kDone;
}

}  // namespace

Command familiesCommand() {
  return {.name = "families",
          .summary = "List the material families, with their shape keys and defaults",
          .options = {{"--lame", "", "Measure the Lame parameters of each formula instead"}, jsonOption()},
          .run = listFamilies};
}

}  // namespace elastune
