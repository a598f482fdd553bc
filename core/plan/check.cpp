#include "core/plan/check.hpp"

#include <set>
#include <stdexcept>

#include "core/plan/plan.hpp"

namespace sectord {

void require(bool condition, const std::string& problem) {
  if (!condition) throw std::invalid_argument(problem);
}

void check(const RenderSettings& settings, int sample_rate) {
  require(sample_rate >= kMinSampleRate && sample_rate <= kMaxSampleRate,
          "the sample rate is " + std::to_string(sample_rate) + " Hz; allowed are " +
              std::to_string(kMinSampleRate) + " to " + std::to_string(kMaxSampleRate));
  const int order = input_order(settings.input);
  require(order >= 1 && order <= kMaxOrder, "the input's order must be 1 to " + std::to_string(kMaxOrder));
  const int inputs = channel_count(settings.input);
  require(inputs >= harmonic_count(order) && inputs <= kMaxInputChannels,
          "order " + std::to_string(order) + " needs " + std::to_string(harmonic_count(order)) + " to " +
              std::to_string(kMaxInputChannels) + " capsules");
  require(settings.noise_boost_db >= 0 && std::isfinite(settings.noise_boost_db),
          "the noise boost must be 0 dB or more");
  check(Controls(settings));
  require(settings.source_separation >= 0 && settings.source_separation <= 1,
          "the source separation must be 0 to 1");
  if (const auto* array = std::get_if<Array>(&settings.input)) {
    require(array->capsule_diameter_m >= 0 && array->capsule_diameter_m <= array->radius_m,
            "the capsules' diameter must be 0 to the sphere's radius");
  }
  require(settings.decorrelation >= 0 && settings.decorrelation <= 1, "the decorrelation must be 0 to 1");
  require(settings.averaging_ms >= 1 && settings.averaging_ms <= 10000,
          "the averaging time must be 1 ms to 10 s");
  const auto panned = std::ranges::count(settings.layout.speakers, false, &Loudspeaker::subwoofer);
  require(panned >= 1 && panned <= kMaxLoudspeakers,
          "a layout needs 1 to " + std::to_string(kMaxLoudspeakers) + " loudspeakers besides its subwoofers");
  std::set<int> channels;
  for (const Loudspeaker& speaker : settings.layout.speakers) {
    require(speaker.channel >= 1 && speaker.channel <= kMaxOutputChannels &&
                channels.insert(speaker.channel).second,
            "channel " + std::to_string(speaker.channel) + " is used twice, or is not 1 to " +
                std::to_string(kMaxOutputChannels));
    require(std::isfinite(speaker.azimuth_deg + speaker.elevation_deg),
            "the direction of channel " + std::to_string(speaker.channel) + " must be numbers");
    const double distance_m = speaker.distance_m.value_or(1);
    require(distance_m > 0 && distance_m <= 1000 && speaker.delay_ms >= 0 &&
                speaker.delay_ms <= kMaxSpeakerDelayMs,
            "the distance or delay of channel " + std::to_string(speaker.channel) + " is out of range");
    const auto usable = [](const EqBand& band) {
      return band.frequency_hz >= 1 && band.q >= 0.01 && band.q <= 1000 && std::abs(band.gain_db) <= 60;
    };
    require(speaker.eq.size() <= kMaxEqBands && std::ranges::all_of(speaker.eq, usable),
            "the equaliser of channel " + std::to_string(speaker.channel) + " is out of range");
  }
  require(
      settings.bass_management.crossover_hz >= 1 && std::isfinite(settings.bass_management.subwoofer_gain_db),
      "the crossover and the subwoofers' gain must be numbers");
  require(settings.binaural.use == Binaural::Use::kOff || settings.binaural.head,
          "binaural output needs a head's responses");
}

}  // namespace sectord
