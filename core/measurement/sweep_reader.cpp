#include "core/measurement/sweep_reader.hpp"

#include <numeric>

#include "core/math/curves.hpp"
#include "core/measurement/direct_sound.hpp"
#include "core/measurement/sweep.hpp"

namespace sectord::measurement {
namespace {

/// Noise alone peaks some 12 dB over its mean.
constexpr double kFoundDb = 18;
/// The direct sound may be this far under a reflection that follows within the time below. The second
/// harmonic's response comes 117 ms ahead, and so is not taken for it.
constexpr double kWeakestDirectDb = -20;
constexpr double kLongestLeadS = 0.07;
constexpr double kResponseS = 0.5;
constexpr double kNoiseS = 0.25;
constexpr double kSubwooferTrebleDb = -20;

/// Frames of an impulse response, by their time from the sweep's start.
struct Clock {
  [[nodiscard]] int frames(double seconds) const { return static_cast<int>(seconds * sample_rate); }
  [[nodiscard]] int at(double time_s) const { return frames(kBeforeSweepS) + frames(time_s); }
  [[nodiscard]] double time_s(double frame) const { return (frame - at(0)) / sample_rate; }

  int sample_rate;
};

struct Onset {
  double frame = 0;
  double signal_to_noise_db = 0;
  bool downward = false;
};

std::vector<double> block_means(std::span<const double> values, int block) {
  std::vector<double> means;
  for (; std::ssize(values) >= block; values = values.subspan(block))
    means.push_back(std::accumulate(values.begin(), values.begin() + block, 0.0) / block);
  return means;
}

int strongest_frame(const std::vector<double>& energies, Clock clock) {
  const auto first = energies.begin() + clock.at(-0.01);
  return static_cast<int>(std::max_element(first, energies.begin() + clock.at(kLatestArrivalS)) -
                          energies.begin());
}

Onset treble_onset(const Pickup& pickup, const std::vector<double>& energies, Clock clock) {
  const int reach = std::max(clock.frames(1.5 / pickup.top_hz), 1);
  std::vector<double> envelope(energies.size());
  for (int t = reach; t < clock.at(kLatestArrivalS) + reach; ++t) {
    for (int offset = -reach; offset <= reach; ++offset)
      envelope[t] += (reach + 1 - std::abs(offset)) * energies[t + offset] / ((reach + 1) * (reach + 1));
  }
  const auto around = std::span(energies).first(clock.at(kLatestArrivalS)).subspan(clock.at(-0.3));
  const double noise = quantile(block_means(around, clock.frames(0.005)), 0.3) + 1e-30;
  const int strongest = strongest_frame(envelope, clock);
  const int from = strongest - clock.frames(kLongestLeadS);
  const double least = std::max(db_to_power(kWeakestDirectDb) * envelope[strongest], db_to_power(14) * noise);
  const auto peak = from + first_swing(std::span(envelope).first(strongest + 1).subspan(from),
                                       std::min(least, envelope[strongest]));
  return {static_cast<double>(peak), power_to_db(envelope[peak] / noise)};
}

/// A subwoofer's response swells for milliseconds, so the start is found from its first swing's rise.
Onset bass_onset(const std::vector<double>& bass, Clock clock) {
  std::vector<double> energies(bass.size());
  std::ranges::transform(bass, energies.begin(), [](double value) { return value * value; });
  const double noise =
      quantile(block_means(std::span(energies).subspan(clock.at(-0.1)), clock.frames(0.02))) + 1e-30;
  const int strongest = strongest_frame(energies, clock);
  const int from = strongest - clock.frames(kLongestLeadS);
  const double peak = std::abs(bass[strongest]);
  const double least = std::min(std::max(0.2 * peak, 4 * std::sqrt(noise)), peak);
  const int swing =
      from + static_cast<int>(first_swing(std::span(bass).first(strongest + 1).subspan(from), least));
  int half = swing;
  while (half > from && energies[half] > energies[swing] / 4) --half;
  return {2.0 * half - swing, power_to_db(energies[strongest] / noise), bass[swing] < 0};
}

/// The mean power of the omnidirectional channels in each twelfth of an octave, for a stretch of the
/// response.
Curve powers_of(const Pickup& pickup, const Signals& responses, int first, int count) {
  const int size = 1 << std::lround(std::ceil(std::log2(pickup.sample_rate * kResponseS)));
  scene::Fft fft(size);
  std::vector<double> energies(size / 2 + 1);
  std::vector<float> samples(count);
  for (int c = 0; c < pickup.omni_channels; ++c) {
    for (int t = 0; t < count; ++t) {
      const float way = static_cast<float>(t) / static_cast<float>(count);
      samples[t] = responses[c][first + t] * smooth_step(way, 0, 0.02F) * smooth_step(way, 1, 0.9F);
    }
    const scene::Spectrum spectrum = fft.forward(samples);
    for (std::size_t bin = 0; bin < energies.size(); ++bin) energies[bin] += std::norm(spectrum[bin]);
  }
  const auto bin_at = [&](double point) {
    return std::min(std::lround(point_hz(point) * size / pickup.sample_rate), size / 2L);
  };
  Curve powers{};
  for (int point = 0; point < kPoints; ++point) {
    const long from = bin_at(point - 0.5);
    const long end = std::max(bin_at(point + 0.5), from + 1);
    powers[point] = std::accumulate(energies.begin() + from, energies.begin() + end, 0.0) /
                    static_cast<double>((end - from) * pickup.omni_channels) / pickup.omni_powers[point];
  }
  return powers;
}

void add_powers(Reading& reading, const Pickup& pickup, const Signals& responses, int onset, Clock clock) {
  reading.powers = powers_of(pickup, responses, onset - clock.frames(0.02), clock.frames(kResponseS));
  reading.noise_powers = powers_of(pickup, responses, 0, clock.frames(kNoiseS));
  for (int point = 0; point < kPoints; ++point) {
    double& noise = reading.noise_powers[point];
    noise *= kResponseS / kNoiseS;
    reading.powers[point] = std::max(reading.powers[point] - noise, 0.1 * reading.powers[point]);
  }
}

void add_bass(Reading& reading, const std::vector<float>& pressure, double arrival, Clock clock) {
  const auto start = static_cast<int>(arrival);
  for (int t = start - clock.frames(0.01); t < start + clock.frames(0.07); ++t) {
    const double time_s = (t - arrival) / clock.sample_rate;
    const double sample = pressure[t] * smooth_step(static_cast<float>(time_s), 0.07F, 0.03F);
    for (int point = 0; point < kBassPoints; ++point)
      reading.bass[point] += sample * std::polar(1.0, -2 * kPi * point_hz(point) * time_s);
  }
}

/// Stretches at the very peak, which the signal has entered at speed.
int flat_tops(std::span<const float> samples, float peak) {
  int count = 0;
  for (std::size_t t = 2; t + 1 < samples.size(); ++t) {
    const bool is_flat =
        std::abs(samples[t]) == peak && samples[t + 1] == samples[t] && samples[t - 1] != samples[t];
    count += is_flat && std::abs(samples[t] - samples[t - 2]) > 0.02F * peak ? 1 : 0;
  }
  return count;
}

}  // namespace

std::vector<double> block_powers(const Pickup& pickup, const Signals& recording, int first, int end) {
  first = std::max(first, 0);
  std::vector<double> powers(std::max(std::min(end, static_cast<int>(recording.front().size())) - first, 0));
  for (int c = 0; c < pickup.omni_channels; ++c) {
    const float* samples = recording[pickup.channels[c]].data() + first;
    for (std::size_t t = 0; t < powers.size(); ++t)
      powers[t] += static_cast<double>(samples[t]) * samples[t] / pickup.omni_channels;
  }
  return block_means(powers, pickup.sample_rate / 20);
}

bool clips(const Pickup& pickup, const Signals& recording, int first, int end) {
  return std::ranges::any_of(pickup.channels, [&](int channel) {
    const std::span<const float> all = recording[channel];
    const auto samples = all.first(std::min<std::size_t>(end, all.size()))
                             .subspan(std::min<std::size_t>(std::max(first, 0), all.size()));
    float peak = 0;
    for (const float sample : samples) peak = std::max(peak, std::abs(sample));
    // A file of floats may go beyond full scale unharmed. Few bits make flat tops of their own.
    return (peak > 0.98F && peak <= 1) || (peak > 0.03F && flat_tops(samples, peak) >= 5);
  });
}

double passband_db(const Curve& powers) {
  const Curve levels = smoothed_db(powers, kPointsPerOctave / 2);
  std::vector<double> band(levels.begin() + point_at(25), levels.begin() + point_at(160));
  const double top_db = std::ranges::max(band);
  std::erase_if(band, [&](double level_db) { return level_db < top_db - 10; });
  return quantile(band);
}

Reading SweepReader::operator()(const Signals& recording, int start, double level_db) {
  const Clock clock{pickup_.sample_rate};
  const Deconvolved responses = deconvolver_(recording, start, level_db);
  const Onset treble = treble_onset(pickup_, responses.treble, clock);
  const Onset bass = bass_onset(responses.bass, clock);
  const bool has_treble = treble.signal_to_noise_db > kFoundDb;
  Reading reading{
      .found = has_treble || bass.signal_to_noise_db > kFoundDb,
      .clipped = clips(pickup_, recording, start, start + clock.frames(kSweepS + kLatestArrivalS)),
      .noise_db = power_to_db(quantile(block_powers(pickup_, recording, start - clock.frames(kBeforeSweepS),
                                                    start + clock.frames(kAfterSweepStartS)),
                                       0))};
  if (!reading.found) return reading;

  add_powers(reading, pickup_, responses.channels, static_cast<int>(has_treble ? treble.frame : bass.frame),
             clock);
  const double bass_db = passband_db(reading.powers);
  reading.subwoofer =
      !has_treble || median_within(smoothed_db(reading.powers), 1000, 6000) < bass_db + kSubwooferTrebleDb;
  const DirectSound direct =
      has_treble ? direct_sound(pickup_, responses.channels, static_cast<int>(treble.frame)) : DirectSound();
  const double arrival = reading.subwoofer ? bass.frame : direct.frame;
  if (has_treble && (!reading.subwoofer || direct.clarity > 0.7)) reading.direction = direct.direction;
  reading.arrival_s = clock.time_s(arrival);
  reading.level_db = reading.subwoofer ? bass_db : direct.level_db;
  reading.inverted = reading.subwoofer ? bass.downward : direct.inverted;
  reading.clarity = reading.subwoofer ? 1 : direct.clarity;
  reading.signal_to_noise_db = (reading.subwoofer ? bass : treble).signal_to_noise_db;
  add_bass(reading, responses.pressure, arrival, clock);
  return reading;
}

}  // namespace sectord::measurement
