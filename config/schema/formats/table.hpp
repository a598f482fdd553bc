#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/schema/document.hpp"

namespace sectord::config {

/// A column that a table may have.
struct Column {
  enum class Kind { kText, kNumber, kNumberWithUnit, kSwitch };

  std::string_view key;
  /// The words that may head it, in lower case and separated by spaces.
  std::string_view headings;
  std::string_view unit{};
  /// kNumberWithUnit means that the heading must state the unit.
  Kind kind = Kind::kNumber;
  /// A heading has at least one such column.
  bool marks_heading = false;
};

struct Table {
  /// A list of maps, by the columns' keys. Empty cells are left out.
  Value rows;
  std::vector<std::string_view> keys{};
  std::vector<std::string> ignored_headings{};
  /// Each row's cell under the first heading that says only "Speaker", "No." or the like, and that heading.
  std::vector<std::string> numbering{};
  std::string numbering_heading{};
  std::vector<LineError> warnings{};

  [[nodiscard]] bool has(std::string_view key) const;
  void drop(std::string_view key);
};

/// By its heading, or else by its extension.
[[nodiscard]] bool is_table(const std::string& text, const std::filesystem::path& file,
                            std::span<const Column> columns);

[[nodiscard]] bool has_heading(const std::string& text, std::span<const Column> columns);

/// Reads CSV as spreadsheets save it. `example` is a heading, for the message if there is none. Throws
/// LineError.
[[nodiscard]] Table parse_table(const std::string& original, std::span<const Column> columns,
                                std::string_view example);

}  // namespace sectord::config
