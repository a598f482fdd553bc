#include "tests/reference/moves.hpp"

#include "core/math/decibels.hpp"
#include "core/scene/fft.hpp"
#include "core/scene/sounds.hpp"

namespace sectord::reference {
namespace {

constexpr int kUpdateFrames = kRate / 100;
constexpr int kStartFrame = kRate / 2;  // The tone is held by then.

struct Played {
  Signals out;
  int latency_frames;
};

Played play(const Move& move, RenderSettings settings, double tone_hz, int move_frames, int frames) {
  const Signals capsules = record({.sources = {{scene::tone(tone_hz, kRate), 45, 10}}}, frames);
  move.set(settings, 0);
  const auto plan = design_plan(settings, kRate);
  Engine engine(plan);
  Signals out(settings.layout.channel_count(), std::vector<float>(frames));
  for (int at = 0; at < frames; at += kUpdateFrames) {
    move.set(settings, std::clamp(1.0 * (at + kUpdateFrames - kStartFrame) / move_frames, 0.0, 1.0));
    engine.move(Controls(settings));
    process_period(engine, capsules, out, at, std::min(kUpdateFrames, frames - at));
  }
  return {out, summary(*plan).latency_frames};
}

/// Between the channels' amplitudes at two times.
double distance(const Signals& out, int first, int second, int window) {
  double sum = 0;
  for (const std::span<const float> channel : out) {
    sum += std::pow(std::sqrt(mean_square(channel.subspan(first, window))) -
                        std::sqrt(mean_square(channel.subspan(second, window))),
                    2);
  }
  return std::sqrt(sum);
}

}  // namespace

std::vector<Move> moves() {
  return {
      {"rotation", [](RenderSettings& s, double way) { s.microphone.mounting.yaw_deg = 60 * way; }},
      {"gain by direction",
       [](RenderSettings& s, double way) {
         s.direction_gains = {{45, 0, 120, -12 * way}};
       }},
      {"balance", [](RenderSettings& s, double way) { s.direct_diffuse_balance = -0.6 * way; }},
      {"blend", [](RenderSettings& s, double way) { s.parametric_blend = 0.9 - 0.8 * way; }},
      {"capsules' trims", [](RenderSettings& s, double way) { s.microphone.trims_db.assign(32, -6 * way); }},
      {"loudspeakers' trims", [](RenderSettings& s, double way) {
         for (Loudspeaker& speaker : s.layout.speakers) speaker.gain_db = -12 * way;
       }}};
}

double response_ms(const Move& move, RenderSettings settings, double tone_hz) {
  const int window = static_cast<int>(std::lround(std::ceil(tone_hz / 500) * kRate / tone_hz));
  constexpr int kEnd = kStartFrame + kRate / 3;
  const auto [out, latency_frames] = play(move, std::move(settings), tone_hz, 1, kEnd + 2 * kUpdateFrames);
  const double whole = distance(out, kStartFrame - window, kEnd, window);
  int at = kEnd;
  while (at > kStartFrame && distance(out, at, kEnd, window) < 0.1 * whole) at -= kRate / 2000;
  return 1000.0 * (at + window / 2.0 - kStartFrame - latency_frames) / kRate;
}

double zipper_db(const Move& move, RenderSettings settings, double tone_hz) {
  constexpr int kFrames = 3 * kRate / 4;
  Signals out = play(move, std::move(settings), tone_hz, kRate, kStartFrame + kRate).out;
  scene::Fft fft(kFrames);
  double all = 0;
  double far = 0;
  for (std::vector<float>& channel : out) {
    const std::span<float> part = std::span(channel).last(kFrames);
    for (int t = 0; t < kFrames; ++t) part[t] *= static_cast<float>(std::pow(std::sin(kPi * t / kFrames), 2));
    const scene::Spectrum spectrum = fft.forward(part);
    for (int bin = 0; bin < std::ssize(spectrum); ++bin) {
      all += std::norm(spectrum[bin]);
      if (std::abs(1.0 * bin * kRate / kFrames - tone_hz) > 50) far += std::norm(spectrum[bin]);
    }
  }
  return power_to_db(far / all);
}

}  // namespace sectord::reference
