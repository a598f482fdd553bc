#include "daemon/control/controller.hpp"

#include <algorithm>
#include <utility>

#include "config/mapping/core_settings.hpp"
#include "config/schema/changes.hpp"
#include "config/schema/microphone.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/tuning.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

void log_new_warnings(const std::vector<std::string>& before, const std::vector<std::string>& after) {
  for (const std::string& warning : after) {
    if (std::ranges::count(before, warning) == 0) log::warning(warning);
  }
}

}  // namespace

Controller::Controller(v1::Settings settings, audio::JackOptions options, LoadLimit limit,
                       config::DataDirs data_dirs, double max_gain_db, Memory memory)
    : data_dirs_(std::move(data_dirs)),
      max_gain_db_(max_gain_db),
      memory_(std::move(memory)),
      current_{std::move(settings), memory_.revision},
      files_(current_.settings),
      playout_(config::render_settings(current_.settings, files_), config::output_settings(current_.settings),
               std::move(options), limit) {
  log_new_warnings({}, config::live_warnings(current().settings));
}

Snapshot Controller::current() const {
  const std::lock_guard lock(mutex_);
  return current_;
}

ChangeResult Controller::apply(const Change& change) {
  try {
    Change allowed = change;
    allowed.update = config::confined(change.update, current().settings, data_dirs_);
    ChangeResult result = commit(allowed);
    if (change.dry_run) return result;
    // The sound is changing already. Even if nothing differed, an earlier caller's write may be under way.
    if (auto warning = memory_.save()) result.warnings.push_back(std::move(*warning));
    result.audible = playout_.wait_until_audible();
    return result;
  } catch (const std::exception& failure) {
    if (!change.dry_run) log::refusal("Refused a change by " + change.author + ": " + failure.what());
    throw;
  }
}

v1::Settings Controller::propose(const Change& change) const {
  if (stopping_) throw audio::JackError("sectord is stopping");
  if (change.abandoned()) throw Outdated("its caller has gone");
  if (change.expected_revision && *change.expected_revision != current_.revision) {
    throw Outdated("expected_revision: the settings are at revision " + std::to_string(current_.revision) +
                   ", not " + std::to_string(*change.expected_revision) + "; read them and try again");
  }
  return config::updated(change.replacement ? change.replacement(current_.settings) : current_.settings,
                         change.update);
}

ChangeResult Controller::commit(const Change& change) {
  std::optional<Playout::Rebuild> rebuild;
  std::unique_lock lock(mutex_);
  v1::Settings next;
  std::optional<config::DataFiles> read;
  const auto files = [&]() -> const config::DataFiles& { return read && read->serve(next) ? *read : files_; };
  // Others go on changing things while the lock is open, so the change is applied afresh after each wait.
  for (;;) {
    next = propose(change);
    config::check_max_gain(next, max_gain_db_);
    if (!files().serve(next) || (!read && config::DataFiles::named_by(change.update.settings))) {
      config::DataFiles held = files_;
      lock.unlock();
      read = config::DataFiles(std::move(held), next, change.update.settings);
      lock.lock();
      continue;
    }
    const RenderSettings wanted = config::render_settings(next, files());
    if (!needs_rebuild(rebuild ? rebuild->settings() : config::render_settings(current_.settings, files_),
                       wanted))
      break;
    lock.unlock();
    if (rebuild) {
      playout_.design(*rebuild, wanted);
      if (!change.dry_run) playout_.add_ports(*rebuild);
    } else {
      change.before_rebuild();
      rebuild = playout_.begin_rebuild();
    }
    lock.lock();
  }

  std::vector<std::string> differences = config::describe_changes(current_.settings, next);
  if (files_.serve(next) && files() != files_) differences.emplace_back("a changed file was read again");
  const std::vector<std::string> dropped =
      change.replacement ? std::vector<std::string>() : config::dropped_array_keys(current_.settings, next);
  std::vector<std::string> output_warnings = config::live_warnings(next);
  std::ranges::move(config::reloaded_tuning(current_.settings, next), std::back_inserter(output_warnings));
  if (!change.dry_run && !differences.empty()) {
    playout_.change(rebuild ? &*rebuild : nullptr, config::render_settings(next, files()),
                    config::output_settings(next));
    if (rebuild) ++swaps_;
    files_ = files();
    const std::vector<std::string> earlier_warnings = config::live_warnings(current_.settings);
    current_ = {next, current_.revision + 1};
    memory_.note(current_);
    changes_.publish(current_);
    std::string line = "Revision " + std::to_string(current_.revision) + " by " + change.author;
    for (const std::string& difference : differences) line.append("; ").append(difference);
    log::info(line);
    log_new_warnings(earlier_warnings, output_warnings);
  }
  if (!change.dry_run) change.on_commit();
  std::vector<std::string> warnings = rebuild ? rebuild->warnings() : playout_.status().plan.warnings;
  warnings.insert(warnings.end(), output_warnings.begin(), output_warnings.end());
  for (const std::string& key : dropped)
    warnings.push_back(key + " was set for the previous array, and is reset");
  return {{std::move(next), current_.revision}, std::move(warnings)};
}

PlayoutStatus Controller::status() const {
  PlayoutStatus status = playout_.status();
  for (std::string& warning : config::live_warnings(current().settings))
    status.plan.warnings.push_back(std::move(warning));
  return status;
}

v1::PlayTestNoiseResponse Controller::play_noise(const v1::PlayTestNoiseRequest& request,
                                                 const std::string& author) {
  PlannedNoise planned = plan_noise(request, current().settings);
  if (const std::string warning = playout_.play_noise(planned.noise); !warning.empty())
    planned.response.add_warnings(warning);
  log::info("Test noise by " + author + ": " + planned.description);
  return planned.response;
}

void Controller::stop_noise(const std::string& author) {
  if (playout_.status().jack.noise_channel != 0) log::info("Test noise stopped by " + author);
  playout_.play_noise({});
}

void Controller::watch(Listener<Snapshot>& listener) {
  const std::lock_guard lock(mutex_);
  listener.on_event(current_);
  changes_.subscribe(listener);
}

void Controller::stop() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  lock.unlock();
  playout_.stop();
  changes_.close();
}

}  // namespace sectord::control
