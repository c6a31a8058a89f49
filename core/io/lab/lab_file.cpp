#include "core/io/lab/lab_file.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace elastune {
namespace {

constexpr size_t kTopRows = 100;

LabSheet labSheetOf(const Sheet& source) {
  LabGrid grid = gridOfSheet(source);
  LabSheet sheet{source.name, source.hidden, grid.decimalComma};
  try {
    sheet.tables = findTables(grid);
  } catch (const InputError& error) {
    sheet.error = error.what();
  }
  grid.rows.resize(std::min(grid.rows.size(), kTopRows));
  grid.rows.shrink_to_fit();
  sheet.top = std::move(grid.rows);
  return sheet;
}

}  // namespace

LabFile parseLabFile(const LabSource& source) {
  LabFile file{source.name};
  if (source.sheets.empty()) {
    const LabGrid grid = gridOfText(source.text);
    file.sheets.push_back({.decimalComma = grid.decimalComma, .tables = findTables(grid)});
    return file;
  }
  for (const Sheet& sheet : source.sheets) file.sheets.push_back(labSheetOf(sheet));
  if (std::ranges::all_of(file.sheets, [](const LabSheet& sheet) { return sheet.tables.empty(); }))
    throw InputError("no sheet of this workbook has two columns of numbers");
  return file;
}

size_t findSheet(const LabFile& file, std::string_view nameOrNumber) {
  const std::vector<LabSheet>& sheets = file.sheets;
  if (sheets.front().name.empty()) return 0;  // one choice of sheet may be given for several files
  const std::string wanted = lowercase(trim(nameOrNumber));
  std::vector<std::string> names;
  size_t found = sheets.size();
  for (size_t s = 0; s < sheets.size(); ++s) {
    names.push_back(std::to_string(s + 1) + " '" + sheets[s].name + "'");
    if (wanted == lowercase(trim(sheets[s].name)) ||
        (found == sheets.size() && wanted == std::to_string(s + 1)))
      found = s;
  }
  const std::string list = " The sheets are " + join(names, ", ") + ".";
  if (found == sheets.size())
    throw InputError("there is no sheet '" + std::string(nameOrNumber) + "'." + list);
  if (sheets[found].tables.empty())
    throw InputError("sheet '" + sheets[found].name + "': " + sheets[found].error + "." + list);
  return found;
}

const std::vector<std::string>& labFileExtensions() {
  static const std::vector<std::string> kExtensions = {".csv", ".tsv",  ".txt",  ".dat",
                                                       ".prn", ".xlsx", ".xlsm", ".xls"};
  return kExtensions;
}

bool namesLabFile(const std::filesystem::path& path) {
  return std::ranges::count(labFileExtensions(), lowercase(path.extension().string())) > 0;
}

}  // namespace elastune
