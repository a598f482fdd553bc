#include "daemon/control/playout.hpp"

#include <algorithm>
#include <utility>

#include "core/handover/feed.hpp"
#include "daemon/audio/callback_watch.hpp"
#include "daemon/audio/patch_memory.hpp"
#include "daemon/control/jack_warnings.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

using audio::JackState;
using namespace std::chrono_literals;

constexpr auto kSupervisorPause = 200ms;
constexpr auto kPumpPause = 10ms;
constexpr auto kFadeOutPatience = 600ms;
constexpr auto kXrunLinePause = 10s;
constexpr auto kSwapPatience = 20s;
constexpr auto kNoisePatience = 5s;
constexpr auto kFirstJoinPatience = 3s;
constexpr auto kSlowRequest = 2s;
constexpr const char* kServerGone = "the server has gone";
constexpr int kTrialsBeforeRefusal = 3;

// The audio thread may not signal anyone, so its progress is polled.
template <typename Done, typename Cancelled>
bool wait_until(const audio::Session& session, std::chrono::milliseconds patience, Done done,
                Cancelled cancelled) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (session.state() == JackState::kRunning) {
    if (done()) return true;
    if (cancelled() || std::chrono::steady_clock::now() > deadline) break;
    std::this_thread::sleep_for(2ms);
  }
  return false;
}

template <typename Cancelled>
bool wait_to_settle(audio::Session& session, std::chrono::milliseconds patience, Cancelled cancelled) {
  const std::uint64_t asked = session.changes().asked();
  const auto settled = [&] { return session.changes().advance() >= asked; };
  return wait_until(session, patience, settled, cancelled);
}

}  // namespace

Playout::Playout(RenderSettings render, const OutputSettings& output, audio::JackOptions options,
                 LoadLimit limit)
    : options_(std::move(options)),
      limit_(limit),
      patch_memory_(std::make_shared<audio::PatchMemory>(options_.patch)),
      render_(std::move(render)),
      plan_(design_plan(render_, kAssumedSampleRate)),
      cost_(plan_),
      levels_{output, Controls(render_)},
      feed_(options_.start_live ? nullptr : std::make_shared<Feed>()),
      channels_(layout_channels(render_)),
      held_(options_.start_held),
      recovery_(options_.restarted) {
  supervisor_.emplace(
      kSupervisorPause, [this] { supervise(); }, Ticker::First::kAtOnce);
  const auto deadline = std::chrono::steady_clock::now() + kFirstJoinPatience;
  while (!tried_jack_ && std::chrono::steady_clock::now() < deadline) std::this_thread::sleep_for(1ms);
  log_news();
  watcher_.emplace(kSupervisorPause, [this] {
    if (stopping_) return;
    recover();
    log_news();
  });
  pump_.emplace(kPumpPause, [this] {
    const std::shared_ptr<audio::Session> playing = session();
    if (!playing) return;
    playing->guard_outputs();
    telemetry_.drain(*playing);
    playing->changes().advance();  // Finishes a change whose caller gave up on a stalled server.
  });
}

Playout::~Playout() { stop(); }

std::shared_ptr<audio::Session> Playout::session() const {
  const std::lock_guard lock(mutex_);
  return session_;
}

Playout::Rebuild Playout::begin_rebuild() {
  Rebuild rebuild;
  rebuild.turn_ = std::unique_lock(turn_mutex_);
  rebuild.settings_ = render_;
  rebuild.plan_ = plan_;
  rebuild.warnings_ = status().plan.warnings;
  return rebuild;
}

void Playout::design(Rebuild& rebuild, const RenderSettings& settings) const {
  if (stopping_) throw audio::JackError("sectord is stopping");
  rebuild.settings_ = settings;
  rebuild.plan_ =
      needs_rebuild(render_, settings) ? design_plan(settings, summary(*plan_).sample_rate) : plan_;
  weigh(rebuild);
}

