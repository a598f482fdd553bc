#include "daemon/state/precedence.hpp"

#include <algorithm>

#include "config/schema/arrays.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/microphone.hpp"

namespace sectord::state {
namespace {

using config::Field;

void list_keys(const config::Update& update, google::protobuf::RepeatedPtrField<std::string>& keys) {
  for (const std::string& key : config::named_keys(update)) *keys.Add() = key;
}

Keys array_keys() {
  Keys keys;
  for (const Field* field : config::fields_of(*v1::Settings::descriptor())) {
    if (config::rule_of(*field).of_array()) keys.insert(field->name());
  }
  return keys;
}

void add_coupled_keys(const v1::Settings& saved, const v1::Settings& configured, Keys& winners) {
  const auto pull = [&](const Keys& causes, const Keys& effects) {
    if (std::ranges::any_of(causes, [&](const std::string& key) { return winners.contains(key); }))
      winners.insert(effects.begin(), effects.end());
  };
  pull({"custom_layout"}, {"layout"});
  if (configured.layout() == config::kCustomLayout) pull({"layout"}, {"custom_layout"});

  pull({"zotter_preset", "zotter_cut_on_hz"}, {"zotter_preset", "zotter_cut_on_hz", "encoder"});
  pull({"responses_file"}, {"encoder"});
  if (configured.encoder() == "measured") pull({"encoder"}, {"responses_file"});

  pull({"custom_array"}, {"input"});
  if (config::selects_another_array(saved, configured)) {
    // One microphone's trims must never meet another's capsules.
    pull(array_keys(), {"input"});
    pull({"input"}, array_keys());
    pull({"input"}, {"last_array"});
  }
  if (configured.input() == config::kCustomArray) pull({"input"}, {"custom_array"});
}

/// Throws config::Error if the two sides do not fit together.
v1::Settings combined(const v1::Settings& saved, const v1::Settings& configured, const Keys& winners) {
  v1::Settings next = config::with_keys(saved, configured, winners);
  if (winners.contains("input") && !winners.contains("last_array")) {
    v1::Settings named;
    named.set_encoder(next.encoder());
    config::follow_microphone_change(saved, named, next);
  }
  return config::updated(next, {});
}

}  // namespace

v1::StoredState configured_state(const config::Config& config, std::vector<std::string> assignments) {
  v1::StoredState state;
  state.set_revision(1);
  *state.mutable_settings() = *state.mutable_configured() = config.settings;
  list_keys(config.from_file, *state.mutable_file_keys());
  std::erase_if(assignments, config::is_daemon_key);
  list_keys(config::parse_update(assignments), *state.mutable_assigned_keys());
  return state;
}

Keys edited_keys(const v1::StoredState& before, const v1::StoredState& now) {
  Keys keys = differing_keys(before.configured(), now.configured());
  const auto add_new = [&](const auto& earlier, const auto& present) {
    for (const std::string& key : present) {
      if (std::ranges::count(earlier, key) == 0) keys.insert(key);
    }
  };
  add_new(before.file_keys(), now.file_keys());
  add_new(before.assigned_keys(), now.assigned_keys());
  return keys;
}

void take_config(v1::StoredState& state, const v1::StoredState& now) {
  *state.mutable_configured() = now.configured();
  *state.mutable_file_keys() = now.file_keys();
  *state.mutable_assigned_keys() = now.assigned_keys();
}

v1::Settings reconciled(const v1::Settings& saved, const v1::Settings& configured, Keys winners) {
  v1::Settings next = configured;
  // A saved key that no longer fits gives way. If the misfit is the config's, what it depends on does.
  for (bool again = true; again;) {
    add_coupled_keys(saved, configured, winners);
    try {
      next = combined(saved, configured, winners);
      again = false;
    } catch (const config::KeyError& misfit) {
      const std::string key = misfit.key().substr(0, misfit.key().find('['));
      const Keys causes = key.starts_with("outputs.") ? Keys{"layout"} : Keys{"input", "input_order"};
      const auto gives_way = [&](const std::string& name) { return winners.insert(name).second; };
      again = gives_way(key) || std::ranges::any_of(causes, gives_way);
    }
  }
  if (saved.mute()) next.set_mute(true);
  return next;
}

}  // namespace sectord::state
