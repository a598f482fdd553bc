#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "config/schema/document.hpp"

namespace sectord::config {

/// Allows for coordinates with two decimals.
inline constexpr double kUnitSphereTolerance = 0.01;

/// A position as a floor plan shows it, which is the x, y and z of most programs.
struct PlanPoint {
  double right = 0;
  double front = 0;
  double up = 0;
};

/// Another program's layout in our keys, with the lines of the original. It is checked as our own files are.
struct Draft {
  Value head{.kind = Value::Kind::kMap};
  Value speakers{.kind = Value::Kind::kList};
  std::vector<LineError> warnings{};
  /// Those that are left out count too, so that a message can give a loudspeaker's place in the file.
  int listed = 0;

  /// Sets `name` or `description` from free text, unless that is null or empty.
  void describe(const std::string& key, const Value* text);
  /// Its `key` is its place in the file, from 1.
  Value& add_speaker(int line);
  /// Passes over an entry of the file's list, with a warning.
  void leave_out(int line, const std::string& warning);
  /// Adds angles of any size, as some programs allow, to the last loudspeaker. Warns of those that it folds.
  void add_direction(double azimuth_deg, double elevation_deg, int line);
  /// Adds a direction and a distance to the last loudspeaker.
  void add_position(const PlanPoint& point);
  void add_eq_band(const std::string& type, double frequency_hz, double q, double gain_db = 0);
  /// Adds a linear gain to the last loudspeaker, as a level and a polarity. Zero removes the loudspeaker.
  void apply_gain(const Value& factor);
  /// Takes loudspeakers called LFE or Sub for subwoofers, and warns of each.
  void find_subwoofers_by_name();
  /// Whether all distances are within `tolerance` of 1, as where a program knows only directions.
  [[nodiscard]] bool on_unit_sphere(double tolerance) const;
  void drop_distances();
};

/// An attribute or entry that may be missing.
[[nodiscard]] double number_or(const Value& map, std::string_view key, double fallback);
[[nodiscard]] bool switch_or(const Value& map, std::string_view key, bool fallback);

/// Three numbers in one text, such as "1 0 0" or "(1, 0, 0)". Throws LineError.
[[nodiscard]] std::array<double, 3> three_numbers(const Value& value);

}  // namespace sectord::config