void Playout::weigh(Rebuild& rebuild) const {
  const int period = status().jack.period_frames;
  const bool swaps = rebuild.plan_ != plan_;
  const double blend = rebuild.settings_.parametric_blend;
  std::unique_lock lock(mutex_);
  const double present_blend = levels_.controls.parametric_blend;
  lock.unlock();
  rebuild.cost_ = swaps ? BlendCosts(rebuild.plan_) : cost_;
  double load = rebuild.cost_.at(blend).load(period);
  double present_load = cost_.at(present_blend).load(period);
  // The machine's speed drifts, so a refusal must hold up each time that both plans are timed side by side.
  for (int trial = 0; const auto refusal = limit_.refusal(load, present_load, period); ++trial) {
    if (trial == kTrialsBeforeRefusal) throw TooHeavy(*refusal);
    present_load = measure_cost(plan_, present_blend).load(period);
    if (PlanCost again = measure_cost(rebuild.plan_, blend); again.load(period) < load) {
      load = again.load(period);
      rebuild.cost_.at(blend) = std::move(again);
    }
  }

  rebuild.warnings_ =
      summary_with_load(*rebuild.plan_, rebuild.cost_, Controls(rebuild.settings_), period).warnings;
  rebuild.swap_warning_ = swaps && period > 0 ? limit_.swap_warning(load, present_load) : std::nullopt;
  if (rebuild.swap_warning_) rebuild.warnings_.push_back(*rebuild.swap_warning_);
}

void Playout::add_ports(const Rebuild& rebuild) const {
  const std::shared_ptr<audio::Session> playing = session();
  try {
    if (playing) playing->add_ports_for(summary(*rebuild.plan_));
  } catch (const audio::JackError&) {
    if (playing->state() != JackState::kWaiting) throw;  // Otherwise the supervisor will see to the ports.
  }
}

void Playout::change(const Rebuild* rebuild, const RenderSettings& sounding, const OutputSettings& output,
                     std::shared_ptr<Feed> feed, double crossfade_s) {
  const std::lock_guard lock(mutex_);
  if (stopping_) return;
  const bool swaps = rebuild != nullptr && rebuild->plan_ != plan_;
  if (swaps) {
    render_ = rebuild->settings_;
    plan_ = rebuild->plan_;
    cost_ = rebuild->cost_;
    channels_ = layout_channels(render_);
    if (rebuild->swap_warning_) log::warning(*rebuild->swap_warning_);
  }
  levels_ = {output, Controls(sounding)};
  const bool is_fed_anew = feed != feed_;
  feed_ = std::move(feed);
  if (session_) session_->change(swaps || is_fed_anew ? plan_ : nullptr, levels_, crossfade_s, feed_);
}

std::shared_ptr<Feed> Playout::feed() const {
  const std::lock_guard lock(mutex_);
  return feed_;
}

bool Playout::wait_until_audible() {
  const std::shared_ptr<audio::Session> playing = session();
  return playing && wait_to_settle(*playing, kSwapPatience, [this] { return stopping_.load(); });
}

void Playout::set_patch(audio::Patch patch) { patch_memory_->set_patch(std::move(patch)); }

std::vector<std::string> Playout::wait_for_patch() const {
  const std::shared_ptr<audio::Session> playing = session();
  if (!playing || playing->state() != JackState::kRunning) return {};  // The supervisor will see to it.
  try {
    playing->make_connections();
    return playing->status().warnings;
  } catch (const audio::JackError& failure) {
    return {std::string("the patch is kept, but not yet connected: ") + failure.what()};
  }
}

audio::PortListing Playout::list_ports() const {
  const std::shared_ptr<audio::Session> playing = session();
  if (!playing || playing->state() == JackState::kWaiting) return {};
  // Clients that poll must not take up all the threads that answer for the status too.
  if (jack_.busy_for() > kSlowRequest) throw audio::JackError("the JACK server does not answer");
  return playing->list_ports();
}

