#pragma once

#include <optional>

#include "config/schema/error.hpp"
#include "config/schema/keys.hpp"
#include "sectord/v1/settings.pb.h"

/// The microphone's settings, as a take carries them.
namespace sectord::config {

[[nodiscard]] int input_channels(const v1::Settings& settings);

/// The angles of a take's microphone, which a scene or a turn by hand replaces.
[[nodiscard]] Keys rotation_keys();
[[nodiscard]] v1::Settings without_rotation(const v1::Settings& microphone);

/// Only the keys that a take carries.
[[nodiscard]] v1::Settings microphone_of(const v1::Settings& settings);

/// For a take's chunk.
[[nodiscard]] std::string take_tag(const v1::Settings& settings);
/// For that of the loudspeakers' file, whose channels might else be taken for a microphone's.
[[nodiscard]] std::string loudspeakers_tag();
[[nodiscard]] bool is_loudspeakers_tag(const std::string& tag);

/// Only the microphone's keys, unchecked. Nothing for an empty tag. Throws Error.
[[nodiscard]] std::optional<v1::Settings> microphone_in(const std::string& tag);

/// `settings` with that microphone, checked. Orders that it cannot give are lowered. If it is the same array,
/// the exclusions of both hold. Throws Error.
[[nodiscard]] v1::Settings with_microphone(v1::Settings settings, const v1::Settings& microphone);

/// Holds only the spots that a take was recorded with, unchecked.
[[nodiscard]] v1::Settings spots_in(const std::string& tag);

}  // namespace sectord::config
