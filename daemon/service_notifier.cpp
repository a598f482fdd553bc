#include "daemon/service_notifier.hpp"

#include <systemd/sd-daemon.h>

#include <utility>

#include "daemon/audio/callback_watch.hpp"
#include "daemon/control/log.hpp"

namespace sectord {
namespace {

constexpr std::chrono::milliseconds kReportPause{100};
constexpr int kFeedingsPerTimeout = 4;

std::chrono::microseconds watchdog_timeout() {
  std::uint64_t timeout_us = 0;
  return std::chrono::microseconds(sd_watchdog_enabled(0, &timeout_us) > 0 ? timeout_us : 0);
}

std::string describe(const audio::JackStatus& jack) {
  if (jack.state == audio::JackState::kWaiting) return "Waiting for JACK";
  if (jack.left_behind) return "No sound: JACK runs without sectord";
  if (jack.freewheeling) return "No sound: JACK is freewheeling";
  if (jack.state == audio::JackState::kStalled) return "No sound: the JACK server runs no cycles";
  return "Playing at " + std::to_string(jack.sample_rate) + " Hz with a period of " +
         std::to_string(jack.period_frames) + "; xruns: " + std::to_string(jack.xruns);
}

}  // namespace

ServiceNotifier::ServiceNotifier(std::function<audio::JackStatus()> read_status)
    : read_status_(std::move(read_status)), feeding_pause_(watchdog_timeout() / kFeedingsPerTimeout) {
  report();
  ready();
  ticker_.emplace(kReportPause, [this] { report(); });
}

void ServiceNotifier::reloading() { sd_notify(0, "RELOADING=1"); }
void ServiceNotifier::ready() { sd_notify(0, "READY=1"); }
void ServiceNotifier::stopping() { sd_notify(0, "STOPPING=1"); }

void ServiceNotifier::report() {
  const bool stuck = audio::CallbackWatch::stuck();
  const std::string line = stuck ? "No sound: the audio thread is stuck" : describe(read_status_());
  if (std::exchange(status_line_, line) != line) {
    sd_notify(0, ("STATUS=" + line).c_str());
    if (stuck) log::error(line);
  }
  const auto now = std::chrono::steady_clock::now();
  if (stuck || feeding_pause_.count() == 0 || now < next_feeding_) return;
  sd_notify(0, "WATCHDOG=1");
  next_feeding_ = now + feeding_pause_;
}

}  // namespace sectord
