#include "daemon/state/presets.hpp"

#include "config/schema/print.hpp"

namespace sectord::state {

v1::Settings recalled(v1::Settings preset, const v1::Settings& present) {
  config::Keys kept{"patch", "source_gains"};  // A source's id means nothing at another time.
  if (preset.input() == present.input() &&
      config::to_json(preset.custom_array()) == config::to_json(present.custom_array()))
    kept.insert("excluded_capsules");
  return config::updated(config::with_mutes_of(config::with_keys(std::move(preset), present, kept), present),
                         {});
}

v1::Preset Presets::save(const std::string& name, const v1::Settings& settings, bool overwrite) {
  v1::StoredPreset stored;
  *stored.mutable_settings() = settings;
  stored.mutable_settings()->clear_patch();
  stored.mutable_settings()->clear_source_gains();
  Shelf::save(name, std::move(stored), overwrite);
  return describe(name, settings);
}

v1::Preset Presets::describe(const std::string& name, const v1::Settings& present) const {
  return entry<v1::Preset>(name, [&](v1::Preset& preset, const v1::StoredPreset& stored) {
    preset.set_active(config::differing_keys(present, recalled(stored.settings(), present)).empty());
  });
}

std::vector<v1::Preset> Presets::list(const v1::Settings& present) const {
  std::vector<v1::Preset> presets;
  for (const std::string& name : names()) presets.push_back(describe(name, present));
  return presets;
}

}  // namespace sectord::state
