#include <fmt/core.h>

#include "clients/ctl/commands.hpp"
#include "clients/ctl/connection.hpp"
#include "clients/ctl/terminal.hpp"
#include "config/schema/error.hpp"
#include "config/schema/text.hpp"

namespace sectord::ctl {
namespace {

template <typename Call, typename Request>
void replace_settings(Call call, Request request, const Options& options) {
  request.set_dry_run(options.dry_run);
  if (options.if_revision) request.set_expected_revision(*options.if_revision);
  const Connection daemon = connect(options);
  const v1::Settings before = daemon.settings().settings();
  v1::UpdateSettingsResponse after;
  after.ParseFromString((daemon.*call)(request).SerializeAsString());  // The two have the same fields.
  print_change(before, after, options);
}

}  // namespace

void list_presets(const Options& options) {
  const v1::ListPresetsResponse response = connect(options).presets();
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
  const v1::SavePresetResponse response = connect(options).save(request);
  options.json ? print_json(response) : print("Saved " + config::escaped(options.name) + ".\n");
}

void recall_preset(const Options& options) {
  replace_settings(&Connection::recall, named<v1::RecallPresetRequest>(options), options);
}

void reset(const Options& options) {
  replace_settings(&Connection::reset, v1::ResetSettingsRequest(), options);
}

void delete_preset(const Options& options) {
  const v1::DeletePresetResponse response = connect(options).remove(named<v1::DeletePresetRequest>(options));
  options.json ? print_json(response) : print("Deleted " + config::escaped(options.name) + ".\n");
}

}  // namespace sectord::ctl
