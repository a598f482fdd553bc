#include "daemon/control/howl_watch.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/math/decibels.hpp"
#include "daemon/control/controller.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

constexpr std::chrono::milliseconds kPause{50};
/// So that the operator can read of a howl that has been muted.
constexpr std::chrono::seconds kWarningTime{10};
constexpr double kStepDb = 6;
constexpr double kDeepestDuckDb = 36;
constexpr double kLowestGainDb = -120;
constexpr double kFallTimeS = 0.6;
constexpr double kLeastFallDb = 2;

}  // namespace

HowlWatch::HowlWatch(Controller& controller) : controller_(controller) {
  controller_.telemetry().meters().subscribe(*this);
  ticker_.emplace(kPause, [this] { tick(); });
}

HowlWatch::~HowlWatch() {
  ticker_.reset();
  controller_.telemetry().meters().unsubscribe(*this);
}

void HowlWatch::on_event(const Timed<MeterFrame>& meters) {
  const MeterFrame& frame = meters.frame;
  const std::lock_guard lock(mutex_);
  if (std::exchange(sample_rate_, meters.sample_rate) != meters.sample_rate) detector_.emplace(sample_rate_);
  detector_->add(frame);
  heard_ = {.howl_hz = detector_->howl_hz(),
            .limiter_reduction_db = -gain_to_db(frame.limiter_gain),
            .clipping = clips(frame.inputs),
            .time_s = heard_.time_s + static_cast<double>(frame.waveform.size()) / kAssumedSampleRate};
}

HowlReport HowlWatch::report() const {
  const std::lock_guard lock(mutex_);
  return report_;
}

void HowlWatch::tick() {
  const Snapshot now = controller_.sounding();
  const bool running = controller_.is_live() && controller_.status().jack.state == audio::JackState::kRunning;
  std::unique_lock lock(mutex_);
  if (detector_ && (!running || now.settings.mute())) detector_->dismiss();
  Heard heard = heard_;
  heard.howl_hz = detector_ ? detector_->howl_hz() : 0;
  if (detector_ && (heard.howl_hz > 0 || duck_)) heard.tone_db = detector_->tone_db();
  lock.unlock();

  const bool begins = heard.howl_hz > 0 && howl_hz_ == 0;
  if (begins) howl_hz_ = std::round(heard.howl_hz);
  if (heard.howl_hz > 0) last_howl_ = Clock::now();
  if (Clock::now() - last_howl_ > kWarningTime) howl_hz_ = 0;
  const std::string warning =
      fmt::format("howl near {} Hz: the loudspeakers feed back into the microphone; lower gain_db", howl_hz_);
  if (begins) log::warning(warning);
  steer(heard, now);

  lock.lock();
  report_ = {howl_hz_};
  if (howl_hz_ > 0) report_.warnings.push_back(warning);
  if (duck_) {
    report_.warnings.push_back(
        fmt::format("howl_duck has lowered gain_db from {:g} to {:g}; it stays there until you raise it",
                    duck_->from_db, duck_->to_db));
  }
}

void HowlWatch::steer(const Heard& heard, const Snapshot& now) {
  if (duck_ && now.settings.gain_db() != duck_->to_db) duck_.reset();  // The operator has taken over.
  if (!now.settings.howl_duck()) return;
  if (duck_ && heard.time_s - duck_->before.time_s < kFallTimeS) return;
  if (duck_ && heard.tone_db < duck_->before.tone_db - kLeastFallDb) duck_->confirmed = true;
  if (!duck_ || duck_->confirmed) {
    if (heard.howl_hz > 0 && (!duck_ || heard.clipping || heard.limiter_reduction_db > 0))
      step_down(heard, now);
  } else if (heard.clipping && duck_->from_db - duck_->to_db < kDeepestDuckDb) {
    step_down(heard, now);  // A clipped tone hides how far it has fallen.
  } else if (set_gain(duck_->from_db, now)) {
    log::info("The tone did not follow the master, so it was no howl");
    duck_.reset();
    howl_hz_ = 0;
    const std::lock_guard lock(mutex_);
    detector_->dismiss();
  }
}

void HowlWatch::step_down(const Heard& heard, const Snapshot& now) {
  const double present_db = now.settings.gain_db();
  const double from_db = duck_ ? duck_->from_db : present_db;
  // The limiter takes off just what the loop has too much.
  const double to_db = std::max({present_db - std::round(heard.limiter_reduction_db) - kStepDb,
                                 from_db - kDeepestDuckDb, kLowestGainDb});
  if (to_db < present_db && set_gain(to_db, now))
    duck_ = Duck{from_db, to_db, heard, duck_ && duck_->confirmed};
  if (duck_ && to_db >= present_db) duck_->confirmed = true;  // There is no more to try.
}

bool HowlWatch::set_gain(double gain_db, const Snapshot& now) {
  Change change{.update = {}, .expected_revision = now.revision, .author = "howl_duck"};
  change.update.settings.set_gain_db(gain_db);
  try {
    controller_.apply(change);
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace sectord::control
