#include "daemon/control/controller.hpp"

#include <algorithm>
#include <utility>

#include "config/mapping/core_settings.hpp"
#include "config/mapping/loudness_rise.hpp"
#include "config/mapping/take_settings.hpp"
#include "config/schema/changes.hpp"
#include "config/schema/microphone.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/tuning.hpp"
#include "daemon/control/log.hpp"
#include "daemon/control/patch.hpp"

namespace sectord::control {
namespace {

using Clock = Fader::Clock;

std::vector<std::string> warnings_of(const v1::Settings& before, const v1::Settings& after) {
  std::vector<std::string> warnings = config::live_warnings(after);
  std::ranges::move(config::reloaded_tuning(before, after), std::back_inserter(warnings));
  return warnings;
}

v1::Effect effect_of(const v1::Settings& before, const config::DataFiles& files_before,
                     const v1::Settings& after, const config::DataFiles& files_after) {
  v1::Effect effect;
  for (const std::string& key : config::differing_keys(before, after)) effect.add_keys(key);
  for (const std::string& change : config::describe_changes(before, after)) effect.add_changes(change);
  const config::LoudnessRise rise =
      config::loudness_rise({config::render_settings(before, files_before), config::output_settings(before)},
                            {config::render_settings(after, files_after), config::output_settings(after)});
  effect.set_louder_db(rise.db);
  for (const std::string& cause : rise.causes) effect.add_louder_because(cause);
  return effect;
}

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
               with_patch(std::move(options), current_.settings), limit) {
  log_new_warnings({}, config::live_warnings(current().settings));
}

Snapshot Controller::current() const {
  const std::lock_guard lock(mutex_);
  return current_;
}

Snapshot Controller::sounding() const {
  const std::lock_guard lock(mutex_);
  return {fader_.sounding(current_.settings, Clock::now()), current_.revision};
}

std::optional<v1::Fade> Controller::fade() const {
  const std::lock_guard lock(mutex_);
  return fader_.report(current_.settings, Clock::now());
}

ChangeResult Controller::apply(const Change& change) {
  try {
    check_fade(change.fade_s);
    Change allowed = change;
    allowed.update = config::confined(change.update, current().settings, data_dirs_);
    const bool in_stream = is_in_stream(allowed);
    ChangeResult result = commit(allowed, in_stream);
    if (change.dry_run) return result;
    if (in_stream) {
      result.audible = playout_.status().jack.state == audio::JackState::kRunning;
    } else {
      // The sound is changing already. Even if nothing differed, an earlier caller's write may be under way.
      if (auto warning = memory_.save()) result.warnings.push_back(std::move(*warning));
      if (patch_of(result.before) != patch_of(result.snapshot.settings))
        std::ranges::move(playout_.wait_for_patch(), std::back_inserter(result.warnings));
      result.audible = playout_.wait_until_audible();
    }
    const std::lock_guard lock(mutex_);
    stream_.returns(Clock::now());
    return result;
  } catch (const std::exception& failure) {
    if (!change.dry_run) log::refusal("Refused a change by " + change.author + ": " + failure.what());
    throw;
  }
}

bool Controller::is_in_stream(const Change& change) {
  if (change.dry_run || change.source || change.replacement || change.fade_s > 0) return false;
  const config::Keys keys = config::named_keys(change.update);
  if (keys.empty() || !std::ranges::all_of(keys, config::is_moving_key)) return false;
  const std::lock_guard lock(mutex_);
  return stream_.arrives(change.author, change.gesture, Clock::now());
}

void Controller::propose(const Change& change, Proposal& proposal) const {
  if (stopping_) throw audio::JackError("sectord is stopping");
  if (change.abandoned()) throw Outdated("its caller has gone");
  if (change.expected_revision && *change.expected_revision != current_.revision) {
    throw Outdated("expected_revision: the settings are at revision " + std::to_string(current_.revision) +
                   ", not " + std::to_string(*change.expected_revision) + "; read them and try again");
  }
  v1::Settings base = change.replacement ? change.replacement(current_.settings) : current_.settings;
  if (change.step != Step::kNew) std::tie(base, proposal.title) = history().stepped(change.step, base);
  proposal.settings = config::updated(base, change.update);
  config::check_max_gain(proposal.settings, max_gain_db_);
}

const config::DataFiles& Controller::files_for(const Proposal& proposal) const {
  return proposal.files && proposal.files->serve(proposal.settings) ? *proposal.files : files_;
}

Controller::Proposal Controller::prepare(const Change& change, std::unique_lock<std::mutex>& lock) {
  Proposal proposal;
  auto& [next, title, read, rebuild] = proposal;
  // Others go on changing things while the lock is open, so the change is applied afresh after each wait.
  for (;;) {
    propose(change, proposal);
    if (!files_for(proposal).serve(next) || (!read && config::DataFiles::named_by(change.update.settings))) {
      config::DataFiles held = files_;
      lock.unlock();
      read = config::DataFiles(std::move(held), next, change.update.settings);
      lock.lock();
      continue;
    }
    // The settings must also suit the live microphone, to which they return.
    RenderSettings wanted = config::render_settings(next, files_for(proposal));
    if (const v1::Settings& microphone = change.source ? change.source->microphone : microphone_;
        microphone.has_input())
      wanted = config::render_settings(config::with_microphone(next, microphone), files_for(proposal));
    check(Controls(wanted));
    if (!needs_rebuild(rebuild ? rebuild->settings()
                               : config::render_settings(
                                     config::with_microphone(current_.settings, microphone_), files_),
                       wanted))
      return proposal;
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
}

ChangeResult Controller::commit(const Change& change, bool in_stream) {
  config::Keys named = config::named_keys(change.update);
  if (change.update.based_on && change.fade_s == 0)  // It means single items, and the others fade on.
    std::erase_if(named, [](const std::string& key) { return key == "spots" || key == "beams"; });
  named.insert(change.takes_over.begin(), change.takes_over.end());
  std::unique_lock lock(mutex_);
  Proposal proposal = prepare(change, lock);
  const v1::Settings before = current_.settings;
  const v1::Settings origin = fader_.origin(before, proposal.settings, named, Clock::now());
  const config::DataFiles files_before = files_;
  const config::DataFiles files_after = files_for(proposal);
  if (!change.dry_run) take_on(change, proposal, named, in_stream);
  ChangeResult result{{std::move(proposal.settings), current_.revision}, before, {}, proposal.title};
  lock.unlock();

  const v1::Settings& next = result.snapshot.settings;
  result.warnings = proposal.rebuild
                        ? proposal.rebuild->warnings()
                        : playout_.plan_warnings(Controls(config::render_settings(next, files_after)));
  proposal.rebuild.reset();
  std::ranges::move(warnings_of(before, next), std::back_inserter(result.warnings));
  if (!change.replacement && change.step == Step::kNew) {
    for (const std::string& key : config::dropped_array_keys(before, next))
      result.warnings.push_back(key + " was set for the previous array, and is reset");
  }
  result.effect = effect_of(origin, files_before, next, files_after);
  return result;
}

void Controller::take_on(const Change& change, const Proposal& proposal, const config::Keys& named,
                         bool in_stream) {
  const Clock::time_point now = Clock::now();
  const v1::Settings& next = proposal.settings;
  const v1::Settings before = current_.settings;
  std::vector<std::string> differences = config::describe_changes(before, next);
  if (files_.serve(next) && files_for(proposal) != files_)
    differences.emplace_back("a changed file was read again");
  const bool was_fading = fader_.moving();
  fader_.change(before, next, named, change.fade_s, now);
  const bool had_take = microphone_.has_input();
  if (change.source) {
    microphone_ = change.source->microphone;
    measurer_.interrupt("a take was started");
  }
  if (had_take) {
    free_rotation(named);
    free_rotation(config::differing_keys(before, next));
  }
  if (!differences.empty()) {
    files_ = files_for(proposal);
    current_ = {next, current_.revision + 1};
    playout_.set_patch(patch_of(next));
  }
  if (!differences.empty() || was_fading || had_take || change.source) {
    play(proposal.rebuild ? &*proposal.rebuild : nullptr,
         change.source ? change.source->feed : playout_.feed(), change.fade_s, now);
    if (proposal.rebuild) ++swaps_;
  }
  history().record(change, before, next, now);
  if (!differences.empty()) {
    memory_.note(current_);
    changes_.publish(current_);
    unsaved_ = unsaved_ || in_stream;
    in_stream ? log_.add_to_stream(change.author, before, current_)
              : log_.write(change.author, current_.revision, differences);
    log_new_warnings(config::live_warnings(before), warnings_of(before, next));
  }
  change.on_commit();
}

// Whoever turns the scene while a take plays means it, so the take's own angles give way.
void Controller::free_rotation(const config::Keys& keys) {
  if (std::ranges::any_of(config::rotation_keys(),
                          [&](const std::string& key) { return config::covers(keys, key); }))
    microphone_ = config::without_rotation(microphone_);
}

bool Controller::has_rotation_of_take() const {
  const std::lock_guard lock(mutex_);
  return microphone_.mounting().has_yaw_deg();
}

void Controller::play(const Playout::Rebuild* rebuild, const std::shared_ptr<Feed>& feed, double crossfade_s,
                      Clock::time_point now) {
  const v1::Settings settings = config::with_microphone(fader_.sounding(current_.settings, now), microphone_);
  playout_.change(rebuild, config::render_settings(settings, files_), config::output_settings(settings), feed,
                  crossfade_s);
  fader_.forget_finished(now);
}

void Controller::move_fades() {
  const std::lock_guard lock(mutex_);
  if (fader_.moving()) play(nullptr, playout_.feed(), 0, Clock::now());
}

void Controller::save_stream() {
  std::unique_lock lock(mutex_);
  if (!std::exchange(unsaved_, false)) return;
  log_.flush();
  lock.unlock();
  memory_.save();
}

PlayoutStatus Controller::status() const {
  PlayoutStatus status = playout_.status();
  for (std::string& warning : config::live_warnings(current().settings))
    status.plan.warnings.push_back(std::move(warning));
  return status;
}

v1::PlayTestNoiseResponse Controller::play_noise(const v1::PlayTestNoiseRequest& request,
                                                 const std::string& author) {
  if (measurer_.running()) throw Inaudible("a measurement is running; stop that first");
  PlannedNoise planned = plan_noise(request, current().settings);
  if (const std::string warning = playout_.play_noise(planned.noise); !warning.empty())
    planned.response.add_warnings(warning);
  log::info("Test noise by " + author + ": " + planned.description);
  return planned.response;
}

void Controller::stop_noise(const std::string& author) {
  if (playout_.status().jack.noise_channel != 0) log::info("Test noise stopped by " + author);
  measurer_.stop("it was stopped by " + author);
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
  measurer_.stop("sectord is stopping");
  save_stream();
}

}  // namespace sectord::control
