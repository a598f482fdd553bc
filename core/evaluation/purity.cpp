#include "core/evaluation/purity.hpp"

#include <random>

#include "core/math/decibels.hpp"
#include "core/scene/simulator.hpp"
#include "core/scene/sounds.hpp"

namespace sectord::evaluation {
namespace {

constexpr int kNoteFrames = 3 * kSampleRate / 4;
constexpr int kSettledFrames = kSampleRate * 45 / 100;
constexpr int kMeasuredFrames = kSampleRate / 4;

double played_db(const RenderSettings& settings, const std::vector<double>& notes_hz, std::mt19937& random) {
  const bool is_array = std::holds_alternative<Array>(settings.input);
  scene::Scene scene{.receiver = settings.input,
                     .mismatch_db = is_array ? 0.5 : 0,
                     .seed = static_cast<std::uint32_t>(random())};
  auto azimuth_deg = static_cast<double>(random() % 360);
  for (const double note_hz : notes_hz) {
    azimuth_deg += static_cast<double>(35 + random() % 50);
    scene.sources.push_back(
        {scene::tone(note_hz, kSampleRate), azimuth_deg, static_cast<double>(random() % 25)});
  }
  Signals captured(channel_count(settings.input), std::vector<float>(kNoteFrames));
  std::vector<float*> channels;
  for (std::vector<float>& channel : captured) channels.push_back(channel.data());
  scene::Simulator(scene).process(channels, kNoteFrames);
  return beside_tones_db(render(settings, kSampleRate, captured), notes_hz, kSettledFrames, kMeasuredFrames);
}

}  // namespace

double beside_tones_db(const Signals& channels, std::span<const double> tones_hz, int first, int count) {
  RealMatrix tones(count, 2 * static_cast<int>(tones_hz.size()));
  RealMatrix rest(count, static_cast<int>(channels.size()));
  for (int t = 0; t < count; ++t) {
    for (int i = 0; i < tones.cols(); ++i)
      tones(t, i) = std::cos(2 * kPi * tones_hz[i / 2] * t / kSampleRate + kPi / 2 * (i % 2));
    for (int c = 0; c < rest.cols(); ++c) rest(t, c) = channels[c][first + t];
  }
  const double whole = squared_norm(rest.values());
  add_scaled(rest, -1, tones * (pseudo_inverse(tones) * rest));
  return power_to_db(squared_norm(rest.values()) / (whole + 1e-300));
}

Purity purity(const RenderSettings& settings, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto detuned = [&](double frequency_hz) {
    return frequency_hz * (1 + static_cast<double>(random() % 100) / 1000);
  };
  Purity result{-INFINITY, 0, -INFINITY};
  for (const double tone_hz : {45, 110, 250, 440, 1300, 2300, 5700, 13000})
    result.tone_db = std::max(result.tone_db, played_db(settings, {detuned(tone_hz)}, random));
  // From the root, in semitones: thirds, fifths, triads, and two players slightly out of tune.
  const std::vector<std::pair<double, std::vector<double>>> chords{
      {90, {0, 7}}, {130, {0, 4}}, {220, {0, 3, 7}}, {330, {0, 0.3}}, {520, {0, 4, 7, 12}}, {1200, {0, 0.2}}};
  for (const auto& [root_hz, steps] : chords) {
    std::vector<double> notes_hz(steps.size(), detuned(root_hz));
    for (std::size_t i = 0; i < steps.size(); ++i) notes_hz[i] *= std::exp2(steps[i] / 12);
    const double level_db = played_db(settings, notes_hz, random);
    result.chord_db += level_db / static_cast<double>(chords.size());
    result.worst_chord_db = std::max(result.worst_chord_db, level_db);
  }
  return result;
}

}  // namespace sectord::evaluation
