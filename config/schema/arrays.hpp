#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "config/schema/error.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

/// The value of `input` that selects `custom_array`.
inline constexpr std::string_view kCustomArray = "custom";

/// The array that plays, or null for Ambisonics. Throws KeyError if `input` selects a missing custom array.
[[nodiscard]] const v1::MicrophoneArray* active_array(const v1::Settings& settings);

/// Checks the capsules against each other, and leaves one radius and an elevation for each. Its keys in a
/// KeyError start with `prefix`.
void complete_array(v1::MicrophoneArray& array, const std::string& prefix);

/// From YAML, a table with a heading or SPARTA's JSON. Checked and complete. Throws Error.
[[nodiscard]] v1::MicrophoneArray read_array_file(const std::filesystem::path& file);
/// The same from decoded text; `file` is not opened.
[[nodiscard]] v1::MicrophoneArray parse_array(const std::string& text, const std::filesystem::path& file);

}  // namespace sectord::config
