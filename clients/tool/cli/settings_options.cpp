#include "clients/tool/cli/settings_options.hpp"

#include "clients/tool/cli/console.hpp"
#include "config/mapping/core_settings.hpp"
#include "config/schema/load.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"

namespace sectord::tool {

Settings core_settings(const v1::Settings& settings) {
  return {config::render_settings(settings), config::output_settings(settings),
          config::output_warnings(settings)};
}

RenderSettings Settings::without_output_stage() const {
  RenderSettings bare = render;
  for (Loudspeaker& speaker : bare.layout.speakers) {
    speaker = {.name = speaker.name,
               .channel = speaker.channel,
               .azimuth_deg = speaker.azimuth_deg,
               .elevation_deg = speaker.elevation_deg,
               .distance_m = speaker.distance_m,
               .subwoofer = speaker.subwoofer};
  }
  bare.align_distances = false;
  bare.bass_management = {};
  bare.binaural = {};
  return bare;
}

void SettingsOptions::declare(Options& options) {
  options.text("--config", "FILE", config_file_, "YAML file of settings, as for sectord");
  options.list("--set", "KEY=VALUE", assignments_, "A setting, on top of the file's; may be repeated");
}

config::Config SettingsOptions::read() const {
  config::Config config = config::load_config(config_file_, assignments_);
  for (const std::string& warning : config.warnings) warn(warning);
  return config;
}

config::Update SettingsOptions::assigned() const {
  std::vector<std::string> assignments = assignments_;
  std::erase_if(assignments, config::is_daemon_key);
  return config::parse_update(assignments);
}

bool SettingsOptions::may_set(std::string_view word) const {
  return !config_file_.empty() || std::ranges::any_of(assignments_, [&](const std::string& assignment) {
    return config::lower_case(assignment).find(word) < assignment.find('=');
  });
}

SettingsOptions SettingsOptions::with(std::string assignment) const {
  SettingsOptions more = *this;
  more.assignments_.push_back(std::move(assignment));
  return more;
}

}  // namespace sectord::tool
