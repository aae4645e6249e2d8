// Keeps people's text as text in other languages. Each makes it Printable first.
#pragma once

#include <string>
#include <string_view>

namespace qclift {

// For HTML and SVG, also within an attribute's quotes.
std::string XmlText(std::string_view text);
// Quoted if need be. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
std::string CsvCell(std::string_view text);
std::string MarkdownText(std::string_view text);
std::string LatexText(std::string_view text);

}  // namespace qclift
