#pragma once

#include <optional>

#include "config/schema/formats/rows.hpp"
#include "config/schema/formats/table.hpp"

/// Finds a table's heading, and what its cells mean.
namespace sectord::config {

struct Heading {
  char separator;
  std::size_t row;
};

[[nodiscard]] std::optional<Heading> find_heading(const std::string& text, std::span<const Column> columns);

/// Takes the comment mark off a heading such as "# azimuth,elevation", if the data follow it.
[[nodiscard]] std::string with_heading_uncommented(const std::string& text, std::span<const Column> columns);

/// Whether the cell says no more than "Speaker", "No." or "#".
[[nodiscard]] bool heads_numbering(const std::string& cell);

/// Throws LineError if a table without a heading has a cell that was meant to be one.
void refuse_near_heading(const std::string& text, std::span<const Column> columns);

/// Whether a row below the heading of `table` is a heading too.
[[nodiscard]] bool repeats_heading(const Row& row, std::span<const Column> columns, const Table& table);
[[nodiscard]] bool has_number(const Row& row);
/// A row of sums may well hold valid angles.
[[nodiscard]] bool is_total(const Row& row);

/// Adds a row of units to the heading above it, and returns whether it was one.
bool join_units(Row& heading, const Row& below);

/// The column of each cell, or null. Notes the keys and ignored headings in `table`. Throws LineError.
[[nodiscard]] std::vector<const Column*> read_heading(const Row& heading, std::span<const Column> columns,
                                                      Table& table);

}  // namespace sectord::config
