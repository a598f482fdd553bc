#pragma once

#include <set>
#include <string>
#include <string_view>

#include "config/schema/fields.hpp"
#include "config/schema/settings.hpp"

/// Settings, taken apart and put together key by key.
namespace sectord::config {

/// Dotted, such as mounting.yaw_deg or outputs.5.gain_db.
using Keys = std::set<std::string>;

/// For checked settings, or for two daemon configs.
[[nodiscard]] Keys differing_keys(const Message& one, const Message& other);

/// Those that it sets or resets. One that it resets may be a group, such as mounting.
[[nodiscard]] Keys named_keys(const Update& update);

/// Those whose rule has this `part`.
[[nodiscard]] Keys keys_of_part(std::string_view part);

/// Whether `keys` hold `key`, or a group or list that it lies in.
[[nodiscard]] bool covers(const Keys& keys, const std::string& key);

/// Throws Error if there is no such key.
[[nodiscard]] const Field& field_of(const std::string& key);

/// Whether its rule has `moves`.
[[nodiscard]] bool is_moving_key(const std::string& key);

/// `settings` with these keys as `source` has them, set or not. The result is unchecked. Throws Error.
[[nodiscard]] v1::Settings with_keys(v1::Settings settings, v1::Settings source, const Keys& keys);

/// Whether it is the master's mute, or a channel's mute or solo.
[[nodiscard]] bool is_mute_key(const std::string& key);

/// `settings` with the mutes and solos of `present` in place of its own. The result is unchecked.
[[nodiscard]] v1::Settings with_mutes_of(v1::Settings settings, const v1::Settings& present);

}  // namespace sectord::config
