#include "core/measurement/direct_sound.hpp"

#include "core/math/curves.hpp"
#include "core/math/decibels.hpp"
#include "core/scene/fft.hpp"

namespace sectord::measurement {
namespace {

using Complex = std::complex<double>;
using Beam = std::vector<Complex>;

constexpr int kGridSize = 600;
constexpr int kGridTimes = 24;
constexpr double kLevelGateS = 0.001;

/// The responses around a frame, as spectra whose time starts there.
class Excerpt {
 public:
  Excerpt(const Pickup& pickup, const Signals& responses, int centre, double flat_s, double end_s)
      : pickup_(pickup) {
    scene::Fft fft(pickup.frame);
    std::vector<float> samples(pickup.frame);
    for (const std::vector<float>& response : responses) {
      for (int t = -pickup.frame / 2; t < pickup.frame / 2; ++t) {
        const auto away_s = static_cast<float>(std::abs(t)) / static_cast<float>(pickup.sample_rate);
        samples[(t + pickup.frame) % pickup.frame] =
            response.at(centre + t) *
            smooth_step(away_s, static_cast<float>(end_s), static_cast<float>(flat_s));
      }
      spectra_.push_back(fft.forward(samples));
    }
  }

  /// The wave from there that fits best, at the centre. `explained` gets the share of the energy that it has.
  [[nodiscard]] Beam beam(Vec3 direction, double* explained = nullptr) const {
    const ComplexMatrix wave = pickup_.plane_wave(direction);
    Beam result(wave.rows());
    double taken = 0;
    double all = 1e-300;
    for (int bin = 0; bin < wave.rows(); ++bin) {
      double norm = 1e-30;
      for (int c = 0; c < wave.cols(); ++c) {
        const Complex heard = spectra_[c][bin];
        result[bin] += std::conj(wave(bin, c)) * heard;
        norm += std::norm(wave(bin, c));
        if (explained != nullptr) all += band_pass(bin) * std::norm(heard);
      }
      if (explained != nullptr) taken += band_pass(bin) * std::norm(result[bin]) / norm;
      result[bin] /= norm;
    }
    if (explained != nullptr) *explained = taken / all;
    return result;
  }

  /// The squared envelope of the beam's pulse.
  [[nodiscard]] double strength(const Beam& beam, double time_s) const {
    return std::norm(sum_at(beam, time_s, [this](int bin) { return band_pass(bin); }));
  }

  /// Its waveform, through a low-pass that does not ring. As a sample, it has the impulse response's scale.
  [[nodiscard]] double waveform(const Beam& beam, double time_s) const {
    const auto low_pass = [this](int bin) {
      return (bin == 0 ? 1 : 2) * low_pass_at(bin * pickup_.bin_hz());
    };
    return sum_at(beam, time_s, low_pass).real() / pickup_.frame;
  }

  [[nodiscard]] double low_pass_at(double frequency_hz) const {
    return std::pow(std::cos(kPi / 2 * frequency_hz / pickup_.top_hz), 2);
  }

 private:
  /// A Hann window, so that a strong reflection's side lobes stay 31 dB down.
  [[nodiscard]] double band_pass(int bin) const {
    const double sine = std::sin(kPi * bin * pickup_.bin_hz() / pickup_.top_hz);
    return sine * sine;
  }

  template <typename Weight>
  [[nodiscard]] Complex sum_at(const Beam& beam, double time_s, Weight weight) const {
    const Complex step = std::polar(1.0, 2 * kPi * pickup_.bin_hz() * time_s);
    Complex sum;
    for (int bin = static_cast<int>(beam.size()) - 1; bin >= 0; --bin)
      sum = sum * step + weight(bin) * beam[bin];
    return sum;
  }

