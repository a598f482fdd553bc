#include "config/schema/formats/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/schema/fields.hpp"
#include "config/schema/formats/heading.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

std::string cell_value(std::string cell, const Column& column) {
  const std::string lower = lower_case(cell);
  if (column.kind == Column::Kind::kText) return cell;
  if (column.kind == Column::Kind::kSwitch) {
    if (lower == "x" || lower == "y") return "true";
    return lower == "n" || lower == "-" ? "false" : cell;
  }
  for (const std::string_view unit : {column.unit, std::string_view(column.unit == "deg" ? "°" : "")}) {
    if (lower.ends_with(unit) && lower.size() > unit.size()) cell.resize(cell.size() - unit.size());
  }
  std::ranges::replace(cell, ',', '.');  // A comma that did not separate is a decimal one.
  return cell;
}

/// A decimal comma between commas shifts the cells, so a row may be longer than the heading only by padding
/// that all rows have.
void check_width(const Row& row, const Row& first, const std::vector<const Column*>& order, char separator) {
  if (row.unclosed_quote) throw LineError(row.line, "a quotation mark is never closed");
  bool fits = row.cells.size() <= order.size() || separator != ',' || row.cells.size() == first.cells.size();
  for (std::size_t i = order.size(); i < row.cells.size(); ++i) fits = fits && row.cells[i].empty();
  for (std::size_t i = row.cells.size(); i < order.size(); ++i) fits = fits && order[i] == nullptr;
  if (fits) return;
  const bool commas = separator == ',' && row.cells.size() > order.size();
  throw LineError(row.line,
                  fmt::format("has {} values, but the heading has {}{}", row.cells.size(), order.size(),
                              commas ? "; with decimal commas, separate by semicolons" : ""));
}

/// A sheet may list each ring under a title and a heading of its own. Removes those below `first`.
void join_blocks(std::vector<Row>& rows, std::size_t first, const Row& heading,
                 std::span<const Column> columns, Table& table) {
  std::vector<Row> kept(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(first));
  for (std::size_t r = first; r < rows.size(); ++r) {
    if (!repeats_heading(rows[r], columns, table)) {
      kept.push_back(rows[r]);
      continue;
    }
    Row again = rows[r];
    if (r + 1 < rows.size() && join_units(again, rows[r + 1])) ++r;
    if (!std::ranges::equal(again.cells, heading.cells, same_key)) {
      throw LineError(again.line, fmt::format("this heading differs from that of line {}; give all rows the "
                                              "same columns",
                                              heading.line));
    }
    const auto filled = [](const std::string& cell) { return !cell.empty(); };
    if (kept.size() > first && std::ranges::count_if(kept.back().cells, filled) == 1 &&
        !has_number(kept.back())) {
      table.warnings.emplace_back(
          kept.back().line,
          excerpt(*std::ranges::find_if(kept.back().cells, filled)) + " is taken for a title");
      kept.pop_back();
    }
  }
  rows = std::move(kept);
}

}  // namespace

bool Table::has(std::string_view key) const { return std::ranges::count(keys, key) > 0; }

void Table::drop(std::string_view key) {
  std::erase(keys, key);
  for (Value& row : rows.children)
    std::erase_if(row.children, [&](const Value& cell) { return cell.key == key; });
}

bool is_table(const std::string& text, const std::filesystem::path& file, std::span<const Column> columns) {
  const std::vector<Row> lines = split_rows(text, '\n', kMaxListItems);
  const bool yaml = text.find('{') != std::string::npos || std::ranges::any_of(lines, [](const Row& line) {
                      return line.cells[0].starts_with("- ");
                    });
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".csv" || extension == ".tsv") return !yaml || find_heading(text, columns);
  return !yaml && has_heading(text, columns);
}

bool has_heading(const std::string& text, std::span<const Column> columns) {
  return find_heading(with_heading_uncommented(text, columns), columns).has_value();
}

Table parse_table(const std::string& original, std::span<const Column> columns, std::string_view example) {
  const std::string text = with_heading_uncommented(original, columns);
  const std::optional<Heading> heading = find_heading(text, columns);
  if (!heading) {
    refuse_near_heading(text, columns);
    throw LineError(1, fmt::format("has no positions; expected a heading, such as {}", example));
  }
  std::vector<Row> rows = split_rows(text, heading->separator, heading->row + kMaxListItems + 4);
  const auto below = rows.begin() + static_cast<std::ptrdiff_t>(heading->row) + 1;
  if (below != rows.end() && join_units(rows[heading->row], *below)) rows.erase(below);
  if (rows.size() > heading->row + 1 && is_total(rows.back())) rows.pop_back();
  Table table{.rows = {.kind = Value::Kind::kList, .line = rows[heading->row].line}};
  const std::vector<const Column*> order = read_heading(rows[heading->row], columns, table);
  join_blocks(rows, heading->row + 1, rows[heading->row], columns, table);
  const std::vector<std::string>& titles = rows[heading->row].cells;
  const auto numbered =
      static_cast<std::size_t>(std::ranges::find_if(titles, heads_numbering) - titles.begin());
  if (numbered < titles.size()) table.numbering_heading = titles[numbered];
  for (std::size_t r = heading->row + 1; r < rows.size(); ++r) {
    const Row& row = rows[r];
    if (numbered < titles.size())
      table.numbering.push_back(numbered < row.cells.size() ? row.cells[numbered] : "");
    check_width(row, rows[heading->row + 1], order, heading->separator);
    Value& entry = table.rows.add(Value::Kind::kMap);
    entry.line = row.line;
    for (std::size_t i = 0; i < std::min(order.size(), row.cells.size()); ++i) {
      if (order[i] != nullptr && !row.cells[i].empty())
        entry.add_text(std::string(order[i]->key), cell_value(row.cells[i], *order[i]));
    }
  }
  return table;
}

}  // namespace sectord::config
