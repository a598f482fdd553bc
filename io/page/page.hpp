#pragma once

#include <string>
#include <vector>

#include "io/page/markup.hpp"

namespace sectord::page {

/// One HTML file that needs no script and no other file. It follows the reader's light or dark scheme, and
/// prints.
class Page {
 public:
  using Row = std::vector<std::string>;

  Page(std::string title, std::string subtitle) : title_(std::move(title)), subtitle_(std::move(subtitle)) {}

  /// What follows belongs to this section, and flows into two columns where there is room.
  void section(const std::string& title, const std::string& introduction = "");
  void figure(const std::string& title, const Markup& drawing, const std::string& caption);
  /// The first cell of a row names it. `heads` may be empty.
  void table(const std::string& title, const Row& heads, const std::vector<Row>& rows,
             const std::string& caption = "");
  void warning(const std::string& text);

  [[nodiscard]] Markup html() const;

 private:
  struct Section {
    std::string title, introduction;
    Markup body;
  };

  std::string title_, subtitle_;
  Markup warnings_;
  std::vector<Section> sections_;
};

/// One drawing of 520 by 280 units as an SVG file, in the page's style.
[[nodiscard]] Markup svg_file(const std::string& title, const Markup& drawing);

}  // namespace sectord::page
