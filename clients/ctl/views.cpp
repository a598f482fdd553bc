#include "clients/ctl/views.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "clients/ctl/takes.hpp"
#include "config/schema/text.hpp"

namespace sectord::ctl {
namespace {

using Levels = google::protobuf::RepeatedPtrField<v1::ChannelLevel>;

constexpr double kSilentBelowDb = -120;
constexpr double kMeterRangeDb = 60;

std::string row(const std::string& label, const std::string& text) {
  return fmt::format("{:<10} {}\n", label, text);
}

/// A built-in name, or the one that a custom array or layout has.
std::string shown_name(const std::string& choice, const std::string& custom_name) {
  return choice != "custom" || custom_name.empty() || custom_name == choice ? choice
                                                                            : config::excerpt(custom_name);
}

std::string jack_text(const v1::GetStatusResponse& status) {
  if (status.jack_state() == v1::JACK_STATE_WAITING) return "waiting for a server";
  return fmt::format("{}, {} Hz, {} frames a period, {}",
                     status.jack_state() == v1::JACK_STATE_RUNNING ? "running" : "STALLED",
                     status.sample_rate(), status.period_frames(),
                     status.realtime() ? "real-time" : "not real-time");
}

std::string capsule_text(const v1::CapsuleHealth& capsule) {
  std::string text = config::lower_case(v1::CapsuleState_Name(capsule.state()));
  text.erase(0, text.rfind('_') + 1);
  if (capsule.state() != v1::CAPSULE_STATE_UNKNOWN && capsule.deviation_db() > kSilentBelowDb)
    text += fmt::format(", {:+.1f} dB", capsule.deviation_db());
  return fmt::format("{}: {}{}{}", capsule.capsule(), text, capsule.clipping() ? ", clipping" : "",
                     capsule.excluded() ? ", excluded" : "");
}

/// A line for the healthy capsules together, and one for each that needs a look.
std::string capsule_rows(const v1::GetStatusResponse& status) {
  if (status.capsules().empty()) return "";
  int healthy = 0;
  int unknown = 0;
  double widest_db = 0;
  std::string details;
  for (const v1::CapsuleHealth& capsule : status.capsules()) {
    if (capsule.state() == v1::CAPSULE_STATE_OK) {
      ++healthy;
      widest_db = std::max(widest_db, std::abs(capsule.deviation_db()));
    }
    if (capsule.state() == v1::CAPSULE_STATE_UNKNOWN) ++unknown;
    if (capsule.state() > v1::CAPSULE_STATE_OK || capsule.clipping() || capsule.excluded())
      details += row("", capsule_text(capsule));
  }
  std::string text = fmt::format("{} of {} ok", healthy, status.capsules_size());
  if (healthy > 0) text += fmt::format(", within {:.1f} dB", widest_db);
  if (unknown > 0) text += fmt::format("; {} not judged yet", unknown);
  if (unknown == status.capsules_size()) text = status.no_signal() ? "no signal" : "not judged yet";
  return row("Capsules", text) + details;
}

std::string limiter_text(const v1::GetStatusResponse& status, const v1::Limiter& limiter) {
  std::string text = limiter.enabled() ? fmt::format("ceiling {:g} dB", limiter.ceiling_db()) : "OFF";
  if (status.limiter_reduction_db() > 0)
    text += fmt::format(", LIMITING by {:.1f} dB", status.limiter_reduction_db());
  if (status.limited_s() > 0) text += fmt::format("; it has acted for {:.2f} s", status.limited_s());
  return text;
}

std::string output_stage_rows(const v1::GetStatusResponse& status, const v1::Settings& settings) {
  std::string muted;
  for (const v1::Output& output : settings.outputs()) {
    if (output.mute()) muted += fmt::format(" {}", output.channel());
  }
  std::string text = muted.empty() ? "" : row("", "MUTED channels:" + muted);
  if (status.has_recording()) text += row("", "RECORDING " + recording_text(status.recording()));
  if (status.has_playback()) text += row("", "NOT LIVE. " + playback_text(status.playback()));
  if (status.measuring()) text += row("", "MEASURING, with the programme faded out");
  if (status.noise_channel() > 0 && !status.measuring())
    text += row("", fmt::format("TEST NOISE on channel {}", status.noise_channel()));
  if (settings.bass_management().enabled())
    text += row("", fmt::format("bass management at {:g} Hz", settings.bass_management().crossover_hz()));
  if (status.monitor_channels() > 0)
    text += row("", fmt::format("binaural monitor, {:g} dB", settings.monitor().gain_db()));
  if (settings.spots_size() + settings.beams_size() + settings.source_gains_size() > 0) {
    text += row("", fmt::format("spots: {}, beams: {}, sources with a gain: {}", settings.spots_size(),
                                settings.beams_size(), settings.source_gains_size()));
  }
  return text;
}

/// Empty while the limiter rests and there is no test noise.
std::string output_stage_notes(const v1::WatchMetersResponse& report) {
  std::string text;
  if (report.limiter_reduction_db() > 0)
    text += fmt::format("  limiting by {:.1f} dB", report.limiter_reduction_db());
  if (report.noise_channel() > 0) text += fmt::format("  test noise on {}", report.noise_channel());
  return text;
}

/// Rounds a share from 0 to 1 to a step from 0 to `last`.
int step(double share, int last) {
  return share > 0 ? static_cast<int>(std::lround(std::min(share, 1.0) * last)) : 0;
}

std::string bar(double share, int width) {
  std::string text;
  for (int i = 0; i < width; ++i) text += i < step(share, width) ? "█" : "·";
  return text;
}

std::string level_bar(double level_db, int width) { return bar(1 + level_db / kMeterRangeDb, width); }

std::string level_text(double level_db) {
  return level_db < kSilentBelowDb ? "-inf" : fmt::format("{:.1f}", level_db);
}

template <typename Report>
std::string stamp(const Report& report) {
  return fmt::format("{:8.2f} s",
                     static_cast<double>(report.frame_time()) / std::max(report.sample_rate(), 1));
}

template <typename Report>
std::string loss(const Report& report) {
  return report.dropped() > 0 ? fmt::format("  ({} lost before)", report.dropped()) : "";
}

std::string direction_text(const v1::WatchAnalysisResponse& report) {
  if (report.energy_db() < kSilentBelowDb) return fmt::format("{:29}", "silence");
  return fmt::format("azimuth {:+4}°  elevation {:+3}°", std::lround(report.dominant().azimuth_deg()),
                     std::lround(report.dominant().elevation_deg()));
}

class SphereMap {
 public:
  SphereMap() : cells_(kLastRow + 1, std::vector<const char*>(kLastColumn + 1, " ")) {
    for (int azimuth = -180; azimuth <= 180; azimuth += 5) mark(azimuth, 0, "─");
    for (int azimuth = -180; azimuth <= 180; azimuth += 90) {
      for (int elevation = -90; elevation <= 90; elevation += 15)
        mark(azimuth, elevation, elevation == 0 ? "┼" : "│");
    }
  }

