#include <nlohmann/json.hpp>

#include "app/commands/output.h"
#include "core/material/family.h"
#include "core/material/material_json.h"

namespace elastune {
namespace {

int listFamilies(const Arguments& arguments) {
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
          .options = {jsonOption()},
          .run = listFamilies};
}

}  // namespace elastune
