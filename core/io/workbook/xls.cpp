#include "core/io/workbook/xls.h"
#include "core/io/encoding.h"

#include <bit>

#include "core/io/workbook/biff_record.h"
#include "core/io/workbook/little_endian.h"
#include "core/io/workbook/number_formats.h"
#include "core/io/workbook/sheet_builder.h"

namespace elastune {
namespace {

/// A digit is the BIFF version of a record that later changed.
enum BiffType : unsigned {
  kBof2 = 0x0009,
  kBof3 = 0x0209,
  kBof4 = 0x0409,
  kBof = 0x0809,
  kEof = 0x000A,
  kFilePass = 0x002F,
  kCodePage = 0x0042,
  kDate1904 = 0x0022,
  kBoundSheet = 0x0085,
  kSharedStrings = 0x00FC,
  kFormat2 = 0x001E,
  kFormat = 0x041E,
  kStyle3 = 0x0243,
  kStyle4 = 0x0443,
  kStyle = 0x00E0,
  kInteger2 = 0x0002,
  kNumber2 = 0x0003,
  kLabel2 = 0x0004,
  kBoolOrError2 = 0x0005,
  kFormulaText2 = 0x0007,
  kNumber = 0x0203,
  kLabel = 0x0204,
  kBoolOrError = 0x0205,
  kFormulaText = 0x0207,
  kRichLabel = 0x00D6,
  kSharedLabel = 0x00FD,
  kRk = 0x027E,
  kRkRun = 0x00BD,
  kFormula = 0x0006,
  kFormula3 = 0x0206,
  kFormula4 = 0x0406,
};

/// What a BOF record opens.
enum BiffContent : unsigned {
  kBookGlobals = 0x05,
  kWorksheet = 0x10,
  kChart = 0x20,
  kMacros = 0x40,
  kBook4 = 0x100
};

bool isBof(unsigned type) { return type == kBof2 || type == kBof3 || type == kBof4 || type == kBof; }

/// An RK number is 30 bits of an integer or of a double's front, and may stand for hundredths.
double decodeRk(std::uint32_t rk) {
  const double value = (rk & 2) != 0 ? std::bit_cast<std::int32_t>(rk) >> 2
                                     : std::bit_cast<double>(std::uint64_t{rk & ~3U} << 32);
  return (rk & 1) != 0 ? value / 100 : value;
}

std::string_view boolOrErrorText(size_t value, bool isError) {
  if (!isError) return value != 0 ? "TRUE" : "FALSE";
  switch (value) {
    case 0x00:
      return "#NULL!";
    case 0x07:
      return "#DIV/0!";
    case 0x0F:
      return "#VALUE!";
    case 0x17:
      return "#REF!";
    case 0x1D:
      return "#NAME?";
    case 0x24:
      return "#NUM!";
    default:
      return "#N/A";
  }
}

class XlsReader {
 public:
  explicit XlsReader(std::string_view stream) : stream_(stream) {}

  std::vector<Sheet> read() {
    if (!isBiff(stream_)) refuseDamagedWorkbook("it does not start as a workbook does");
    const size_t type = littleEndianAt(stream_, 0, 2);
    const bool excel97 = littleEndianAt(stream_, 4, 2) == 0x0600;
    version_ = type == kBof2 ? 2 : type == kBof3 ? 3 : type == kBof4 ? 4 : excel97 ? 8 : 5;
    const size_t content = littleEndianAt(stream_, 6, 2);
    if (content == kBook4) refuseSpreadsheetFormat("an Excel 4 workspace (.xlw)");
    if (content == kWorksheet) sheets_.push_back({.name = "Sheet1"});
    if (content == kBookGlobals) readSubstream(0, [this](BiffRecord& record) { readGlobal(record); });
    for (const SheetEntry& sheet : sheets_) {
      builder_.startSheet(sheet.name, sheet.hidden);
      formulaCell_.reset();
      readSubstream(sheet.offset, [&](BiffRecord& record) {
        if (content == kWorksheet) readSetting(record);  // a lone sheet holds its own
        readCell(record);
      });
    }
    return builder_.finish();
  }