  const Pickup& pickup_;
  std::vector<scene::Spectrum> spectra_;
};

struct Match {
  Vec3 direction;
  double time_s = 0;
  double strength = -1;
};

/// The earliest peak in time that is near the strongest, as a reflection may follow closely.
Match coarse_match(const Excerpt& excerpt, double from_s, double to_s) {
  std::vector<Match> best(kGridTimes);
  for (const Vec3 direction : spiral_grid(kGridSize)) {
    const Beam beam = excerpt.beam(direction);
    for (int i = 0; i < kGridTimes; ++i) {
      const double time_s = std::lerp(from_s, to_s, i / (kGridTimes - 1.0));
      if (const double strength = excerpt.strength(beam, time_s); strength > best[i].strength)
        best[i] = {direction, time_s, strength};
    }
  }
  const double strongest = std::ranges::max(best, {}, &Match::strength).strength;
  int i = 0;
  while (i + 1 < kGridTimes && (best[i].strength < strongest / 4 || best[i + 1].strength > best[i].strength))
    ++i;
  return best[i];
}

Match refined(const Excerpt& excerpt, Match match, double pulse_s) {
  constexpr int kMostMoves = 60;
  double step = 1.0 / 8;
  for (int move = 0; move < kMostMoves && step > 1e-3; ++move) {
    const Match from = match;
    const Vec3 across =
        normalised(cross(from.direction, std::abs(from.direction.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
    const Vec3 up = cross(from.direction, across);
    for (const Vec3 aside : {Vec3{}, across, -1 * across, up, -1 * up}) {
      const Vec3 direction = normalised(from.direction + step / 2 * aside);
      const Beam beam = excerpt.beam(direction);
      for (const double time_s : {from.time_s, from.time_s - step * pulse_s, from.time_s + step * pulse_s}) {
        if (const double strength = excerpt.strength(beam, time_s); strength > match.strength * (1 + 1e-12))
          match = {direction, time_s, strength};
      }
    }
    if (match.strength == from.strength) step /= 2;
  }
  return match;
}

/// The median over frequency, which one resonance or a comb does not move.
double level_db(const Pickup& pickup, const Excerpt& excerpt, const Beam& beam, double time_s) {
  const double top_hz = std::min(6000.0, 0.6 * pickup.top_hz);
  const double gate_s = std::max(kLevelGateS, 6 / top_hz);
  std::vector<double> gated;
  const auto reach = static_cast<int>(gate_s * pickup.sample_rate);
  for (int t = -reach; t <= reach; ++t) {
    gated.push_back(excerpt.waveform(beam, time_s + 1.0 * t / pickup.sample_rate) *
                    smooth_step(static_cast<float>(std::abs(t)) / static_cast<float>(reach), 1, 0.3F));
  }
  std::vector<double> levels_db;
  for (int point = point_at(top_hz / 6); point <= point_at(top_hz); ++point) {
    const Complex step = std::polar(1.0, 2 * kPi * point_hz(point) / pickup.sample_rate);
    Complex sum;
    for (const double sample : gated) sum = sum * step + sample;
    levels_db.push_back(gain_to_db(std::abs(sum) / excerpt.low_pass_at(point_hz(point))));
  }
  return quantile(levels_db);
}

/// By the first swing and not the largest: behind a crossover, the largest may be the second.
bool starts_downward(const Excerpt& excerpt, const Beam& beam, double time_s, double pulse_s) {
  std::vector<double> waveform;
  for (int i = -40; i <= 20; ++i) waveform.push_back(excerpt.waveform(beam, time_s + i * pulse_s / 10));
  const double peak = std::abs(std::ranges::max(waveform, {}, [](double value) { return std::abs(value); }));
  return waveform[std::min(first_swing(waveform, 0.3 * peak), waveform.size() - 1)] < 0;
}

}  // namespace

std::size_t first_swing(std::span<const double> signal, double least) {
  std::size_t t = 0;
  while (t < signal.size() && std::abs(signal[t]) < least) ++t;
  while (t + 1 < signal.size() && signal[t + 1] * signal[t] > signal[t] * signal[t]) ++t;
  return t;
}

DirectSound direct_sound(const Pickup& pickup, const Signals& responses, int near_frame) {
  const double pulse_s = 2 / pickup.top_hz;  // From its peak to its first zero.
  const double reach_s = pulse_s + pickup.radius_s;
  const Excerpt near(pickup, responses, near_frame, reach_s + pulse_s, reach_s + 2.5 * pulse_s);
  const Match match = refined(near, coarse_match(near, -pulse_s, reach_s), pulse_s);
  double clarity = 0;
  std::ignore = near.beam(match.direction, &clarity);

  const double half_frame_s = 0.5 / pickup.bin_hz();
  const Excerpt wide(pickup, responses, near_frame, half_frame_s / 2, half_frame_s);
  const Beam beam = wide.beam(match.direction);
  return {.direction = pickup.mounting.to_room(match.direction),
          .frame = near_frame + match.time_s * pickup.sample_rate,
          .level_db = level_db(pickup, wide, beam, match.time_s),
          .inverted = starts_downward(wide, beam, match.time_s, pulse_s),
          .clarity = clarity};
}

}  // namespace sectord::measurement
