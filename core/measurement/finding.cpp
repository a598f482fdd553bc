#include "core/measurement/finding.hpp"

#include "core/math/curves.hpp"

namespace sectord::measurement {
namespace {

constexpr double kSureDb = 30;
constexpr double kSureSubwooferDb = 22;
constexpr double kLeastClarity = 0.35;
constexpr double kCrosstalkDb = -50;

bool agree_in_time(const Reading& a, const Reading& b) {
  return std::abs(a.arrival_s - b.arrival_s) < (a.subwoofer ? 1.5e-3 : 1.5e-5);
}

bool agree_otherwise(const Reading& a, const Reading& b) {
  return a.found && b.found && a.subwoofer == b.subwoofer && a.inverted == b.inverted &&
         std::abs(a.level_db - b.level_db) < 0.7 &&
         (a.subwoofer || angle_between_deg(a.direction.value_or(Vec3{}), b.direction.value_or(Vec3{})) < 1.5);
}

/// Where the loudspeaker plays, and steady noise does not explain the difference.
bool agree_in_response(const Reading& a, const Reading& b) {
  const Curve first = smoothed_db(a.powers);
  const Curve second = smoothed_db(b.powers);
  const Curve first_noise = smoothed_db(a.noise_powers, kPointsPerOctave);
  const Curve second_noise = smoothed_db(b.noise_powers, kPointsPerOctave);
  for (int point = point_at(60); point <= point_at(a.subwoofer ? 150 : 12000); ++point) {
    const double least_db = std::min(first[point], second[point]);
    const bool counts =
        least_db > a.level_db - 15 && least_db > std::min(first_noise[point], second_noise[point]) + 15;
    if (counts && std::abs(first[point] - second[point]) > 1.5) return false;
  }
  return true;
}

Reading mean_of(Reading a, const Reading& b) {
  if (a.direction && b.direction) a.direction = normalised(*a.direction + *b.direction);
  a.arrival_s = (a.arrival_s + b.arrival_s) / 2;
  a.level_db = (a.level_db + b.level_db) / 2;
  a.noise_db = std::max(a.noise_db, b.noise_db);
  for (int point = 0; point < kPoints; ++point) a.powers[point] = (a.powers[point] + b.powers[point]) / 2;
  for (int point = 0; point < kBassPoints; ++point) a.bass[point] = (a.bass[point] + b.bass[point]) / 2.0;
  return a;
}

double spare_db(const Reading& reading) {
  return reading.signal_to_noise_db - (reading.subwoofer ? kSureSubwooferDb : kSureDb);
}

}  // namespace

Finding compared(int channel, const Reading& first, const Reading& second) {
  const auto merit = [](const Reading& reading) {
    return reading.signal_to_noise_db - (reading.clipped ? 1000 : 0);
  };
  const auto& [worse, better] = std::ranges::minmax(first, second, {}, merit);
  if (better.clipped) return {better, channel, Problem::kClipped, 0};
  if (!better.found) return {better, channel};
  if (spare_db(better) < 0 && !worse.found) {
    // Another sound, in a dead channel's time.
    return {worse, channel, Problem::kDisturbed, 0.5};
  }
  if (spare_db(better) < 0) return {better, channel, Problem::kNoisy, 0.2};
  if (better.clarity < kLeastClarity) return {better, channel, Problem::kUnclear, 0.2};
  if (worse.clipped || !agree_otherwise(better, worse)) {
    // One of them can be believed only if the other is plainly the spoilt one.
    const bool is_plain = worse.found && merit(worse) < merit(better) - 10;
    return {better, channel, Problem::kDisturbed, is_plain ? 0.5 : 0.1};
  }
  if (!agree_in_time(better, worse)) return {better, channel, Problem::kSlipped, 0.1};
  Finding finding{mean_of(better, worse), channel};
  finding.trust = 0.7 + 0.3 * smooth_step(static_cast<float>(spare_db(better)), 0, 10);
  if (agree_in_response(better, worse)) return finding;
  // Another sound only adds.
  std::ranges::transform(better.powers, worse.powers, finding.powers.begin(), std::ranges::min);
  finding.problem = Problem::kDisturbed;
  finding.trust = 0.5;
  return finding;
}

void relate(std::vector<Finding>& findings) {
  double loudest_db = kSilenceDb;
  for (const Finding& finding : findings)
    loudest_db = std::max(loudest_db, finding.is_usable() ? finding.level_db : kSilenceDb);
  std::vector<double> mains_s;
  std::vector<double> all_s;
  for (Finding& finding : findings) {
    if (finding.found && !finding.clipped && finding.level_db < loudest_db + kCrosstalkDb)
      finding = {{.noise_db = finding.noise_db}, finding.channel};
    if (finding.is_main()) mains_s.push_back(finding.arrival_s);
    if (finding.found) all_s.push_back(finding.arrival_s);
  }
  const double earliest_s = quantile(mains_s.empty() ? all_s : mains_s, 0);
  for (Finding& finding : findings) finding.arrival_s = finding.found ? finding.arrival_s - earliest_s : 0;
}

void add_position(std::vector<Finding>& findings, int positions, const std::vector<Finding>& more) {
  for (Finding& finding : findings) {
    const auto other = std::ranges::find(more, finding.channel, &Finding::channel);
    if (!finding.is_usable() || other == more.end() || !other->is_usable()) continue;
    // A nearer position must not count for more.
    const auto level_db = [&](const Curve& powers) {
      return finding.subwoofer ? median_within(smoothed_db(powers), 40, 100)
                               : median_within(smoothed_db(powers), 200, 8000);
    };
    const double gain = db_to_power(level_db(finding.powers) - level_db(other->powers));
    for (int point = 0; point < kPoints; ++point)
      finding.powers[point] =
          (positions * finding.powers[point] + gain * other->powers[point]) / (positions + 1);
  }
}

std::string problem_text(const Finding& finding) {
  switch (finding.problem) {
    case Problem::kNone:
      return "";
    case Problem::kClipped:
      return "the microphone clipped; lower its gain, or play the sweeps more quietly";
    case Problem::kNoisy:
      return "there was too much noise; quieten the room, or turn the loudspeaker or the master up";
    case Problem::kDisturbed:
      return finding.trust >= 0.5 ? "another sound disturbed one of its two sweeps, so the other counts"
                                  : "its two sweeps differ, as after a door slam or a dropout; measure again";
    case Problem::kSlipped:
      return "samples were lost or added, as in an xrun, or something moved; measure again";
    case Problem::kUnclear:
      return "its sound has no one direction; check the capsules' order, and whether two loudspeakers share "
             "the channel";
    case Problem::kUnconnected:
      return "its port is connected to nothing";
  }
  return "";
}

}  // namespace sectord::measurement