 private:
  struct SheetEntry {
    std::string name;
    bool hidden = false;
    size_t offset = 0;
  };

  struct CellHeader {
    size_t row = 0;
    size_t column = 0;
    size_t style = 0;
    std::optional<size_t> formatId;  ///< BIFF2 names it in the cell.
  };

  /// Visits the records between a BOF and its EOF, except those of embedded charts.
  template <class Visit>
  void readSubstream(size_t offset, const Visit& visit) {
    if (!isBof(littleEndianAt(stream_, offset, 2))) refuseDamagedWorkbook("one of its sheets is missing");
    std::string_view rest = stream_.substr(offset);
    size_t depth = 0;
    do {
      BiffRecord record(rest);
      if (isBof(record.type())) {
        ++depth;
      } else if (record.type() == kEof) {
        --depth;
      } else if (depth == 1) {
        visit(record);
      }
    } while (depth > 0);
    // Without this, a file could have the same records read for each of a thousand sheets.
    bytesRead_ += stream_.size() - offset - rest.size();
    if (bytesRead_ > stream_.size()) refuseDamagedWorkbook("its sheets overlap");
  }

  std::string takeString(BiffRecord& record, size_t lengthWidth) const {
    if (version_ == 8) return record.takeUnicode(lengthWidth);
    return toUtf8(record.takeBytes(record.takeNumber(lengthWidth)), codePage_);
  }

  void readGlobal(BiffRecord& record) {
    if (record.type() == kBoundSheet) {
      const size_t offset = record.takeNumber(4);
      const bool hidden = (record.takeNumber(1) & 3) != 0;
      const bool worksheet = record.takeNumber(1) == 0;
      if (worksheet) sheets_.push_back({takeString(record, 1), hidden, offset});
      checkSheetCount(sheets_.size());
    } else if (record.type() == kSharedStrings) {
      record.takeBytes(4);  // how often they are used
      for (size_t count = record.takeNumber(4); count > 0 && !record.atEnd(); --count)
        strings_.push_back(record.takeUnicode(2));
    } else {
      readSetting(record);
    }
  }

  void readSetting(BiffRecord& record) {
    switch (record.type()) {
      case kFilePass:
        refusePassword();
      case kCodePage:
        codePage_ = record.takeNumber(2);
        if (codePage_ == 32768) codePage_ = 10000;  // the early number of Mac Roman
        break;
      case kDate1904:
        formats_.setDatesFrom1904(record.takeNumber(2) != 0);
        break;
      case kFormat2:
        formats_.defineFormat(formatCount_++, takeString(record, 1));
        break;
      case kFormat: {
        const size_t id = record.takeNumber(2);
        formats_.defineFormat(version_ < 5 ? formatCount_++ : id, takeString(record, version_ == 8 ? 2 : 1));
        break;
      }
      case kStyle3:
      case kStyle4:
        formats_.addStyle(record.takeNumber(2) >> 8);  // a font, then a format
        break;
      case kStyle:
        formats_.addStyle(record.takeNumber(4) >> 16);
        break;
      default:
        break;
    }
  }

  /// Instruments put BIFF2 cells in files of any version, so the layout goes by the record where it can.
  bool hasBiff2Layout(const BiffRecord& record) const {
    return record.type() == kFormula ? version_ == 2 : record.type() <= kFormulaText2;
  }

  CellHeader takeCellHeader(BiffRecord& record) const {
    CellHeader cell{.row = record.takeNumber(2), .column = record.takeNumber(2)};
    if (hasBiff2Layout(record)) {
      cell.formatId = record.takeNumber(3) >> 8 & 0x3F;
    } else {
      cell.style = record.takeNumber(2);
    }
    return cell;
  }

