#include "config/schema/formats/bare_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "config/schema/fields.hpp"
#include "config/schema/formats/rows.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

using Numbers = std::vector<double>;

/// Below this, numbers may be a room's metres as well as degrees.
constexpr double kRoomSize = 20;

std::optional<double> number_in(std::string cell) {
  if (cell.ends_with("°")) cell.resize(cell.size() - std::string_view("°").size());
  std::ranges::replace(cell, ',', '.');  // A comma that did not separate is a decimal one.
  return to_number(cell);
}

bool is_data(const Row& row) {
  const std::string& first = row.cells.front();
  const bool named = row.cells.size() > 1 && first != "-" && first.find_first_of(":[{") == std::string::npos;
  return std::all_of(row.cells.begin() + (named ? 1 : 0), row.cells.end(),
                     [](const std::string& cell) { return number_in(cell).has_value(); });
}

/// Without titles and padding. Empty unless all the other rows are data.
std::vector<Row> data_rows(const std::string& text, char separator) {
  std::vector<Row> rows = split_rows(text, separator, kMaxListItems + 1);
  const auto starts_empty = [](const Row& row) { return row.cells.front().empty(); };
  for (Row& row : rows) {
    while (row.cells.back().empty()) row.cells.pop_back();
  }
  // A title of several cells may be a heading that we do not know, which must not be passed over.
  const auto is_title = [](const Row& row) { return row.cells.size() == 1 && !is_data(row); };
  const auto first = std::ranges::find_if_not(rows, is_title);
  if (first != rows.end() && first->cells.size() > 1) rows.erase(rows.begin(), first);
  while (!rows.empty() && std::ranges::all_of(rows, starts_empty)) {
    for (Row& row : rows) row.cells.erase(row.cells.begin());
  }
  if (rows.size() < 2 || !std::ranges::all_of(rows, is_data)) return {};
  return rows;
}

std::vector<Row> bare_rows(const std::string& text) {
  std::vector<Row> single_column;
  for (const char separator : std::string_view(";\t|, ")) {
    std::vector<Row> rows = data_rows(text, separator);
    if (rows.empty()) continue;
    if (rows[0].cells.size() > 1) return rows;
    single_column = std::move(rows);
  }
  return single_column;
}

/// Empty if a cell is no number.
Numbers column_of(const std::vector<Row>& rows, std::size_t index) {
  Numbers numbers;
  for (const Row& row : rows) {
    const std::optional<double> number = number_in(row.cells[index]);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

double largest(const Numbers& numbers) {
  return std::abs(std::ranges::max(numbers, {}, [](double number) { return std::abs(number); }));
}

/// Whole numbers from 0 or 1, each once, with a few gaps at most.
bool counts_rows(const Numbers& numbers) {
  const auto whole = [](double number) { return number == std::trunc(number); };
  const double least = std::ranges::min(numbers);
  return std::ranges::all_of(numbers, whole) && (least == 0 || least == 1) &&
         largest(numbers) <= 2.0 * static_cast<double>(numbers.size()) &&
         std::set(numbers.begin(), numbers.end()).size() == numbers.size();
}

/// The keys of the columns from the azimuth on, or none if their meaning is not plain.
std::vector<std::string_view> position_keys(const std::vector<Numbers>& columns) {
  if (columns.empty() || columns.size() > 3 || largest(columns[0]) <= kRoomSize || largest(columns[0]) > 360)
    return {};
  if (columns.size() == 1) return {"azimuth_deg"};
  if (largest(columns[1]) > 90) return {};
  if (columns.size() == 2) {
    const bool may_be_distances = std::ranges::min(columns[1]) > 0 && largest(columns[1]) < kRoomSize;
    if (may_be_distances) return {};
    return {"azimuth_deg", "elevation_deg"};
  }
  const bool may_be_swapped = std::ranges::min(columns[1]) > 0 && largest(columns[1]) < largest(columns[2]);
  if (std::ranges::min(columns[2]) <= 0 || may_be_swapped) return {};
  return {"azimuth_deg", "elevation_deg", "distance_m"};
}

}  // namespace

bool is_bare_table(const std::string& text) { return !bare_rows(text).empty(); }

Table parse_bare_table(const std::string& text) {
  const std::vector<Row> rows = bare_rows(text);
  const Row& first = rows.at(0);
  const std::size_t width = first.cells.size();
  for (const Row& row : rows) {
    if (row.cells.size() == width) continue;
    throw LineError(row.line,
                    fmt::format("has {} values, but line {} has {}", row.cells.size(), first.line, width));
  }
  std::vector<Numbers> columns;
  columns.reserve(width);
  for (std::size_t i = 0; i < width; ++i) columns.push_back(column_of(rows, i));
  const auto is_name = [](const Row& row) { return !number_in(row.cells[0]); };
  // A single word among the azimuths is a slip, and makes no column of names.
  const bool named = 2 * std::ranges::count_if(rows, is_name) > std::ssize(rows);
  if (const auto slip = std::ranges::find_if(rows, is_name); !named && slip != rows.end())
    throw LineError(slip->line,
                    excerpt(slip->cells[0]) + " stands among numbers; give a number, or add a heading");
  const bool numbered = !named && counts_rows(columns[0]);
  if (named || numbered) columns.erase(columns.begin());
  Table table{.rows = {.kind = Value::Kind::kList, .line = first.line}, .keys = position_keys(columns)};
  if (table.keys.empty()) {
    throw LineError(first.line,
                    "has no heading, and its numbers do not show what they are; add one, such as "
                    "azimuth,elevation,distance (in degrees and metres) or right,front,up");
  }
  for (std::size_t r = 0; r < rows.size(); ++r) {
    Value& entry = table.rows.add(Value::Kind::kMap);
    entry.line = rows[r].line;
    if (named) entry.add_text("name", rows[r].cells[0]);
    if (numbered) table.numbering.push_back(rows[r].cells[0]);
    for (std::size_t i = 0; i < columns.size(); ++i)
      entry.add_number(std::string(table.keys[i]), columns[i][r]);
  }
  if (named || numbered) table.keys.insert(table.keys.begin(), named ? "name" : "number");
  table.warnings.emplace_back(
      first.line,
      fmt::format("there is no heading, so the columns are taken as {}, with azimuth positive to the left",
                  fmt::join(table.keys, ", ")));
  return table;
}

}  // namespace sectord::config
