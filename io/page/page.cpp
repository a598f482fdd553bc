#include "io/page/page.hpp"

#include "io/page/style.hpp"

namespace sectord::page {

void Page::section(const std::string& title, const std::string& introduction) {
  sections_.push_back({title, introduction, {}});
}

void Page::figure(const std::string& title, const Markup& drawing, const std::string& caption) {
  sections_.back().body.add("<figure><h3>{}</h3>{}<figcaption>{}</figcaption></figure>\n", title, drawing,
                            caption);
}

void Page::table(const std::string& title, const Row& heads, const std::vector<Row>& rows,
                 const std::string& caption) {
  Markup head, body;
  for (const std::string& cell : heads) head.add("<th>{}</th>", cell);
  for (const Row& row : rows) {
    Markup cells;
    for (std::size_t column = 1; column < row.size(); ++column) cells.add("<td>{}</td>", row[column]);
    body.add("<tr><th>{}</th>{}</tr>", row.at(0), cells);
  }
  if (!heads.empty()) head = Markup("<thead><tr>{}</tr></thead>", head);
  figure(title, Markup("<table>{}<tbody>{}</tbody></table>", head, body), caption);
}

void Page::warning(const std::string& text) { warnings_.add(R"(<p class="warning">{}</p>)", text); }

Markup Page::html() const {
  Markup links, body;
  int number = 0;
  for (const Section& section : sections_) {
    links.add(R"(<a class="c1" href="#s{}">{}</a>)", ++number, section.title);
    body.add(R"(<section id="s{}"><h2>{}</h2><p>{}</p><div class="figures">{}</div></section>)", number,
             section.title, section.introduction, section.body);
  }
  return Markup(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head>
<body><header><h1>{0}</h1><p>{2}</p><nav>{3}</nav>{4}</header>
<main>{5}</main></body></html>
)",
                title_, style_sheet(), subtitle_, links, warnings_, body);
}

Markup svg_file(const std::string& title, const Markup& drawing) {
  return Markup(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 520 280" font-family="sans-serif">)svg"
      R"svg(<title>{}</title><style>{}</style><rect width="520" height="280" style="fill:var(--paper)"/>)svg"
      "{}</svg>\n",
      title, style_sheet(), drawing);
}

}  // namespace sectord::page
