#pragma once

#include <string>
#include <vector>

#include "config/schema/error.hpp"
#include "sectord/v1/settings.pb.h"

/// What `outputs` and the other keys of the output stage mean for the layout that plays.
namespace sectord::config {

/// Whether it has a trim, a delay, a reversed polarity or eq.
[[nodiscard]] bool shapes_sound(const v1::Output& output);

/// Throws KeyError if the two together have too long a delay or too many bands.
void check_sums(const v1::Speaker& speaker, const v1::Output& output);

/// Such as "channels 5, 6", or empty for none.
[[nodiscard]] std::string channels_text(std::vector<int> channels);

/// Sorts `outputs`, drops those at their defaults, and checks their sums with the layout. Throws KeyError.
void complete_outputs(v1::Settings& settings);

/// Null if there is none.
[[nodiscard]] const v1::Speaker* find_speaker(const v1::Layout& layout, int channel);

/// One without any effect if the channel has no entry.
[[nodiscard]] const v1::Output& output_of(const v1::Settings& settings, int channel);

/// By its own mute, or by the solo of another channel of the layout.
[[nodiscard]] bool is_silenced(const v1::Settings& settings, int channel);

/// Settings that are valid, but silence loudspeakers, have no effect or count twice.
[[nodiscard]] std::vector<std::string> output_warnings(const v1::Settings& settings);
/// Those, and what matters only in front of loudspeakers.
[[nodiscard]] std::vector<std::string> live_warnings(const v1::Settings& settings);

/// Throws KeyError if `gain_db` is higher.
void check_max_gain(const v1::Settings& settings, double max_gain_db);

}  // namespace sectord::config
