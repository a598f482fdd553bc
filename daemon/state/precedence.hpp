#pragma once

#include <string>
#include <vector>

#include "config/schema/keys.hpp"
#include "config/schema/load.hpp"
#include "sectord/v1/state.pb.h"

/// Which wins, key by key: the config or the saved settings. See docs/state.md.
namespace sectord::state {

using config::differing_keys, config::Keys;

/// A state with the config's settings, and the keys that its file and a list of KEY=VALUE name. One may be a
/// group, such as mounting. Throws config::Error.
[[nodiscard]] v1::StoredState configured_state(const config::Config& config,
                                               std::vector<std::string> assignments);

/// The keys whose configured value differs, and those that only `now` names.
[[nodiscard]] Keys edited_keys(const v1::StoredState& before, const v1::StoredState& now);

/// Makes `state` remember the config of `now`.
void take_config(v1::StoredState& state, const v1::StoredState& now);

/// `saved` with the `winners` from `configured`, and with the keys that must go with those. It never unmutes.
[[nodiscard]] v1::Settings reconciled(const v1::Settings& saved, const v1::Settings& configured,
                                      Keys winners);

}  // namespace sectord::state
