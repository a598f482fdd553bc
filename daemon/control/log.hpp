#pragma once

#include <cstdint>
#include <string_view>

/// The daemon's log, on standard error. Control characters are escaped, so one call is one line whatever a
/// client has named its things. Not for the audio thread.
namespace sectord::log {

void info(std::string_view message);
void warning(std::string_view message);
void error(std::string_view message);

/// A warning that clients can cause at will. All are counted, but after a burst only a few are written.
void refusal(std::string_view message);
[[nodiscard]] std::uint64_t refusal_count();

/// Takes `debug`, `info`, `warning` or `error`.
void set_level(std::string_view level);

}  // namespace sectord::log