std::shared_ptr<audio::Session> Playout::running_session(const std::string& purpose) const {
  std::shared_ptr<audio::Session> playing = session();
  if (stopping_ || !playing || playing->state() != JackState::kRunning)
    throw audio::JackError(purpose + " needs a running JACK server, and sectord has none");
  return playing;
}

std::string Playout::play_noise(const TestNoise& noise) {
  const std::shared_ptr<audio::Session> playing =
      noise.channels.empty() ? session() : running_session("test noise");
  if (!playing) return "";
  playing->changes().play_noise(noise);
  // Long enough for the noise before it to fade out.
  const std::uint64_t due = playing->status().frame_time + playing->sample_rate() / 25;
  const auto taken_over = [&] { return playing->status().frame_time >= due; };
  wait_until(*playing, kNoisePatience, taken_over, [this] { return stopping_.load(); });

  const auto warning = [&] {
    return unconnected_text("out_", noise.channels, playing->status().unconnected_outputs);
  };
  // The last look may be older than the operator's last cable.
  if (!warning().empty() && jack_.busy_for() < kSupervisorPause) playing->make_connections();
  return warning().empty() ? "" : warning() + ", so the noise is not heard there";
}

void Playout::let_sound() {
  const std::lock_guard lock(mutex_);
  held_ = false;
  if (session_) session_->set_audible(true);
}

void Playout::stop() {
  std::unique_lock lock(mutex_);
  if (stopping_.exchange(true)) return;
  levels_.output.mute = true;
  const std::shared_ptr<audio::Session> playing = session_;
  if (playing) playing->change(nullptr, levels_);
  lock.unlock();

  jack_.stop_waiting();
  if (playing) wait_to_settle(*playing, kFadeOutPatience, [] { return false; });
  telemetry_.analysis().close();
  telemetry_.meters().close();
}

audio::Connections Playout::connections() const {
  const std::shared_ptr<audio::Session> playing = session();
  return playing ? playing->connections() : audio::Connections();
}

PlayoutStatus Playout::status() const {
  const std::lock_guard lock(mutex_);
  PlayoutStatus status{session_ ? session_->status() : audio::JackStatus{}, {}};
  const int period = status.jack.state == JackState::kWaiting ? 0 : status.jack.period_frames;
  status.plan = summary_with_load(*plan_, cost_, levels_.controls, period);
  status.estimated_load = cost_.at(levels_.controls.parametric_blend).load(period);
  if (status.jack.state == JackState::kWaiting) {
    const bool slow = jack_.busy_for() > kSlowRequest;
    const std::string why = audio::CallbackWatch::stuck() ? "the audio thread is stuck"
                            : slow ? "the server is slow to answer; it or another client may be frozen"
                            : session_ && session_->lost() ? kServerGone
                                                           : why_no_session_;
    status.jack = {.warnings = {"waiting for JACK: " + why}};
  } else {
    std::ranges::move(jack_warnings(status.jack, status.plan.input_channels, channels_),
                      std::back_inserter(status.jack.warnings));
  }
  return status;
}

std::vector<std::string> Playout::plan_warnings(const Controls& controls) const {
  const int period = status().jack.period_frames;
  const std::lock_guard lock(mutex_);
  return summary_with_load(*plan_, cost_, controls, period).warnings;
}

PlanSummary Playout::summary_with_load(const Plan& plan, const BlendCosts& cost, const Controls& controls,
                                       int period_frames) const {
  PlanSummary result = summary(plan, controls);
  if (auto warning = limit_.warning(cost.at(controls.parametric_blend).load(period_frames), period_frames))
    result.warnings.push_back(std::move(*warning));
  return result;
}

