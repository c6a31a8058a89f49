#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace elastune {

/// A number has `number` and its exact text; a percentage is as shown, so 0.25 is 25 and "25%". All else has
/// only text: strings, "TRUE", "#DIV/0!", "2024-03-01 12:30:00". A formula gives its saved result, or, if it
/// was never calculated, itself: "=A1*2".
struct SheetCell {
  std::string text;  ///< Valid UTF-8. A cell of only spaces is empty.
  std::optional<double> number;
  bool operator==(const SheetCell&) const = default;
};

struct SheetRow {
  size_t number = 0;             ///< From 1, as the spreadsheet shows.
  std::vector<SheetCell> cells;  ///< From column A, without trailing empty cells.
  bool operator==(const SheetRow&) const = default;
};

struct Sheet {
  std::string name;
  bool hidden = false;
  std::vector<SheetRow> rows;  ///< Only those that are not blank, in order.
  bool operator==(const Sheet&) const = default;
};

/// True if `bytes` start as a ZIP archive, an OLE2 compound file or bare BIFF records do. readWorkbook either
/// reads such a file or says what it is instead.
bool isWorkbook(std::string_view bytes);

/// The worksheets of an .xlsx, .xlsm or .xls file, in the workbook's order; there is at least one. Throws an
/// InputError with the cause and the way out, to which the caller adds the file's name.
std::vector<Sheet> readWorkbook(std::string_view bytes);

}  // namespace elastune
