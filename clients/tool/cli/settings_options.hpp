#pragma once

#include <string>
#include <vector>

#include "clients/tool/cli/options.hpp"
#include "clients/tool/signal/sound.hpp"
#include "core/plan/settings.hpp"

namespace sectord::tool {

struct Settings {
  RenderSettings render;
  OutputSettings output;
  std::vector<std::string> output_warnings;

  /// For measuring the rendering alone, without what belongs to a room or a head. Of the layout binaural,
  /// that leaves its virtual loudspeakers.
  [[nodiscard]] RenderSettings without_output_stage() const;
};

/// --config and --set, as the daemon takes them.
class SettingsOptions {
 public:
  void declare(Options& options);

  [[nodiscard]] bool given() const { return !config_file_.empty() || !assignments_.empty(); }
  [[nodiscard]] Settings load() const;

  /// Whether there is a config file, or an assignment to a key with `word` in it.
  [[nodiscard]] bool may_set(std::string_view word) const;
  [[nodiscard]] SettingsOptions with(std::string assignment) const;

  /// The same for `file` as the input. It gives an open Ambisonic order its value, and must fit the rest.
  [[nodiscard]] Settings load_for(const SoundReader& file) const;

 private:
  std::string config_file_;
  std::vector<std::string> assignments_;
};

}  // namespace sectord::tool
