#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/words.hpp"

namespace sectord::config {

using io::alternatives, io::escaped, io::excerpt, io::is_utf8, io::lower_case;

inline constexpr std::size_t kMaxFileBytes = 1 << 20;

/// Stops just past the limit on size. Throws Error.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& file,
                                     std::size_t most_bytes = kMaxFileBytes);

/// The one decoder of users' text. Returns UTF-8 with plain line ends and spaces. Throws Error, which names
/// `file`.
[[nodiscard]] std::string decoded_text(std::string bytes, const std::filesystem::path& file);
[[nodiscard]] std::string read_text_file(const std::filesystem::path& file);

[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] std::vector<std::string> words_of(std::string_view text);

/// Whether they differ only in case, and in how they join words: gain_db, Gain-dB and gainDb are one.
[[nodiscard]] bool same_key(std::string_view first, std::string_view second);

/// A finite number with nothing after it.
[[nodiscard]] std::optional<double> to_number(std::string_view text);
[[nodiscard]] std::optional<bool> to_switch(std::string_view text);

/// To a millionth, so that a computed angle or length prints as one would type it.
[[nodiscard]] double rounded(double value);

/// " (did you mean x?)" if one of `words` is close to `typed`, or else nothing.
[[nodiscard]] std::string suggestion(std::string_view typed, const std::vector<std::string>& words);

}  // namespace sectord::config
