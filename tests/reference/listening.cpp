#include "tests/reference/listening.hpp"

#include <limits>

#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"
#include "core/scene/receiver.hpp"
#include "core/scene/simulator.hpp"
#include "core/scene/sounds.hpp"

namespace sectord::reference {

std::shared_ptr<const MeasuredResponses> spherical_head() {
  ImpulseResponses head{44100, 2, 0, spiral_grid(300), {}, {}};
  head.directions.insert(head.directions.end(), {{1, 0, 0}, {0, 1, 0}, {0, -1, 0}});
  const scene::Receiver ears(Array{"", 0.0875, 0, {{90, 0}, {-90, 0}}}, 44100);
  for (const Vec3 direction : head.directions) {
    for (const std::vector<float>& response : ears.responses(std::vector<scene::Arrival>{{direction}})) {
      head.tap_count = static_cast<int>(response.size());
      head.samples.insert(head.samples.end(), response.begin(), response.end());
    }
  }
  return std::make_shared<MeasuredResponses>(head);
}

Array array_on(const std::vector<Vec3>& directions, double radius_m, int order, double directivity) {
  Array array{"", radius_m, order, {}, directivity > 0 ? Baffle::kOpen : Baffle::kRigid, directivity};
  for (const Vec3 direction : directions)
    array.capsules.push_back({azimuth_deg(direction), elevation_deg(direction)});
  return array;
}

Signals record(const scene::Scene& scene, int frames) {
  Signals signals(channel_count(scene.receiver), std::vector<float>(frames));
  std::vector<float*> starts;
  for (std::vector<float>& signal : signals) starts.push_back(signal.data());
  scene::Simulator(scene).process(starts, frames);
  return signals;
}

Signals plane_wave(const Input& input, Vec3 direction, int frames, int sample_rate) {
  return record(
      {input, sample_rate, {{scene::white_noise(1), azimuth_deg(direction), elevation_deg(direction)}}},
      frames);
}

Signals diffuse_field(const Input& input, int frames) {
  constexpr int kWaves = 100;
  scene::Scene scene{input, kRate};
  for (const Vec3 from : spiral_grid(kWaves)) {
    scene.sources.push_back({scene::white_noise(scene.sources.size()), azimuth_deg(from), elevation_deg(from),
                             0, -power_to_db(kWaves)});
  }
  return record(scene, frames);
}

double mean_square(std::span<const float> signal) {
  double sum = 0;
  for (const double sample : signal) sum += sample * sample;
  return sum / static_cast<double>(signal.size());
}

double power(const Signals& channels, std::size_t first, std::size_t count) {
  double sum = 0;
  for (const std::vector<float>& channel : channels)
    sum += mean_square(std::span(channel).subspan(first, count));
  return sum;
}

double level_db(const Signals& channels, int first, int end) {
  return power_to_db(power(channels, first, end - first)) - scene::kSoundLevelDb;
}

Vec3 energy_vector(const Layout& layout, const Signals& channels, int first, int end) {
  Vec3 sum;
  double total = 0;
  for (const Loudspeaker& speaker : panned_speakers(layout)) {
    const double power = mean_square(std::span(channels[speaker.channel - 1]).subspan(first, end - first));
    sum += power * unit_vector(speaker.azimuth_deg, speaker.elevation_deg);
    total += power;
  }
  return (1 / total) * sum;
}

double largest_click(const Signals& channels, std::size_t first, double tone_hz, int sample_rate) {
  // Any sinusoid obeys x[n] = 2 cos(w) x[n-1] - x[n-2].
  const double factor = 2 * std::cos(2 * kPi * tone_hz / sample_rate);
  double largest = 0;
  for (const std::vector<float>& x : channels) {
    for (std::size_t n = first + 2; n < x.size(); ++n) {
      const double rest = std::abs(x[n] - factor * x[n - 1] + x[n - 2]);
      if (std::isnan(rest)) return std::numeric_limits<double>::infinity();
      largest = std::max(largest, rest);
    }
  }
  return largest;
}

double worst_click_db(const Signals& channels, double tone_hz, int first) {
  const double worst = largest_click(channels, first - 2, tone_hz);
  return power_to_db(worst * worst / 2) - scene::kSoundLevelDb;
}

}  // namespace sectord::reference
