#include "config/schema/formats/numbering.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr double kMostChannels = 256;

/// 3, 3.0, "3." and "#3" are all 3.
std::optional<double> whole_number_in(std::string cell) {
  if (cell.starts_with('#')) cell.erase(0, 1);
  std::ranges::replace(cell, ',', '.');
  const std::optional<double> number = to_number(cell);
  return number && *number >= 0 && *number == std::trunc(*number) ? number : std::nullopt;
}

/// Empty unless each cell has a number of its own, up to `highest`. Numbers from 0 are raised by 1.
std::vector<double> channels_in(const std::vector<std::string>& cells, double highest) {
  std::vector<double> channels;
  for (const std::string& cell : cells) {
    const std::optional<double> number = whole_number_in(cell);
    if (!number || *number > highest || std::ranges::count(channels, *number) > 0) return {};
    channels.push_back(*number);
  }
  if (std::ranges::count(channels, 0) > 0) {
    for (double& channel : channels) ++channel;
  }
  return channels;
}

/// Names such as 1, 2, 5, Sub or S3, S2, S1, whose numbers are not their rows'.
bool numbered_out_of_order(const std::vector<std::string>& cells) {
  std::set<std::string> stems;
  std::vector<double> offsets;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const std::size_t digits = cells[row].find_last_not_of("0123456789") + 1;
    const std::optional<double> number = to_number(cells[row].substr(digits));
    if (!number) continue;
    stems.insert(cells[row].substr(0, digits));
    offsets.push_back(*number - static_cast<double>(row));
  }
  if (stems.size() != 1 || 2 * offsets.size() <= cells.size()) return false;
  return std::ranges::count(offsets, 0) < std::ssize(offsets) &&
         std::ranges::count(offsets, 1) < std::ssize(offsets);
}

}  // namespace

void number_channels(Table& table) {
  if (table.has("channel")) return;
  std::vector<Value>& rows = table.rows.children;
  std::vector<std::string> names;
  names.reserve(rows.size());
  for (const Value& row : rows) names.push_back(row.find("name") == nullptr ? "" : row.at("name").text);
  std::vector<double> channels = channels_in(table.numbering, kMostChannels);
  if (!channels.empty()) std::erase(table.ignored_headings, table.numbering_heading);
  // Under "Name", large numbers are rather labels, such as 101 or an azimuth.
  if (channels.empty())
    channels = channels_in(names, std::min(2.0 * static_cast<double>(rows.size()), kMostChannels));
  if (channels.empty() && (numbered_out_of_order(table.numbering) || numbered_out_of_order(names))) {
    table.warnings.emplace_back(table.rows.line,
                                "the channels follow the rows, and not the loudspeakers' numbers; to choose "
                                "them, add a column headed channel");
  }
  bool reordered = false;
  for (std::size_t row = 0; row < channels.size(); ++row) {
    // The default name is the same number, without a spreadsheet's decimals.
    if (to_number(names[row]) == channels[row])
      std::erase_if(rows[row].children, [](const Value& cell) { return cell.key == "name"; });
    rows[row].add_number("channel", channels[row]);
    reordered = reordered || channels[row] != static_cast<double>(row + 1);
  }
  if (reordered) {
    const bool from_zero = std::ranges::count(table.numbering, "0") + std::ranges::count(names, "0") > 0;
    table.warnings.emplace_back(table.rows.line,
                                std::string("the loudspeakers' numbers are taken for their channels") +
                                    (from_zero ? ", with 0 on channel 1" : ""));
  }
}

}  // namespace sectord::config