void Playout::supervise() {
  if (stopping_) return;
  std::unique_lock lock(mutex_);
  const std::shared_ptr<audio::Session> playing = session_;
  const std::shared_ptr<const Plan> plan = plan_;
  lock.unlock();
  try {
    if (!playing) {
      join_jack();
    } else if (playing->lost()) {
      leave_jack(kServerGone);
    } else {
      if (playing->state() == JackState::kRunning) playing->add_ports_for(summary(*plan));
      playing->make_connections();  // Also while stalled, as it shows whether libjack still answers.
    }
  } catch (const std::exception& failure) {
    if (!playing) leave_jack(failure.what());
    refused_ = dynamic_cast<const audio::ClientRefused*>(&failure) != nullptr;
  }
  tried_jack_ = true;
}

void Playout::join_jack() {
  const auto joined = std::make_shared<audio::Session>(jack_, options_, patch_memory_);
  refused_ = false;
  std::unique_lock turn(turn_mutex_);
  const int sample_rate = joined->sample_rate();
  const auto plan = sample_rate == summary(*plan_).sample_rate ? plan_ : design_plan(render_, sample_rate);
  const BlendCosts cost = plan == plan_ ? cost_ : BlendCosts(plan);

  std::unique_lock lock(mutex_);
  const audio::Levels first_levels = levels_;
  const std::shared_ptr<Feed> first_feed = feed_;
  lock.unlock();
  joined->prepare(plan, first_levels, first_feed);
  // It is published before it can sound, so that a mute reaches it however long the server takes from here.
  lock.lock();
  if (levels_ != first_levels || feed_ != first_feed)
    joined->change(feed_ != first_feed ? plan : nullptr, levels_, 0, feed_);
  plan_ = plan;
  cost_ = cost;
  session_ = joined;
  joined->set_audible(!held_);
  lock.unlock();
  turn.unlock();

  joined->start(*plan);
  log::info("Playing in JACK at " + std::to_string(sample_rate) + " Hz with a period of " +
            std::to_string(joined->status().period_frames) + " and a latency of " +
            std::to_string(summary(*plan).latency_frames) + " frames");
}

void Playout::leave_jack(const std::string& why) {
  const std::lock_guard lock(mutex_);
  if (session_) session_->set_audible(false);  // Others may hold it for a while yet.
  session_.reset();
  why_no_session_ = why;
}

void Playout::recover() {
  using Trouble = StallRecovery::Trouble;
  const JackState state = status().jack.state;
  const Trouble trouble = audio::CallbackWatch::stuck()                 ? Trouble::kAudioThreadStuck
                          : state == JackState::kRunning                ? Trouble::kNone
                          : refused_ || jack_.busy_for() > kSlowRequest ? Trouble::kLibraryStuck
                          : state == JackState::kStalled                ? Trouble::kNoCycles
                                                                        : Trouble::kNone;
  const StallRecovery::Step step = recovery_.next(trouble);
  if (step == StallRecovery::Step::kRestart) needs_restart_ = true;
  if (step == StallRecovery::Step::kRejoin)
    leave_jack("it runs other clients but not sectord, which joins anew");
}

void Playout::log_news() {
  PlayoutStatus now = status();
  std::vector<std::string>& warnings = now.jack.warnings;
  // A quick join is no news.
  const bool joining = now.jack.state == JackState::kWaiting && session() && jack_.busy_for() < kSlowRequest;
  warnings.insert(warnings.end(), now.plan.warnings.begin(), now.plan.warnings.end());
  if (!joining) logged_warnings_.set(warnings);

  logged_xruns_ = std::min(logged_xruns_, now.jack.xruns);  // A new session counts from zero.
  if (now.jack.xruns > logged_xruns_ && std::chrono::steady_clock::now() >= next_xrun_line_) {
    log::warning("JACK xruns so far: " + std::to_string(now.jack.xruns));
    logged_xruns_ = now.jack.xruns;
    next_xrun_line_ = std::chrono::steady_clock::now() + kXrunLinePause;
  }
}

}  // namespace sectord::control
