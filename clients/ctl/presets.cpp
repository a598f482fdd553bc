#include <fmt/core.h>

#include "clients/ctl/changes.hpp"

namespace sectord::ctl {

void list_presets(const Options& options) {
  const auto response = connect(options).call<v1::ListPresetsResponse>(v1::ListPresetsRequest());
  if (options.json) return print_json(response);
  if (response.presets().empty()) note("There are no presets yet; `sectorctl preset save NAME` makes one.");
  for (const v1::Preset& preset : response.presets()) {
    print(fmt::format("{} {:<30} {}{}\n", preset.active() ? '*' : ' ', config::escaped(preset.name()),
                      preset.saved_at(), preset.problem()));
  }
}

void save_preset(const Options& options) {
  auto request = named<v1::SavePresetRequest>(options);
  request.set_overwrite(options.overwrite);
  do_named<v1::SavePresetResponse>("Saved", request, options);
}

void recall_preset(const Options& options) {
  make_change<v1::RecallPresetResponse>(named<v1::RecallPresetRequest>(options), options);
}

void delete_preset(const Options& options) {
  do_named<v1::DeletePresetResponse>("Deleted", named<v1::DeletePresetRequest>(options), options);
}

}  // namespace sectord::ctl
