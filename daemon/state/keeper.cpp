#include "daemon/state/keeper.hpp"

#include <fmt/core.h>

#include <utility>

#include "config/schema/changes.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/control/patch.hpp"
#include "daemon/state/files.hpp"
#include "daemon/state/jack_config.hpp"
#include "daemon/state/precedence.hpp"
#include "sectord/v1/status.pb.h"

namespace sectord::state {
namespace {

void log_winners(const v1::Settings& saved, const v1::Settings& configured, const v1::Settings& next) {
  for (const std::string& change : config::describe_changes(saved, next))
    log::info("The config wins over the saved " + change);
  for (const std::string& change : config::describe_changes(configured, next))
    log::info("The saved value wins over the config's " + change);
}

void warn_of_overruled_assignments(const v1::StoredState& state) {
  for (const std::string& key : differing_keys(state.settings(), state.configured())) {
    if (key == "mute" || std::ranges::count(state.assigned_keys(), key) == 0) continue;
    log::warning(
        "--set " + key +
        " is the same as at the last start, so the change made since then wins; --reset-state drops it");
  }
}

}  // namespace

Keeper::Keeper(CommandLine line, const config::Config& config, LoadConfig load,
               const audio::JackOptions& jack, const std::filesystem::path& folder)
    : line_(std::move(line)),
      running_(config.daemon),
      load_(std::move(load)),
      file_(folder),
      history_file_(folder) {
  v1::StoredState fresh = configured_state(config, line_.assignments);
  std::optional<v1::StoredState> saved;
  try {
    saved = file_.read();
    const v1::StoredState state = saved ? resumed(*saved, fresh) : fresh;
    start(state, jack);
    if (saved) log_winners(saved->settings(), config.settings, state.settings());
    warn_of_overruled_assignments(state);
  } catch (const Unreadable& failure) {
    start_muted(fresh, failure.what(), jack);
  } catch (const std::invalid_argument& failure) {
    if (!saved) throw;
    fresh.set_revision(saved->revision() + 1);
    start_muted(fresh, std::string("the saved settings cannot be rendered: ") + failure.what(), jack);
  }
  if (const std::string reason = file_.newest().mute_reason(); !reason.empty()) log::error(reason);
  // Only now, so that a config that cannot start leaves the file as it was.
  file_.save();
}

v1::StoredState Keeper::resumed(v1::StoredState saved, const v1::StoredState& fresh) const {
  const v1::Settings& configured = fresh.configured();
  Keys winners = edited_keys(saved, fresh);
  if (line_.reset_state) winners.merge(differing_keys(saved.settings(), configured));
  v1::Settings next = reconciled(saved.settings(), configured, std::move(winners));
  if (next.gain_db() > running_.max_gain_db()) {
    log::warning(fmt::format("The saved gain_db of {} is lowered to max_gain_db, {}", next.gain_db(),
                             running_.max_gain_db()));
    next.set_gain_db(running_.max_gain_db());
  }
  if (!differing_keys(saved.settings(), next).empty()) saved.set_revision(saved.revision() + 1);
  if (!next.mute()) saved.clear_mute_reason();
  *saved.mutable_settings() = std::move(next);
  take_config(saved, fresh);
  return saved;
}

void Keeper::start(const v1::StoredState& state, const audio::JackOptions& jack) {
  file_.edit([&](v1::StoredState& newest) { newest = state; });
  const auto note = [this](const control::Snapshot& snapshot) {
    file_.edit([&](v1::StoredState& newest) {
      *newest.mutable_settings() = snapshot.settings;
      newest.set_revision(snapshot.revision);
      if (!snapshot.settings.mute()) newest.clear_mute_reason();
    });
  };
  const auto save = [this] {
    const std::optional<std::string> warning = file_.save();
    return warning ? warning : history_file_.save();
  };
  controller_ = std::make_unique<control::Controller>(
      state.settings(), jack, control::LoadLimit(running_.load_limit_percent()),
      config::DataDirs(running_.data_dirs().begin(), running_.data_dirs().end()), running_.max_gain_db(),
      control::Memory{
          .revision = state.revision(), .note = note, .save = save, .history = history_file_.history()});
}

void Keeper::start_muted(v1::StoredState state, const std::string& cause, const audio::JackOptions& jack) {
  const std::string name = file_.set_aside();
  state.mutable_settings()->set_mute(true);
  state.set_mute_reason(
      fmt::format("Started muted, from the config, because {}. {}Check the settings, then "
                  "set mute=false",
                  cause, name.empty() ? "" : "The file is kept as " + name + ". "));
  start(state, jack);
}

v1::Settings Keeper::reset(const v1::Settings& present) const {
  v1::Settings settings = file_.newest().configured();
  settings.set_mute(present.mute());
  return settings;
}

v1::GetConfigResponse Keeper::whole_config() const {
  v1::GetConfigResponse config;
  *config.mutable_settings() = controller_->current().settings;
  v1::DaemonConfig& daemon = *config.mutable_daemon() = running_;
  daemon.set_listen(line_.listen.value_or(daemon.listen()));
  daemon.set_http(line_.http.value_or(daemon.http()));
  for (const std::string& warning : store_connections(
           controller_->connections(), control::patch_of(config.settings()), *daemon.mutable_jack()))
    config.add_warnings(warning);
  return config;
}

void Keeper::report(v1::GetStatusResponse& status) const {
  const v1::StoredState state = file_.newest();
  for (const std::string& key : differing_keys(state.settings(), state.configured()))
    status.add_differs_from_config(key);
  if (!state.mute_reason().empty()) status.add_warnings(state.mute_reason());
  if (const auto warning = file_.warning()) status.add_warnings(*warning);
  const std::lock_guard lock(mutex_);
  for (const std::string& warning : reload_warnings_) status.add_warnings(warning);
}

void Keeper::reload() {
  std::vector<std::string> warnings;
  bool reloaded = false;
  try {
    // An editor or a copy that was cut off leaves this, and it would return every key to its default.
    if (!line_.config_file.empty() && config::trimmed(config::read_text_file(line_.config_file)).empty())
      throw config::Error("the file is empty; for the defaults, write {} in it");
    const config::Config config = load_();
    apply(configured_state(config, line_.assignments));
    for (const std::string& warning : config.warnings) log::warning(warning);
    warnings = start_only_warnings(config.daemon);
    reloaded = true;
  } catch (const std::exception& failure) {
    warnings = {std::string("The config was not reloaded, and nothing has changed: ") + failure.what()};
  }
  std::unique_lock lock(mutex_);
  reload_warnings_ = warnings;
  lock.unlock();
  for (const std::string& warning : warnings) log::warning(warning);
  if (reloaded) log::info("Reloaded the config");
}

void Keeper::apply(const v1::StoredState& fresh) {
  const v1::Settings& configured = fresh.configured();
  const Keys edited = edited_keys(file_.newest(), fresh);
  v1::Settings before;
  control::Change change{.update = {}, .author = "a reload of the config", .title = "a reload of the config"};
  change.replacement = [&](const v1::Settings& present) {
    before = present;
    return reconciled(present, configured, edited);
  };
  change.on_commit = [&] { file_.edit([&](v1::StoredState& newest) { take_config(newest, fresh); }); };
  const control::ChangeResult result = controller_->apply(change);
  log_winners(before, configured, result.snapshot.settings);
}

std::vector<std::string> Keeper::start_only_warnings(const v1::DaemonConfig& edited) const {
  std::vector<std::string> warnings;
  for (const std::string& key : differing_keys(running_, edited)) {
    const bool overridden = (key == "listen" && line_.listen) || (key == "http" && line_.http) ||
                            (key == "state_dir" && line_.state_dir) ||
                            (key == "log_level" && line_.log_level);
    warnings.push_back(key + " has changed in the config, and needs a restart" +
                       (overridden ? " without the flag that overrides it" : ""));
  }
  return warnings;
}

}  // namespace sectord::state
