#include "core/measurement/spot_finder.hpp"

#include <bit>

#include "core/math/curves.hpp"
#include "core/math/quantile.hpp"
#include "core/plan/check.hpp"
#include "core/scene/fft.hpp"

namespace sectord::measurement {
namespace {

constexpr double kEarliestS = 0.05;
constexpr float kLowestHz = 300;
constexpr double kSmoothingHz = 4;
/// The match must stand this far over any other, in energy, and over what chance gives.
constexpr double kLeastLead = 1.5;
constexpr double kLeastOverChance = 10;

/// For each bin, the sum of their powers up to it.
std::vector<double> running_powers(const std::vector<scene::Spectrum>& spectra) {
  std::vector<double> sums(spectra[0].size() + 1);
  for (std::size_t bin = 0; bin + 1 < sums.size(); ++bin) {
    sums[bin + 1] = sums[bin];
    for (const scene::Spectrum& spectrum : spectra) sums[bin + 1] += std::norm(spectrum[bin]);
  }
  return sums;
}

/// The inputs in use, whitened, at the frequencies that the spot's own source rules. Where it holds only
/// what bleeds into it, it is weak against the inputs, and that would match another source.
class Comparison {
 public:
  Comparison(const Pickup& pickup, const Signals& inputs, const std::vector<float>& spot, int lead,
             int length)
      : lead_(lead),
        length_(length),
        size_(static_cast<int>(std::bit_ceil(spot.size() + length))),
        fft_(size_) {
    for (const int channel : pickup.channels) spectra_.push_back(fft_.forward(inputs.at(channel)));
    const std::vector<double> theirs = running_powers(spectra_);
    const std::vector<double> own = running_powers({fft_.forward(spot)});
    const double bin_hz = static_cast<double>(pickup.sample_rate) / size_;
    const int bins = static_cast<int>(spectra_[0].size());
    for (int bin = 0; bin < bins; ++bin) {
      const auto share = [&](const std::vector<double>& sums) {
        const int reach = static_cast<int>(kSmoothingHz / bin_hz);
        return (sums[std::min(bin + reach + 1, bins)] - sums[std::max(bin - reach, 0)]) /
                   (sums.back() + 1e-30) +
               1e-12;
      };
      const double weight = smooth_step(static_cast<float>(bin * bin_hz), kLowestHz / 2, kLowestHz) *
                            std::pow(std::min(share(own) / share(theirs), 1.0), 2) / share(theirs);
      for (std::size_t c = 0; c < spectra_.size(); ++c)
        spectra_[c][bin] *=
            static_cast<float>(weight * pickup.trims[c] / std::sqrt(theirs.back() * own.back() + 1e-30));
    }
  }

  /// A row for each, from `lead` frames before no delay.
  [[nodiscard]] Signals correlate(std::vector<float> spot) {
    // The ends of the excerpt would match at no delay.
    for (std::size_t t = 0; t < spot.size(); ++t)
      spot[t] *=
          smooth_step(static_cast<float>(std::min(t, spot.size() - 1 - t)), 0, static_cast<float>(lead_));
    const scene::Spectrum own = fft_.forward(spot);
    Signals result;
    for (scene::Spectrum spectrum : spectra_) {
      for (std::size_t bin = 0; bin < own.size(); ++bin) spectrum[bin] *= std::conj(own[bin]);
      const std::span<const float> circle = fft_.inverse(spectrum);
      std::vector<float>& row = result.emplace_back(circle.end() - lead_, circle.end());
      row.insert(row.end(), circle.begin(), circle.begin() + length_ - lead_);
    }
    return result;
  }

 private:
  int lead_, length_, size_;
  scene::Fft fft_;
  std::vector<scene::Spectrum> spectra_;
};

std::vector<double> energies_of(const Signals& responses, int margin) {
  std::vector<double> energies(responses[0].size());
  for (const std::vector<float>& row : responses) {
    for (int t = margin; t < std::ssize(row) - margin; ++t) energies[t] += row[t] * row[t];
  }
  return energies;
}

int peak_of(const std::vector<double>& energies) {
  return static_cast<int>(std::ranges::max_element(energies) - energies.begin());
}

/// Every other half second of it.
std::vector<float> half_of(std::vector<float> spot, int rate, float sign) {
  for (std::size_t t = 0; t < spot.size(); ++t)
    spot[t] *= smooth_step(sign * static_cast<float>(std::sin(2 * kPi * static_cast<double>(t) / rate)),
                           -0.1F, 0.1F);
  return spot;
}

}  // namespace

SpotPlace find_spot(const Pickup& pickup, const Signals& inputs, const std::vector<float>& spot) {
  require(std::ranges::any_of(spot, [](float sample) { return std::abs(sample) > 1e-5F; }),
          "the spot is silent");
  const int rate = pickup.sample_rate;
  const int lead = static_cast<int>(kEarliestS * rate);
  const int length = 2 * lead + static_cast<int>(kLongestSpotDelayMs * rate / 1000);
  Comparison comparison(pickup, inputs, spot, lead, length);
  const Signals responses = comparison.correlate(spot);
  const std::vector<double> energies = energies_of(responses, pickup.frame);
  const int peak = peak_of(energies);
  // Two voices can match by chance for a syllable, but not again.
  const auto half_agrees = [&](float sign) {
    const Signals own = comparison.correlate(half_of(spot, rate, sign));
    return std::abs(peak_of(energies_of(own, pickup.frame)) - peak) <= rate / 2000;
  };
  double rival = 0;
  for (int t = 0; t < length; ++t)
    rival = std::abs(t - peak) > rate / 500 ? std::max(rival, energies[t]) : rival;
  require(energies[peak] > std::max(kLeastLead * rival, kLeastOverChance * quantile(energies)) &&
              half_agrees(1) && half_agrees(-1),
          "the microphone hears nothing that clearly matches the spot; have its source speak, clap or play "
          "short notes");
  const DirectSound sound = direct_sound(pickup, responses, peak);
  const double delay_ms = 1000 * (sound.frame - lead) / rate;
  require(delay_ms > -0.05 && delay_ms <= kLongestSpotDelayMs,
          "the spot is " + std::to_string(std::lround(std::abs(delay_ms))) + " ms " +
              (delay_ms < 0 ? "behind" : "ahead of") +
              " the microphone, and its delay can make up only for 0 to 300 ms ahead");
  return {sound.direction, std::max(delay_ms, 0.0)};
}

}  // namespace sectord::measurement
