#include "clients/ctl/changes.hpp"

#include <fmt/format.h>

#include "config/schema/changes.hpp"
#include "config/schema/load.hpp"

namespace sectord::ctl {

void print_change(const v1::Settings& before, const google::protobuf::Message& response,
                  const Options& options) {
  if (options.json) return print_json(response);
  v1::UpdateSettingsResponse after;
  after.ParseFromString(response.SerializeAsString());

  const std::vector<std::string> changes = config::describe_changes(before, after.settings());
  for (const std::string& change : changes) print(change + '\n');
  if (options.dry_run) {
    const v1::Effect& effect = after.effect();
    if (effect.louder_db() > 0)
      print(fmt::format("Up to {:.1f} dB louder: {}.\n", effect.louder_db(),
                        fmt::join(effect.louder_because(), "; ")));
    print("Dry run: the settings are valid, and nothing was changed.\n");
  } else {
    print(fmt::format("{} revision {}{}.\n", changes.empty() ? "No change; still at" : "Now at",
                      after.revision(), after.audible() ? "" : ", to be heard when JACK runs"));
  }
  for (const std::string& warning : after.warnings()) note("warning: " + warning);
}

void set(const Options& options) {
  const config::Update update = config::parse_update(options.assignments);
  for (const std::string& warning : update.warnings) note("warning: " + warning);
  v1::UpdateSettingsRequest request;
  *request.mutable_settings() = update.settings;
  request.mutable_reset()->Add(update.reset.begin(), update.reset.end());
  make_change<v1::UpdateSettingsResponse>(request, options);
}

void reset(const Options& options) {
  make_change<v1::ResetSettingsResponse>(v1::ResetSettingsRequest(), options);
}

void undo(const Options& options) {
  make_change<v1::UndoResponse>(
      v1::UndoRequest(), options,
      [](const auto& response, const Options& /*options*/) { return "Undo " + response.step(); });
}

void redo(const Options& options) {
  make_change<v1::RedoResponse>(
      v1::RedoRequest(), options,
      [](const auto& response, const Options& /*options*/) { return "Redo " + response.step(); });
}

}  // namespace sectord::ctl
