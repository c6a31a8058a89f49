#pragma once

#include <string>
#include <string_view>

namespace elastune {

/// UTF-8, from Unicode in any form or from a Windows code page. A byte-order mark is converted with the rest.
std::string toUtf8(std::string_view bytes);

/// The same for a file that states its code page by Windows' number, as Excel 95 does. An unknown one reads
/// as 1252.
std::string toUtf8(std::string_view bytes, unsigned codePage);

/// UTF-8 in lower case and with composed accents, for comparing words in any alphabet.
std::string foldedWord(std::string_view word);

}  // namespace elastune
