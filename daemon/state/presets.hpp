#pragma once

#include "daemon/state/shelf.hpp"

namespace sectord::state {

/// What recalling `preset` makes of the `present` settings. It never changes a mute, a solo or the patch, nor
/// lets a capsule back in that has been excluded since.
[[nodiscard]] v1::Settings recalled(v1::Settings preset, const v1::Settings& present);

/// Whole settings by name.
class Presets : public Shelf<v1::StoredPreset> {
 public:
  explicit Presets(const std::filesystem::path& state_dir) : Shelf(state_dir / "presets", "preset", 256) {}

  v1::Preset save(const std::string& name, const v1::Settings& settings, bool overwrite);
  [[nodiscard]] std::vector<v1::Preset> list(const v1::Settings& present) const;

 private:
  [[nodiscard]] v1::Preset describe(const std::string& name, const v1::Settings& present) const;
};

}  // namespace sectord::state
