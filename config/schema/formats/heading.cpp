#include "config/schema/formats/heading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr std::size_t kMostTitleRows = 30;
constexpr std::string_view kSeparators = ";\t,| ";

bool among(std::string_view words, std::string_view word) {
  return fmt::format(" {} ", words).find(fmt::format(" {} ", word)) != std::string::npos;
}

/// "Azimuth (°)" and "azimuth_deg" are both azimuth in deg.
struct Title {
  std::string word;
  std::string unit;

  explicit Title(std::string_view cell) {
    std::string spaced;
    for (std::size_t i = 0; i < std::min<std::size_t>(cell.size(), 64); ++i) {
      if (cell.substr(i).starts_with("°")) spaced += " deg ";
      const bool bracketed = i > 0 && (cell[i - 1] == '(' || cell[i - 1] == '[');
      if ((bracketed && cell[i] == '\'') || cell.substr(i).starts_with("′")) spaced += " ft ";
      if ((bracketed && cell[i] == '"') || cell.substr(i).starts_with("″")) spaced += " inch ";
      spaced += std::isalnum(static_cast<unsigned char>(cell[i])) != 0 ? cell[i] : ' ';
    }
    const std::vector<std::string> words = words_of(lower_case(spaced));
    for (const std::string& next : words) {
      if (word.empty()) {
        word = next;
      } else if (among("deg degree degrees", next)) {
        unit = "deg";
      } else if (among("m metre metres meter meters", next)) {
        unit = "m";
      } else if (among("db ms s samples rad radians mm cm ft feet inch inches linear", next) ||
                 (next == "in" && &next == &words.back())) {
        unit = next;
      } else if (!among("in angle position number no nr", next)) {
        word += next;
      }
    }
  }
};

const Column* column_of(const std::string& cell, std::span<const Column> columns) {
  const Title title(cell);
  for (const Column& column : columns) {
    if (same_key(cell, column.key) || among(column.headings, title.word)) return &column;
  }
  return nullptr;
}

bool has_its_unit(const std::string& cell, const Column& column) {
  const std::string unit = Title(cell).unit;
  return same_key(cell, column.key) || unit == column.unit ||
         (unit.empty() && column.kind != Column::Kind::kNumberWithUnit);
}

bool resembles(const std::string& cell, const Column& column) {
  constexpr std::size_t kShortestToMisspell = 7;
  const std::string word = words_of(column.headings).front();
  const std::string typed = Title(cell).word;
  return word.size() >= kShortestToMisspell &&
         (typed.starts_with(word) || !suggestion(typed, {word}).empty());
}

/// A column that looks like one that the table lacks must not be ignored.
void check_unread_heading(const std::string& cell, int line, std::span<const Column> columns,
                          const Table& table) {
  for (const Column& column : columns) {
    if (table.has(column.key)) continue;
    if (column_of(cell, columns) == &column) {
      throw LineError(line, fmt::format("column {}: give the values in {}, under the heading {}",
                                        excerpt(cell), column.unit, column.key));
    }
    if (resembles(cell, column))
      throw LineError(line, fmt::format("unknown column {} (did you mean {}?)", excerpt(cell), column.key));
  }
}

bool is_heading(const Row& row, std::span<const Column> columns) {
  const auto marks = [&](const std::string& cell) {
    const Column* column = column_of(cell, columns);
    return column != nullptr && column->marks_heading;
  };
  // A colon stands in YAML, or in a title.
  return row.cells[0].find(':') == std::string::npos && std::ranges::any_of(row.cells, marks);
}

/// A heading in the first line, with data of its width below it or below its units.
bool starts_with_heading(const std::string& text, std::span<const Column> columns) {
  const std::optional<Heading> heading = find_heading(text, columns);
  if (!heading || heading->row != 0) return false;
  std::vector<Row> rows = split_rows(text, heading->separator, 3);
  if (rows.size() > 2 && join_units(rows[0], rows[1])) rows.erase(rows.begin() + 1);
  return rows.size() > 1 && rows[0].line == 1 && rows[0].cells.size() == rows[1].cells.size() &&
         has_number(rows[1]) && !has_number(rows[0]);
}

}  // namespace