  void mark(double azimuth_deg, double elevation_deg, const char* symbol) {
    cells_[step((90 - elevation_deg) / 180, kLastRow)][step((180 - azimuth_deg) / 360, kLastColumn)] = symbol;
  }

  [[nodiscard]] std::string text() const {
    std::string text =
        fmt::format("     {:<15}{:<18}{:<18}{:<18}back\n", "back", "left +90", "front 0", "right -90");
    for (int line = 0; line <= kLastRow; ++line) {
      text += line % 2 == 0 ? fmt::format("{:+3}° ", 90 - 180 * line / kLastRow) : "     ";
      for (const char* cell : cells_[line]) text += cell;
      text += '\n';
    }
    return text;
  }

 private:
  static constexpr int kLastRow = 12;
  static constexpr int kLastColumn = 72;

  std::vector<std::vector<const char*>> cells_;
};

std::string peaks(const Levels& levels) {
  std::string text;
  for (const v1::ChannelLevel& level : levels) text += " " + level_text(level.peak_db());
  return text;
}

std::string meter_grid(const Levels& levels) {
  constexpr int kColumns = 4;
  const int rows = (levels.size() + kColumns - 1) / kColumns;
  std::string text;
  for (int line = 0; line < rows; ++line) {
    for (int i = line; i < levels.size(); i += rows) {
      const double peak_db = levels[i].peak_db();
      text += fmt::format("{:3} {} {:>6}", levels[i].channel(), level_bar(peak_db, 8),
                          peak_db >= 0 ? "CLIP" : level_text(peak_db));
      text += i + rows < levels.size() ? " " : "\n";
    }
  }
  return text;
}

std::string show_rows(const v1::GetStatusResponse& status) {
  const v1::ShowStatus& show = status.show();
  const auto named = [](const std::string& name) { return name.empty() ? "none" : config::escaped(name); };
  std::string text = show.room().empty() ? "" : row("Room", named(show.room()));
  if (!show.scene().empty() || !show.next_scene().empty())
    text += row("Scene", named(show.scene()) + "; next is " + named(show.next_scene()));
  if (status.has_fade())
    text += row("Fade",
                fmt::format("{:.1f} s left of {:g}", status.fade().remaining_s(), status.fade().total_s()));
  return show.undo().empty() ? text : text + row("Undo", show.undo());
}

}  // namespace

std::string status_text(const v1::GetStatusResponse& status, const v1::Settings& settings) {
  const auto uptime_s = static_cast<long>(status.uptime_s());
  std::string text =
      row("sectord", fmt::format("{}, up {}:{:02}:{:02}, settings at revision {}", status.version(),
                                 uptime_s / 3600, uptime_s / 60 % 60, uptime_s % 60, status.revision()));
  text += row("JACK", jack_text(status));
  text += row("Input",
              fmt::format("{}, {} channels", shown_name(settings.input(), settings.custom_array().name()),
                          status.input_channels()));
  text += capsule_rows(status);
  const std::string layout = shown_name(settings.layout(), settings.custom_layout().name());
  text += row("Output", fmt::format("{}, {} channels, {:g} dB{}", layout, status.output_channels(),
                                    settings.gain_db(), settings.mute() ? ", MUTED" : ""));
  text += output_stage_rows(status, settings);
  if (status.ambix_channels() > 0)
    text += row("", fmt::format("AmbiX, {} channels", status.ambix_channels()));
  if (status.sector_outputs_size() > 0)
    text += row("", fmt::format("sectors, {} channels", status.sector_outputs_size()));
  text += row("Limiter", limiter_text(status, settings.limiter()));
  text += row("Rendering", fmt::format("{}, {} profile", settings.mode(), settings.profile()));
  for (const v1::ActiveOrder& range : status.order_ranges()) {
    text += row(
        "", fmt::format("order {}   {:5.0f} to {:.0f} Hz", range.order(), range.from_hz(), range.to_hz()));
  }
  if (status.capsules_from_hz() > 0)
    text += row("", fmt::format("capsules  {:5.0f} Hz and up", status.capsules_from_hz()));
  text += row("Estimate", fmt::format("{:.1f}% of {}", status.estimated_load_percent(),
                                      status.period_frames() > 0 ? "a period" : "a core"));
  if (status.jack_state() != v1::JACK_STATE_WAITING) {
    text += row("Latency", fmt::format("{} frames, {:.1f} ms", status.latency_frames(), status.latency_ms()));
    text +=
        row("Load", fmt::format("{:.1f}% mean, {:.1f}% peak; all of JACK {:.1f}%", status.dsp_load_percent(),
                                status.dsp_load_peak_percent(), status.jack_load_percent()));
    text +=
        row("Faults", fmt::format("{} xruns, {} invalid samples", status.xruns(), status.invalid_samples()));
  }
  text += show_rows(status);
  std::string differing;
  for (const std::string& key : status.differs_from_config())
    differing += (differing.empty() ? "" : ", ") + key;
  if (!differing.empty()) text += row("Changed", differing + " (not as in the config)");
  for (const std::string& warning : status.warnings()) text += row("Warning", warning);
  return text;
}

std::string layouts_table(const v1::ListLayoutsResponse& response) {
  constexpr std::string_view kColumns = "{:<11}{:<13}{:>12}{:>5}  {}\n";
  std::string text = fmt::format(kColumns, "Name", "Also", "Loudspeakers", "LFE", "Source");
  for (const v1::BuiltinLayout& builtin : response.layouts()) {
    const v1::Layout& layout = builtin.layout();
    std::string aliases;
    for (const std::string& alias : builtin.aliases()) aliases += (aliases.empty() ? "" : ", ") + alias;
    const auto subwoofers = std::ranges::count(layout.speakers(), true, &v1::Speaker::subwoofer);
    text += fmt::format(kColumns, layout.name(), aliases, layout.speakers_size() - subwoofers, subwoofers,
                        layout.description());
  }
  return text;
}

std::string analysis_line(const v1::WatchAnalysisResponse& report) {
  std::string sources;
  for (const v1::Source& source : report.sources())
    sources += fmt::format("  source {} at {}°, {}°", source.id(), std::lround(source.azimuth_deg()),
                           std::lround(source.elevation_deg()));
  return fmt::format("{}  {}  diffuseness {:.2f}  level {:>6} dB{}{}\n", stamp(report),
                     direction_text(report), report.diffuseness(), level_text(report.energy_db()),
                     loss(report), sources);
}

std::string analysis_picture(const v1::WatchAnalysisResponse& report) {
  constexpr double kShownRangeDb = 30;
  constexpr double kMostDiffuseShown = 0.7;
  SphereMap map;
  if (report.energy_db() >= kSilentBelowDb) {
    for (const v1::Band& band : report.bands()) {
      if (band.energy_db() > report.energy_db() - kShownRangeDb && band.diffuseness() < kMostDiffuseShown) {
        map.mark(band.azimuth_deg(), band.elevation_deg(), "∘");
      }
    }
    map.mark(report.dominant().azimuth_deg(), report.dominant().elevation_deg(), "\x1b[1;33m●\x1b[0m");
  }
  std::string sources;
  for (const v1::Source& source : report.sources()) {
    map.mark(source.azimuth_deg(), source.elevation_deg(), "\x1b[1;36m◆\x1b[0m");
    sources += fmt::format("     ◆ source {:<4} azimuth {:4}°  elevation {:3}°  level {:>6} dB\n",
                           source.id(), std::lround(source.azimuth_deg()),
                           std::lround(source.elevation_deg()), level_text(source.level_db()));
  }
  return map.text() + fmt::format("\n     {}     ● strongest sound   ∘ bands\n", direction_text(report)) +
         fmt::format("     diffuseness {} {:6.2f}\n", bar(report.diffuseness(), 30), report.diffuseness()) +
         fmt::format("     level       {} {:>6} dB\n", level_bar(report.energy_db(), 30),
                     level_text(report.energy_db())) +
         sources;
}

std::string meters_line(const v1::WatchMetersResponse& report) {
  return fmt::format("{}  in{}  out{}{}{}\n", stamp(report), peaks(report.inputs()), peaks(report.outputs()),
                     output_stage_notes(report), loss(report));
}

std::string meters_picture(const v1::WatchMetersResponse& report) {
  return "Inputs, peak dBFS\n" + meter_grid(report.inputs()) + "Outputs" + output_stage_notes(report) + "\n" +
         meter_grid(report.outputs());
}

}  // namespace sectord::ctl
