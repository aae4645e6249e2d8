#include "server/pages/html.h"

#include <cctype>

#include "common/support/escape.h"

namespace qclift {
namespace {

constexpr std::string_view kStyle = R"css(
:root { color-scheme: light dark; --line: #8884; --good: #1a9e6a26; --gap: #e69f0026; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 0 auto; padding: 0 1rem 3rem; }
nav { display: flex; flex-wrap: wrap; gap: 0 1.5rem; padding: 1rem 0; border-bottom: 1px solid var(--line); }
h1 { font-size: 1.4rem; } h2 { font-size: 1.1rem; margin-top: 2rem; }
a { color: light-dark(#0a5fa8, #7cbcf5); text-decoration: none; } a:hover { text-decoration: underline; }
.scroll, pre { overflow-x: auto; }
pre { background: #8881; padding: .7rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .8rem; text-align: left; border-bottom: 1px solid var(--line); }
td:first-child, th, .grid td { white-space: nowrap; }
.grid th, .grid td { text-align: center; padding: .2rem .5rem; }
.grid a, .proven, .open { display: inline-block; min-width: 3.2rem; padding: .1rem .4rem; border-radius: 4px; color: inherit; text-align: center; }
.proven { background: var(--good); font-weight: 700; } .open { background: var(--gap); }
form, .links { display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center; }
form.list { display: block; }
input[type=text] { width: 5rem; } svg { max-width: 100%; height: auto; border: 1px solid var(--line); }
)css";

}  // namespace

Html::Html(std::string_view text) {
  // Line ends stay, for <pre>.
  for (size_t end = 0; (end = text.find('\n')) != std::string_view::npos;
       text.remove_prefix(end + 1)) {
    markup_ += XmlText(text.substr(0, end)) + '\n';
  }
  markup_ += XmlText(text);
}

Html HtmlTable(const HtmlRows& rows, const char* style) {
  Html body;
  for (const std::vector<Html>& row : rows) {
    Html cells;
    for (const Html& cell : row) {
      cells += Html::Of(&row == rows.data() ? "<th>{}</th>" : "<td>{}</td>", cell);
    }
    body += Html::Of("<tr>{}</tr>\n", cells);
  }
  return Html::Of("<div class='scroll'><table class='{}'>\n{}</table></div>\n", style, body);
}

std::string UrlOf(const std::string& path,
                  const std::multimap<std::string, std::string>& parameters) {
  std::string url = path;
  for (const auto& [name, value] : parameters) {
    url += (url.size() == path.size() ? '?' : '&') + name + '=';
    for (const char byte : value) {
      const auto code = static_cast<unsigned char>(byte);
      url += std::isalnum(code) != 0 || byte == '.' || byte == '/' ? std::string(1, byte)
                                                                   : fmt::format("%{:02X}", code);
    }
  }
  return url;
}

std::string Document(const std::string& title, const Html& body, bool live) {
  return fmt::format(
      "<!doctype html>\n<html lang='en'><meta charset='utf-8'><meta name='viewport' "
      "content='width=device-width, initial-scale=1'>{}"
      "<link rel='icon' href='data:,'><title>{} - qclift</title><style>{}</style>\n"
      "<nav><b>qclift</b><a href='./'>Results</a><a href='curves'>Curves</a><a href='jobs'>Jobs "
      "and "
      "workers</a></nav>\n<main><h1>{}</h1>\n{}</main></html>\n",
      live ? "<meta http-equiv='refresh' content='2'>" : "", XmlText(title), kStyle, XmlText(title),
      body.markup());
}

}  // namespace qclift
