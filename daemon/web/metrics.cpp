#include "daemon/web/metrics.hpp"

#include <fmt/core.h>

#include <functional>

namespace sectord::web {

std::string metrics_text(const v1::GetStatusResponse& status, bool muted) {
  std::string text;
  const auto declare = [&](std::string_view name, std::string_view help) {
    text += fmt::format("# HELP sectord_{0} {1}\n# TYPE sectord_{0} {2}\n", name, help,
                        name.ends_with("_total") ? "counter" : "gauge");
  };
  const auto add = [&](std::string_view name, auto value, std::string_view help) {
    declare(name, help);
    text += fmt::format("sectord_{} {}\n", name, static_cast<double>(value));
  };
  const auto add_by_capsule = [&](std::string_view name,
                                  const std::function<double(const v1::CapsuleHealth&)>& value,
                                  std::string_view help) {
    declare(name, help);
    for (const v1::CapsuleHealth& capsule : status.capsules())
      text += fmt::format("sectord_{}{{capsule=\"{}\"}} {}\n", name, capsule.capsule(), value(capsule));
  };

  add("jack_running", status.jack_state() == v1::JACK_STATE_RUNNING, "Whether JACK is running the daemon.");
  add("uptime_seconds", status.uptime_s(), "Time since the daemon started.");
  add("muted", muted, "Whether the master is muted.");
  add("warnings", status.warnings_size(), "How many warnings the status holds.");
  add("refusals_total", status.refusals(), "Calls, requests and connections that were refused or ended.");
  add("howl_hz", status.howl_hz(), "The frequency of a howl; 0 if there is none.");
  add("dsp_load_ratio", status.dsp_load_percent() / 100,
      "The audio callback's mean share of the period over the last second.");
  add("dsp_load_peak_ratio", status.dsp_load_peak_percent() / 100, "Its worst share over the last second.");
  add("latency_seconds", status.latency_ms() / 1000, "From an input port to an output port.");
  add("xruns_total", status.xruns(), "JACK's xruns since the daemon joined it.");
  add("swaps_total", status.swaps(), "Changes that took a new renderer.");
  add("limiter_reduction_db", status.limiter_reduction_db(),
      "What the limiter takes off, held for a second.");
  add("limited_seconds_total", status.limited_s(), "Time in which the limiter held the level down.");
  add("input_clips_total", status.input_clips(),
      "Stretches of about 20 ms in which an input reached full scale.");
  add("output_clips_total", status.output_clips(), "The same for a loudspeaker's channel.");
  add("invalid_samples_total", status.invalid_samples(),
      "Input samples that were NaN, infinite or absurdly large.");
  add("no_signal", status.no_signal(), "Whether every capsule is digitally silent.");
  add_by_capsule(
      "capsule_faulty",
      [](const auto& capsule) {
        return capsule.state() != v1::CAPSULE_STATE_OK && capsule.state() != v1::CAPSULE_STATE_UNKNOWN;
      },
      "Whether it is dead, mismatched or inverted.");
  add_by_capsule("capsule_clipping", &v1::CapsuleHealth::clipping, "Whether it is clipping.");
  add_by_capsule("capsule_excluded", &v1::CapsuleHealth::excluded, "Whether the encoder does without it.");
  add_by_capsule("capsule_deviation_db", &v1::CapsuleHealth::deviation_db, "Its level against the others.");
  return text;
}

}  // namespace sectord::web
