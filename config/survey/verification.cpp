#include "config/survey/verification.hpp"

#include <fmt/core.h>

#include "config/schema/layouts.hpp"
#include "config/survey/curves.hpp"
#include "core/measurement/tuning.hpp"
#include "core/output/room.hpp"

namespace sectord::config {
namespace {

using measurement::Curve;
using measurement::Finding;

constexpr double kMostSpreadMs = 0.05;
constexpr double kMostLevelErrorDb = 1;
constexpr double kMostResponseErrorDb = 2;
/// Two equal sources then still add to within 0.7 dB.
constexpr double kMostPhaseErrorDeg = 45;

Curve without_crossover(const Finding& finding, double crossover_hz, int sample_rate) {
  Curve gains{};
  gains.fill(1);
  gains = measurement::filtered(gains, crossover_bands(finding.subwoofer, crossover_hz), sample_rate);
  Curve powers = finding.powers;
  for (int point = 0; point < measurement::kPoints; ++point) powers[point] /= std::max(gains[point], 0.003);
  return powers;
}

}  // namespace

v1::Verification verify(const Survey& survey, const v1::Settings& settings, const v1::RoomOptions& options) {
  std::vector<double> arrivals_ms;
  std::vector<double> levels_db;
  for (const Finding& finding : survey.verified) {
    if (!finding.is_main()) continue;
    arrivals_ms.push_back(1000 * finding.arrival_s);
    levels_db.push_back(finding.level_db);
  }
  v1::Verification result;
  result.set_arrival_spread_ms(rounded_to(quantile(arrivals_ms, 1) - quantile(arrivals_ms, 0), 3));
  if (result.arrival_spread_ms() > kMostSpreadMs)
    result.add_misses(fmt::format("the arrivals differ by {:.2f} ms", result.arrival_spread_ms()));
  const double crossover_hz = settings.bass_management().crossover_hz();
  const bool is_crossed = settings.bass_management().enabled() &&
                          std::ranges::any_of(active_layout(settings).speakers(), &v1::Speaker::subwoofer);
  for (const Finding& finding : survey.verified) {
    v1::MeasuredSpeaker& speaker = *result.add_speakers() = to_message(finding);
    const auto miss = [&](const std::string& text) {
      result.add_misses(fmt::format("channel {}: {}", finding.channel, text));
    };
    if (!finding.is_usable()) {
      miss(speaker.problem().empty() ? "nothing sounds" : speaker.problem());
      continue;
    }
    const Curve powers =
        is_crossed ? without_crossover(finding, crossover_hz, survey.sample_rate) : finding.powers;
    const measurement::Target target(powers, finding.subwoofer, options.tilt_db_per_octave());
    store(*speaker.mutable_response_db(), measurement::smoothed_db(powers));
    store(*speaker.mutable_target_db(), target.levels_db);
    if (finding.subwoofer) {
      const double error_deg = measurement::crossover_error_deg(finding, survey.verified, crossover_hz);
      if (error_deg > kMostPhaseErrorDeg)
        miss(fmt::format("{:.0f}° out of phase at the crossover", error_deg));
      continue;
    }
    const double level_db = rounded_to(finding.level_db - quantile(levels_db), 1);
    const double response_db = rounded_to(target.error_db(powers), 1);
    result.set_level_error_db(std::max(result.level_error_db(), std::abs(level_db)));
    result.set_response_error_db(std::max(result.response_error_db(), response_db));
    if (finding.inverted) miss("it is inverted");
    if (std::abs(level_db) > kMostLevelErrorDb) miss(fmt::format("its level is {:+.1f} dB off", level_db));
    if (options.equalise() && response_db > kMostResponseErrorDb)
      miss(fmt::format(
          "its response is up to {:.1f} dB off the target, as in a dip that no equaliser should fill",
          response_db));
  }
  return result;
}

}  // namespace sectord::config
