#include "tests/reference/venue.hpp"

#include <bit>

#include "core/math/decibels.hpp"

namespace sectord::reference {
namespace {

Input used(Input input, std::uint32_t seed) {
  auto* array = std::get_if<Array>(&input);
  if (array == nullptr) return input;
  std::mt19937 random(seed);
  std::normal_distribution<double> error_deg(0, 0.6);
  if (array->name == "em32") array->capsule_diameter_m = 0.014;
  for (Capsule& capsule : array->capsules)
    capsule = {capsule.azimuth_deg + error_deg(random), capsule.elevation_deg + error_deg(random)};
  return input;
}

}  // namespace

// The Audio EQ Cookbook's biquads, which share no code with the engine's filters.
void equalise(std::vector<float>& signal, const std::vector<EqBand>& bands) {
  for (const EqBand& band : bands) {
    const double angle = 2 * kPi * band.frequency_hz / kRate;
    const double cosine = std::cos(angle);
    const double alpha = std::sin(angle) / (2 * band.q);
    const double root = std::pow(10, band.gain_db / 40);
    std::array b{1 + alpha * root, -2 * cosine, 1 - alpha * root};
    if (band.type == EqBand::Type::kHighPass) b = {(1 + cosine) / 2, -1 - cosine, (1 + cosine) / 2};
    if (band.type == EqBand::Type::kLowPass) b = {(1 - cosine) / 2, 1 - cosine, (1 - cosine) / 2};
    const std::array a{1 + alpha / root, -2 * cosine, 1 - alpha / root};
    std::array<double, 2> state{};
    for (float& sample : signal) {
      const double out = (b[0] * sample + state[0]) / a[0];
      state = {b[1] * sample - a[1] * out + state[1], b[2] * sample - a[2] * out};
      sample = std::abs(out) > 1e-20 ? static_cast<float>(out) : 0;
    }
  }
}

Venue::Venue(const Input& input, double decay_s, std::uint32_t seed)
    : is_array_(std::holds_alternative<Array>(input)),
      decay_s_(decay_s),
      seed_(seed),
      receiver_(used(input, seed), kRate) {}

Signals Venue::responses(const VenueSpeaker& speaker) const {
  using enum EqBand::Type;
  const Vec3 direction = unit_vector(speaker.azimuth_deg, speaker.elevation_deg);
  std::mt19937 random(seed_ + speaker.delay_frames);
  std::vector<scene::Arrival> arrivals;
  if (decay_s_ > 0)
    arrivals = scene::reflections({{16, 13, 8}, decay_s_},
                                  kSoundSpeed * speaker.delay_frames / kRate * direction, random);
  // One in eight, with the energy of all, keeps the tail dense enough.
  int count = 0;
  std::erase_if(arrivals,
                [&](const scene::Arrival& arrival) { return arrival.delay_s > 0.081 && count++ % 8 != 0; });
  for (scene::Arrival& arrival : arrivals) arrival.gain *= arrival.delay_s > 0.081 ? std::sqrt(8) : 1;
  arrivals.push_back({direction});
  arrivals.push_back({-1 * direction, 0.003, speaker.echo_gain});
  if (is_array_) arrivals.push_back({{0, 0, -1}, 0.15 * (1 + direction.z) / kSoundSpeed, 0.12});
  arrivals.push_back({direction, 0.1, 0});  // Room for the filters to ring out.
  for (scene::Arrival& arrival : arrivals) {
    arrival.delay_s += 1.0 * (speaker.delay_frames - receiver_.lead_frames()) / kRate;
    arrival.gain *= speaker.dead ? 0 : (speaker.inverted ? -1 : 1) * db_to_gain(speaker.gain_db);
  }
  std::vector<EqBand> bands = speaker.subwoofer
                                  ? std::vector<EqBand>{{kHighPass, 25}, {kLowPass, 140}, {kLowPass, 140}}
                                  : std::vector<EqBand>{{kHighPass, 55}, {kLowPass, 17000}};
  bands.insert(bands.end(), speaker.colour.begin(), speaker.colour.end());
  Signals channels = receiver_.responses(arrivals);
  std::mt19937 unit(seed_);
  for (std::vector<float>& channel : channels) {
    equalise(channel, bands);
    const auto gain =
        static_cast<float>(db_to_gain(std::normal_distribution<double>(0, is_array_ ? 0.5 : 1e-9)(unit)));
    for (float& sample : channel) sample *= gain;
  }
  return channels;
}

void Venue::add(Signals& heard, std::size_t start, std::vector<float> signal, const Signals& responses) {
  for (float& sample : signal) sample += 0.14F * sample * sample - sample * sample * sample;
  const std::size_t length = signal.size() + responses[0].size();
  scene::Fft fft(static_cast<int>(std::bit_ceil(length)));
  const scene::Spectrum played = fft.forward(signal);
  for (std::size_t c = 0; c < heard.size(); ++c) {
    scene::Spectrum spectrum = fft.forward(responses[c]);
    std::ranges::transform(spectrum, played, spectrum.begin(), std::multiplies());
    const std::span<const float> result =
        fft.inverse(spectrum).first(std::min(length, heard[c].size() - start));
    std::ranges::transform(result, std::span(heard[c]).subspan(start), heard[c].data() + start, std::plus());
  }
}

void add_noise(Signals& channels, double level_db, std::size_t first, std::size_t count) {
  static std::uint32_t state = 1;
  const auto scale = static_cast<float>(std::sqrt(3) * db_to_gain(level_db) * 0x1p-31);
  for (std::vector<float>& channel : channels) {
    for (float& sample : std::span(channel).subspan(first, std::min(count, channel.size() - first)))
      sample += scale * static_cast<float>(static_cast<std::int32_t>(state = 1664525 * state + 1013904223));
  }
}

}  // namespace sectord::reference
