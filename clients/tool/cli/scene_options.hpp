#pragma once

#include <memory>

#include "clients/tool/cli/settings_options.hpp"
#include "clients/tool/signal/sound.hpp"
#include "core/scene/scene.hpp"

namespace sectord::tool {

/// The options that describe a simulated scene. The settings choose its microphone.
class SceneOptions {
 public:
  void declare(Options& options);

  /// Whether any of them was given.
  [[nodiscard]] bool given() const;
  /// The sound files that the sources name.
  [[nodiscard]] std::vector<std::string> files() const;

  /// Without a `sample_rate`, it has that of the files, or 48 kHz. Without --seconds, it lasts until the
  /// files have died away; with no file either, for `default_seconds`, or else for ever.
  [[nodiscard]] std::unique_ptr<Stream> open(std::optional<int> sample_rate,
                                             std::optional<double> default_seconds) const;

 private:
  [[nodiscard]] std::optional<scene::Room> room() const;

  SettingsOptions settings_;
  std::vector<std::string> sources_;
  std::string room_size_;
  std::optional<double> seconds_, decay_s_, noise_db_, mismatch_db_, seed_;
};

}  // namespace sectord::tool
