#pragma once

#include <filesystem>

#include "core/io/lab/lab_source.h"
#include "core/io/lab/lab_table.h"

namespace elastune {

/// A workbook's sheet, or all of a text file.
struct LabSheet {
  std::string name;  ///< empty for a text file
  bool hidden = false;
  bool decimalComma = false;
  std::vector<LabTable> tables;  ///< none if `error` says why
  std::string error;
  std::vector<LabRow> top;  ///< its first rows, which may describe the specimens of other sheets
};

/// What a testing machine or a spreadsheet wrote.
struct LabFile {
  std::string name;              ///< without its folder
  std::vector<LabSheet> sheets;  ///< at least one has a table
};

/// Finds the tables. Throws InputError if there is no table of numbers.
LabFile parseLabFile(const LabSource& source);

/// By name or by number from 1. Throws InputError, listing the sheets, unless that sheet has a table.
size_t findSheet(const LabFile& file, std::string_view nameOrNumber);

/// With their dots.
const std::vector<std::string>& labFileExtensions();
bool namesLabFile(const std::filesystem::path& path);

}  // namespace elastune