// The row and separator that give the most known columns, above the first row of data. Among equals it is
// the last row, since a title may use the same words.
std::optional<Heading> find_heading(const std::string& text, std::span<const Column> columns) {
  std::optional<Heading> best;
  std::pair<std::ptrdiff_t, int> best_rank{0, 0};
  const auto known = [&](const std::string& cell) { return column_of(cell, columns) != nullptr; };
  for (const char separator : kSeparators) {
    const std::vector<Row> rows = split_rows(text, separator, kMostTitleRows + 1);
    bool headed = false;
    for (std::size_t i = 0; i < rows.size() && !(headed && has_number(rows[i])); ++i) {
      if (!is_heading(rows[i], columns)) continue;
      const std::pair rank{std::ranges::count_if(rows[i].cells, known), rows[i].line};
      headed = rank.first > 1 || headed ||
               (i + 1 < rows.size() && rows[i + 1].cells.size() == rows[i].cells.size() &&
                has_number(rows[i + 1]));
      if (rank <= best_rank) continue;
      best_rank = rank;
      best = {separator, i};
    }
    // Spaces also stand inside the cells of other tables, and in their titles.
    if (separator == '|' && best_rank.first > 1) break;
  }
  return best;
}

std::string with_heading_uncommented(const std::string& text, std::span<const Column> columns) {
  constexpr std::size_t kLongestHeadingAndRow = 1 << 14;
  std::size_t heading_start = 0;
  std::size_t lines_above = 0;
  std::size_t start = 0;
  for (std::size_t line = 0; line < kMostTitleRows && start < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::size_t mark = text.find_first_not_of(" \t", start);
    start = end + 1;
    if (mark >= end) continue;
    const std::size_t mark_end = std::min(text.find_first_not_of("#%/", mark), end);
    if (mark_end == mark) break;
    // In "#,azimuth" the mark heads a column of its own.
    if (mark_end == end || text[mark_end] != ' ') continue;
    if (!starts_with_heading(text.substr(mark_end, kLongestHeadingAndRow), columns)) continue;
    heading_start = mark_end;
    lines_above = line;
  }
  // The comments above it go, since % and // mark none in CSV.
  return std::string(lines_above, '\n') + text.substr(heading_start);
}

bool heads_numbering(const std::string& cell) {
  return cell == "#" || cell == "№" ||
         among(
             "no nr n num number nummer id index idx speaker loudspeaker spk spkr ls speakerid speakerindex "
             "loudspeakerid loudspeakerindex lautsprecher",
             Title(cell).word);
}

void refuse_near_heading(const std::string& text, std::span<const Column> columns) {
  for (const char separator : kSeparators) {
    for (const Row& row : split_rows(text, separator, kMostTitleRows + 1)) {
      for (const Column& column : columns) {
        const auto near = [&](const std::string& cell) { return resembles(cell, column); };
        const auto cell = std::ranges::find_if(row.cells, near);
        if (!column.marks_heading || row.cells.size() < 2 || cell == row.cells.end()) continue;
        throw LineError(row.line,
                        fmt::format("unknown column {}; give degrees to the left, under the heading {}",
                                    excerpt(*cell), column.key));
      }
    }
  }
}

bool repeats_heading(const Row& row, std::span<const Column> columns, const Table& table) {
  return !has_number(row) && std::ranges::any_of(row.cells, [&](const std::string& cell) {
    const Column* column = column_of(cell, columns);
    return column != nullptr && column->marks_heading && table.has(column->key);
  });
}

bool has_number(const Row& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    const std::size_t start = cell.find_first_not_of("+-.,(\u2212");
    return start != std::string::npos && std::isdigit(static_cast<unsigned char>(cell[start])) != 0;
  });
}

bool is_total(const Row& row) {
  const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
  return among("total totals grandtotal sum summe gesamt average mean", Title(*first).word);
}

bool join_units(Row& heading, const Row& below) {
  const auto has_digit = [](const std::string& cell) {
    return cell.find_first_of("0123456789") != std::string::npos;
  };
  if (std::ranges::any_of(below.cells, has_digit)) return false;
  bool joined = false;
  for (std::size_t i = 0; i < std::min(heading.cells.size(), below.cells.size()); ++i) {
    if (Title("unit " + below.cells[i]).unit.empty()) continue;
    heading.cells[i] += " " + below.cells[i];
    joined = true;
  }
  return joined;
}

std::vector<const Column*> read_heading(const Row& heading, std::span<const Column> columns, Table& table) {
  std::vector<const Column*> order;
  for (const std::string& cell : heading.cells) {
    const Column* column = column_of(cell, columns);
    order.push_back(column != nullptr && has_its_unit(cell, *column) ? column : nullptr);
    if (order.back() == nullptr) continue;
    if (table.has(column->key))
      throw LineError(heading.line, fmt::format("two columns give {}; remove or rename one", column->key));
    table.keys.push_back(column->key);
  }
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (order[i] != nullptr || heading.cells[i].empty()) continue;
    check_unread_heading(heading.cells[i], heading.line, columns, table);
    table.ignored_headings.push_back(heading.cells[i]);
  }
  return order;
}

}  // namespace sectord::config
