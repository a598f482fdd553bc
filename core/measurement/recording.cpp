#include "core/measurement/recording.hpp"

#include "core/measurement/sweep.hpp"
#include "core/measurement/sweep_reader.hpp"
#include "core/plan/check.hpp"

namespace sectord::measurement {
namespace {

constexpr int kBlocksPerS = 100;
constexpr int kSlotBlocks = 170;
static_assert(kSlotBlocks == Schedule::kSlotS * kBlocksPerS);
/// Loudspeakers may arrive this much before or after their median.
constexpr int kSpreadBlocks = 15;
constexpr double kLeastPeakDb = 14;
constexpr double kMostClockError = 1e-3;
/// Under this, the sweep's own stretching does not matter.
constexpr double kSlightClockError = 2e-5;

/// The peak level in each 10 ms, behind a filter that turns each sweep into a pulse at its start.
std::vector<double> pulse_levels(const Pickup& pickup, const Source& source) {
  const int block = pickup.sample_rate / kBlocksPerS;
  const int size = 1 << std::lround(std::ceil(std::log2(4.0 * pickup.sample_rate)));
  const int step = size - static_cast<int>(kSweepS * pickup.sample_rate);
  scene::Fft fft(size);
  scene::Spectrum filter = fft.forward(sweep(pickup.sample_rate));
  for (std::size_t bin = 0; bin < filter.size(); ++bin)
    filter[bin] = std::conj(filter[bin]) * std::sqrt(static_cast<float>(bin));

  std::vector<double> levels;
  std::vector<float> pressure;
  for (std::int64_t done = 0;;) {
    for (bool more = true; more && std::ssize(pressure) < size;) {
      const Signals piece = source(std::min(size - static_cast<int>(pressure.size()), 16 * block));
      more = !piece.front().empty();
      const std::size_t at = pressure.size();
      pressure.resize(at + piece.front().size());
      for (int c = 0; c < pickup.omni_channels; ++c)
        std::ranges::transform(piece[pickup.channels[c]], std::span(pressure).subspan(at),
                               pressure.data() + at, std::plus());
    }
    if (pressure.empty()) break;
    scene::Spectrum spectrum = fft.forward(pressure);
    std::ranges::transform(spectrum, filter, spectrum.begin(), std::multiplies());
    const int count = std::min(step, static_cast<int>(pressure.size()));
    for (const float sample : fft.inverse(spectrum).first(count)) {
      levels.resize(done++ * kBlocksPerS / pickup.sample_rate + 1);
      levels.back() = std::max(levels.back(), static_cast<double>(sample) * sample);
    }
    pressure.erase(pressure.begin(), pressure.begin() + count);
  }
  // Without noise, what is left between the sweeps is rounding.
  const double floor = std::max(quantile(levels, 0.3), 1e-7 * quantile(levels, 1)) + 1e-30;
  for (double& level : levels) level = power_to_db(level / floor);
  return levels;
}

/// Where the first slot's sound would arrive, in seconds, were its loudspeaker at the median distance.
double find_start_s(const std::vector<double>& levels, Schedule schedule) {
  const auto count = static_cast<int>(levels.size());
  const auto peak_near = [&](int block) {
    const int first = std::clamp(block - kSpreadBlocks, 0, count - 1);
    return static_cast<int>(
        std::max_element(levels.begin() + first,
                         levels.begin() + std::clamp(block + kSpreadBlocks, first + 1, count)) -
        levels.begin());
  };
  std::vector<double> peaks_db(count);
  for (int block = 0; block < count; ++block)
    peaks_db[block] = std::max(levels[peak_near(block)] - kLeastPeakDb, 0.0);
  const auto pair_db = [&](int start, int slot) {
    const int first = start + slot * kSlotBlocks;
    const int second = start + (schedule.slots() - 1 - slot) * kSlotBlocks;
    return first < 0 || second >= count ? 0 : std::min(peaks_db[first], peaks_db[second]);
  };
  const int length = (schedule.slots() - 1) * kSlotBlocks + static_cast<int>(kSweepS * kBlocksPerS);
  require(count > length, "it is too short to hold the sweeps of these channels");
  int best = 0;
  double best_db = 0;
  for (int start = -length; start < count; ++start) {
    double sum_db = 0;
    for (int slot = 0; slot < schedule.channel_count; ++slot) sum_db += pair_db(start, slot);
    if (sum_db > best_db) std::tie(best, best_db) = std::pair(start, sum_db);
  }
  require(best_db > 0, "no sweeps can be heard in it; check the cables, the level and the noise");

  std::vector<double> starts;
  double loudest_db = 0;
  for (int slot = 0; slot < schedule.channel_count; ++slot) {
    if (pair_db(best, slot) > 0) starts.push_back(peak_near(best + slot * kSlotBlocks) - slot * kSlotBlocks);
    loudest_db = std::max(loudest_db, pair_db(best, slot));
  }
  best = static_cast<int>(quantile(starts));
  require(best > -kSpreadBlocks, "it starts after the first sweep");
  require(best + length < count + kSpreadBlocks, "it ends before the last sweep");
  const auto is_sweep = [&](int block) {
    return block >= 0 && block < count && peaks_db[block] > std::max(loudest_db - 12, 0.0);
  };
  require(!is_sweep(best - kSlotBlocks) && !is_sweep(best + schedule.slots() * kSlotBlocks),
          "it holds more sweeps than channels were named; give the list that they were made with");
  return static_cast<double>(best) / kBlocksPerS;
}

/// One for each slot, with its arrival against the schedule in the player's time.
std::vector<Reading> read_slots(const Pickup& pickup, Schedule schedule, const Source& source, double start_s,
                                double clock) {
  SweepReader reader(pickup, clock);
  const double rate = pickup.sample_rate;
  std::vector<Reading> readings;
  Signals held;
  std::int64_t held_from = 0;
  for (int slot = 0; slot < schedule.slots(); ++slot) {
    const double exact =
        rate * (start_s - 1.0 * kSpreadBlocks / kBlocksPerS + clock * slot * Schedule::kSlotS);
    const auto start = static_cast<std::int64_t>(std::floor(exact));
    const std::int64_t from = start - static_cast<std::int64_t>(kBeforeSweepS * rate);
    for (bool more = true; more;) {
      const Signals piece = source(pickup.sample_rate / 10);
      held.resize(piece.size());
      const std::int64_t spent = std::clamp<std::int64_t>(from - held_from, 0, std::ssize(held.front()));
      for (std::size_t c = 0; c < held.size(); ++c) {
        held[c].erase(held[c].begin(), held[c].begin() + spent);
        held[c].insert(held[c].end(), piece[c].begin(), piece[c].end());
      }
      held_from += spent;
      more = !piece.front().empty() &&
             static_cast<double>(held_from + std::ssize(held.front())) < exact + kAfterSweepStartS * rate;
    }
    Reading& reading =
        readings.emplace_back(reader(held, static_cast<int>(start - held_from), Schedule::kLevelDb));
    reading.arrival_s = (reading.arrival_s - (exact - std::floor(exact)) / rate) / clock;
  }
  return readings;
}

/// How much later than its first sweep each channel's second has come, for each second between them.
double drift(const std::vector<Reading>& readings, Schedule schedule) {
  std::vector<double> drifts;
  for (int slot = 0; slot < schedule.channel_count; ++slot) {
    const int second = schedule.slots() - 1 - slot;
    const Reading& early = readings[slot];
    const Reading& late = readings[second];
    if (!early.found || !late.found || early.subwoofer || late.subwoofer) continue;
    // Longer spans are the surer.
    drifts.insert(drifts.end(), second - slot,
                  (late.arrival_s - early.arrival_s) / ((second - slot) * Schedule::kSlotS));
  }
  return quantile(drifts);
}

}  // namespace

RecordedSweeps read_recording(const Pickup& pickup, const std::vector<int>& channels,
                              const std::function<Source()>& open) {
  const Schedule schedule{static_cast<int>(channels.size())};
  const double start_s = find_start_s(pulse_levels(pickup, open()), schedule);
  double clock = 1;
  std::vector<Reading> readings = read_slots(pickup, schedule, open(), start_s, clock);
  if (const double error = drift(readings, schedule);
      std::abs(error) > kSlightClockError && std::abs(error) < kMostClockError) {
    clock += error;
    readings = read_slots(pickup, schedule, open(), start_s, clock);
  }
  const double error = drift(readings, schedule);
  const std::string gap =
      "samples were lost or added while it was made, or its clock is over 1000 ppm off; record it again";
  require(std::abs(error) < kMostClockError, gap);
  for (int slot = 0; slot < schedule.slots(); ++slot)
    readings[slot].arrival_s -= error * slot * Schedule::kSlotS;

  RecordedSweeps result{{}, 1e6 * (clock * (1 + error) - 1)};
  for (int place = 0; place < schedule.channel_count; ++place) {
    const Finding& finding = result.findings.emplace_back(
        compared(channels[place], readings[place], readings[schedule.slots() - 1 - place]));
    // A gap moves all later arrivals, so no channel can be trusted.
    require(finding.problem != Problem::kSlipped || finding.subwoofer, gap);
  }
  relate(result.findings);
  return result;
}

}  // namespace sectord::measurement
