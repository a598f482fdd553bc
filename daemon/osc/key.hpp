#pragma once

#include <string>
#include <vector>

#include "config/schema/fields.hpp"

namespace sectord::osc {

inline constexpr std::string_view kRoot = "/sectord";
/// As a value it resets a key, and in an answer it stands for one that is unset or empty.
inline constexpr const char* kDefaultWord = "default";

/// A setting, a group of them or an item of a list, as an address names it.
struct Key {
  struct Part {
    const config::Field* field;
    int item = 0;  ///< A channel in a keyed list, or else a place from 1. 0 names the whole field.

    [[nodiscard]] bool is_place() const { return item > 0 && config::key_field(*field) == nullptr; }
    bool operator==(const Part&) const = default;
  };

  /// Throws config::Error if there is no such key, or if it is out of OSC's reach.
  [[nodiscard]] static Key at(std::string_view address);

  [[nodiscard]] Key child(const config::Field* field, int item = 0) const;
  [[nodiscard]] const config::Field& field() const { return *parts.back().field; }
  [[nodiscard]] std::string address() const;
  /// Such as outputs.5.eq[2].q.
  [[nodiscard]] std::string dotted() const;
  /// Whether it goes through a list by an item's place.
  [[nodiscard]] bool has_place() const;
  /// Whether `other` is this key, or lies below it.
  [[nodiscard]] bool covers(const Key& other) const;

  bool operator==(const Key&) const = default;

  std::vector<Part> parts;  ///< None for all the settings.
};

/// Why OSC may neither change nor read the field; null if it may.
[[nodiscard]] const char* why_out_of_reach(const config::Field& field);

}  // namespace sectord::osc
