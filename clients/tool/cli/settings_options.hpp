#pragma once

#include <string>
#include <vector>

#include "clients/tool/cli/options.hpp"
#include "config/schema/load.hpp"
#include "config/schema/settings.hpp"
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

[[nodiscard]] Settings core_settings(const v1::Settings& settings);

/// --config and --set, as the daemon takes them.
class SettingsOptions {
 public:
  void declare(Options& options);

  [[nodiscard]] bool given() const { return !config_file_.empty() || !assignments_.empty(); }
  [[nodiscard]] Settings load() const { return core_settings(read().settings); }
  [[nodiscard]] config::Config read() const;
  /// Only what --set names.
  [[nodiscard]] config::Update assigned() const;

  /// Whether there is a config file, or an assignment to a key with `word` in it.
  [[nodiscard]] bool may_set(std::string_view word) const;
  [[nodiscard]] SettingsOptions with(std::string assignment) const;

 private:
  std::string config_file_;
  std::vector<std::string> assignments_;
};

}  // namespace sectord::tool
