#include <cstdio>

#include "core/simd/targets.hpp"
#include "sections.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"
#include "timing.hpp"

namespace sectord::bench {

using namespace reference;

namespace {

struct Row {
  std::string name;
  LoadTrial trial;
  std::string target = simd::available_targets().front();
};

/// The rows take turns, so that a busy moment on the machine slows them all alike.
void measure(std::vector<Row> rows) {
  constexpr int kTurns = 11;
  for (int turn = 0; turn < kTurns; ++turn) {
    for (Row& row : rows) {
      simd::use_target(row.target);
      row.trial.play_once();
    }
  }
  simd::use_target(simd::available_targets().front());
  for (const Row& row : rows) std::printf("%-34s %6.1f%%\n", row.name.c_str(), row.trial.percent());
}

/// Distances, eight bands of equaliser on every loudspeaker, bass management, and a limiter that never rests.
LoadTrial with_output_stage(bool monitor) {
  RenderSettings settings{.layout = system_h(), .bass_management = {.enabled = true}};
  for (Loudspeaker& speaker : settings.layout.speakers) {
    speaker.distance_m = 3 + 0.1 * speaker.channel;
    speaker.eq.assign(8, {.gain_db = -1});
  }
  if (monitor) settings.binaural = {Binaural::Use::kMonitor, spherical_head()};
  return {settings, kRate, {.limiter = {.ceiling_db = -50}}};
}

}  // namespace

void report_load() {
  std::puts("share of one core, em32 to 22.2 at 48 kHz");
  const RenderSettings usual{.layout = system_h()};
  const std::vector<std::string> targets = simd::available_targets();
  std::vector<Row> rows;
  rows.push_back({"default (" + targets.front() + ")", {usual, kRate}});
  rows.push_back({"silence after sound", {usual, kRate}});
  rows.back().trial.play_once();
  rows.back().trial.fall_silent();
  rows.push_back({"profile: live", {{.layout = system_h(), .profile = Profile::kLive}, kRate}});
  rows.push_back({"mode: linear", {{.layout = system_h(), .mode = Mode::kLinear}, kRate}});
  rows.push_back({"one capsule excluded", {{.layout = system_h(), .microphone = {.excluded = {7}}}, kRate}});
  rows.push_back({"with the whole output stage", with_output_stage(false)});
  rows.push_back({"and the binaural monitor", with_output_stage(true)});
  for (const std::string& target : std::span(targets).subspan(1))
    rows.push_back({"default, limited to " + target, {usual, kRate}, target});
  measure(std::move(rows));
}

void report_sources() {
  std::puts("share of one core, em32 to 22.2 at 48 kHz; the spots and beams follow sources");
  RenderSettings settings{.layout = system_h()};
  std::vector<Row> rows;
  rows.push_back({"default", {settings, kRate}});
  for (int i = 0; i < kMaxSpots; ++i)
    settings.spots.push_back(
        {.azimuth_deg = 20.0 * i, .width_deg = 20, .delay_ms = 10, .high_pass_hz = 80, .follows = true});
  rows.push_back({"with 16 spots", {settings, kRate}});
  for (int i = 0; i < kMaxBeams; ++i)
    settings.beams.push_back({.azimuth_deg = 45.0 * i, .follow = Beam::Follow::kSource});
  rows.push_back({"and 8 beams", {settings, kRate}});
  settings.binaural = {Binaural::Use::kMonitor, spherical_head()};
  rows.push_back({"and the monitor", {settings, kRate}});
  rows.push_back({"and a head that keeps turning", {settings, kRate, {}, true}});
  measure(std::move(rows));
}

void report_growth() {
  std::puts("share of one core");
  std::vector<Row> rows;
  for (const int count : {8, 22, 64, 128}) {
    rows.push_back({"em32 to " + std::to_string(count) + " loudspeakers",
                    {{.layout = count == 22 ? system_h() : layout_of(spiral_grid(count))}, kRate}});
  }
  for (int order = 1; order <= kMaxOrder; ++order) {
    rows.push_back({"AmbiX of order " + std::to_string(order) + " to 22.2",
                    {{.input = Ambisonics{order}, .layout = system_h()}, kRate}});
  }
  rows.push_back({"em32 to 22.2 at 96 kHz", {{.layout = system_h()}, 2 * kRate}});
  measure(std::move(rows));
}

}  // namespace sectord::bench