  void readCell(BiffRecord& record) {
    const size_t lengthWidth = hasBiff2Layout(record) ? 1 : 2;
    switch (record.type()) {
      case kInteger2: {
        const CellHeader cell = takeCellHeader(record);
        return putNumber(cell, record.takeNumber(2));
      }
      case kNumber2:
      case kNumber: {
        const CellHeader cell = takeCellHeader(record);
        return putNumber(cell, std::bit_cast<double>(record.takeNumber(8)));
      }
      case kRk:
      case kRkRun:
        return readRkNumbers(record);
      case kLabel2:
      case kLabel:
      case kRichLabel: {
        const CellHeader cell = takeCellHeader(record);
        return putText(cell, takeString(record, lengthWidth));
      }
      case kSharedLabel: {
        const CellHeader cell = takeCellHeader(record);
        const size_t index = record.takeNumber(4);
        if (index >= strings_.size()) refuseDamagedWorkbook("the text of a cell is missing");
        return putText(cell, strings_[index]);
      }
      case kBoolOrError2:
      case kBoolOrError: {
        const CellHeader cell = takeCellHeader(record);
        const size_t value = record.takeNumber(1);
        return putText(cell, boolOrErrorText(value, record.takeNumber(1) != 0));
      }
      case kFormula:
      case kFormula3:
      case kFormula4:
        return readFormulaResult(record);
      case kFormulaText2:
      case kFormulaText:
        if (formulaCell_) putText(*formulaCell_, takeString(record, lengthWidth));
        return formulaCell_.reset();
      default:
        return;
    }
  }

  /// One or more neighbouring cells, each a style and a number.
  void readRkNumbers(BiffRecord& record) {
    constexpr size_t kCellBytes = 6;
    CellHeader cell{.row = record.takeNumber(2), .column = record.takeNumber(2)};
    for (; record.remaining() >= kCellBytes; ++cell.column) {
      cell.style = record.takeNumber(2);
      putNumber(cell, decodeRk(record.takeNumber(4)));
    }
  }

  /// The result is a double, or a NaN that holds a kind in its first byte and a value in its third.
  void readFormulaResult(BiffRecord& record) {
    constexpr size_t kText = 0, kBool = 1, kError = 2;
    const CellHeader cell = takeCellHeader(record);
    const std::uint64_t result = record.takeNumber(8);
    formulaCell_.reset();
    if (result >> 48 != 0xFFFF) return putNumber(cell, std::bit_cast<double>(result));
    const size_t kind = result & 0xFF;
    if (kind == kText) formulaCell_ = cell;
    if (kind == kBool || kind == kError) putText(cell, boolOrErrorText(result >> 16 & 0xFF, kind == kError));
  }

  void putNumber(const CellHeader& cell, double value) {
    builder_.put(cell.row, cell.column,
                 cell.formatId ? formats_.cellInFormat(value, *cell.formatId)
                               : formats_.cellInStyle(value, cell.style));
  }

  void putText(const CellHeader& cell, std::string_view text) { builder_.put(cell.row, cell.column, text); }

  std::string_view stream_;
  size_t bytesRead_ = 0;
  int version_ = 0;  ///< Of BIFF: 5 is Excel 5 and 95, and 8 is Excel 97 to 2003.
  unsigned codePage_ = 1252;
  size_t formatCount_ = 0;  ///< Before BIFF5, formats are numbered as they come.
  std::vector<SheetEntry> sheets_;
  std::vector<std::string> strings_;
  std::optional<CellHeader> formulaCell_;  ///< Waits for its text, which is a record of its own.
  NumberFormats formats_;
  SheetBuilder builder_;
};

}  // namespace

bool isBiff(std::string_view bytes) {
  if (bytes.size() < 8 || !isBof(littleEndianAt(bytes, 0, 2))) return false;
  // UTF-16 text that starts with a tab has the type of kBof2, so the other fields must fit too.
  const size_t size = littleEndianAt(bytes, 2, 2);
  const size_t content = littleEndianAt(bytes, 6, 2);
  return size >= 4 && size <= (littleEndianAt(bytes, 0, 2) == kBof2 ? 8 : 20) &&
         (content == kBookGlobals || content == kWorksheet || content == kChart || content == kMacros ||
          content == kBook4);
}

std::vector<Sheet> readXls(std::string_view stream) { return XlsReader(stream).read(); }

}  // namespace elastune
