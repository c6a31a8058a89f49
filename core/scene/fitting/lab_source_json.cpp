#include "core/scene/fitting/lab_source_json.h"

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/io/workbook/workbook_limits.h"

namespace elastune {
namespace {

SheetCell readCell(const JsonField& field) {
  if (field.value().is_string()) return {field.text()};
  if (!field.value().is_object()) return {formatExact(field.number()), field.number()};
  field.allowKeys({"percent"});
  const double percent = field.at("percent").number();
  return {formatExact(percent) + "%", percent};
}

Json writeCell(const SheetCell& cell) {
  if (!cell.number) return cell.text;
  return cell.text.ends_with('%') ? Json{{"percent", *cell.number}} : Json(*cell.number);
}

/// A row is its number and then its cells, since blank rows are left out.
Sheet readSheet(const JsonField& field) {
  field.allowKeys({"name", "hidden", "rows"});
  const auto hidden = field.find("hidden");
  Sheet sheet{field.at("name").text(), hidden && hidden->boolean()};
  int number = 0;
  for (const JsonField& row : field.at("rows").items()) {
    const std::vector<JsonField> items = row.items();
    if (items.empty() || items.size() > 1 + kMostSheetColumns)
      row.expected("a row's number and up to " + std::to_string(kMostSheetColumns) + " cells");
    number = items.front().integer(number + 1, kMostSheetRows);
    sheet.rows.push_back({static_cast<size_t>(number)});
    for (size_t i = 1; i < items.size(); ++i) sheet.rows.back().cells.push_back(readCell(items[i]));
  }
  return sheet;
}

Json writeSheet(const Sheet& sheet) {
  Json json = {{"name", sheet.name}};
  if (sheet.hidden) json["hidden"] = true;
  Json& rows = json["rows"] = Json::array();
  for (const SheetRow& row : sheet.rows) {
    rows.push_back(Json::array({row.number}));
    for (const SheetCell& cell : row.cells) rows.back().push_back(writeCell(cell));
  }
  return json;
}

}  // namespace

LabSource labSourceFromJson(const JsonField& measurement) {
  LabSource source{measurement.at("name").path()};
  if (const auto text = measurement.find("text")) source.text = text->text();
  readList(measurement, "sheets", source.sheets, readSheet);
  return source;
}

Json toJson(const LabSource& source) {
  Json json = {{"name", pathToJson(source.name)}};
  if (source.sheets.empty()) json["text"] = source.text;
  for (const Sheet& sheet : source.sheets) json["sheets"].push_back(writeSheet(sheet));
  return json;
}

}  // namespace elastune
