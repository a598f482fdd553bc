#include "daemon/rpc/reporters.hpp"

#include <algorithm>
#include <span>
#include <sstream>
#include <stdexcept>

#include "core/math/decibels.hpp"

namespace sectord::rpc {
namespace {

constexpr double kDefaultRateHz = 10;
constexpr double kMinRateHz = 0.1;
constexpr double kMaxRateHz = 100;

double checked_rate_hz(double rate_hz) {
  if (rate_hz == 0) return kDefaultRateHz;
  if (rate_hz >= kMinRateHz && rate_hz <= kMaxRateHz) return rate_hz;
  std::ostringstream message;
  message << "rate_hz: " << rate_hz << " is not allowed; give " << kMinRateHz << " to " << kMaxRateHz
          << ", or 0 for " << kDefaultRateHz;
  throw std::invalid_argument(message.str());
}

// Asking for more than the engine's own rate also skips reports, but loses no sound.
template <typename Message, typename Frame>
Message begin_report(const control::Timed<Frame>& timed, int reports_due) {
  Message message;
  message.set_frame_time(timed.frame.frame_time);
  message.set_sample_rate(timed.sample_rate);
  if (timed.frame.dropped_before > 0) message.set_dropped(static_cast<std::uint32_t>(reports_due - 1));
  return message;
}

template <typename Message>
void fill(Message& message, const Arrival& arrival) {
  message.set_azimuth_deg(static_cast<float>(arrival.azimuth_deg));
  message.set_elevation_deg(static_cast<float>(arrival.elevation_deg));
  message.set_diffuseness(static_cast<float>(arrival.diffuseness));
  message.set_energy_db(static_cast<float>(power_to_db(arrival.energy)));
}

void gather(std::span<const Level> levels, std::vector<Level>& sums) {
  sums.resize(levels.size());
  for (std::size_t channel = 0; channel < levels.size(); ++channel) {
    sums[channel].peak = std::max(sums[channel].peak, levels[channel].peak);
    sums[channel].mean_square += levels[channel].mean_square;
  }
}

void take(std::vector<Level>& sums, int frame_count,
          google::protobuf::RepeatedPtrField<v1::ChannelLevel>& levels) {
  for (const Level& sum : sums) {
    v1::ChannelLevel& level = *levels.Add();
    level.set_channel(levels.size());
    level.set_peak_db(static_cast<float>(gain_to_db(sum.peak)));
    level.set_rms_db(static_cast<float>(power_to_db(static_cast<double>(sum.mean_square) / frame_count)));
  }
  sums.clear();
}

}  // namespace

AnalysisReporter::AnalysisReporter(const v1::WatchAnalysisRequest& request)
    : clock_(checked_rate_hz(request.rate_hz())),
      detail_(request.detail()),
      max_sectors_(request.max_sectors()) {
  if (!v1::AnalysisDetail_IsValid(detail_)) {
    throw std::invalid_argument("detail: " + std::to_string(detail_) +
                                " is not allowed; give ANALYSIS_DETAIL_SUMMARY, _BANDS or _SECTORS");
  }
}

std::optional<v1::WatchAnalysisResponse> AnalysisReporter::operator()(
    const control::Timed<AnalysisFrame>& timed) {
  averager_.add(timed.frame);
  const int due = clock_.advance(timed.frame.frame_time, timed.sample_rate);
  if (due == 0) return std::nullopt;

  AnalysisReport report = averager_.take();
  auto message = begin_report<v1::WatchAnalysisResponse>(timed, due);
  fill(*message.mutable_dominant(), report.dominant);
  message.set_diffuseness(report.diffuseness);
  message.set_energy_db(power_to_db(report.energy));
  for (const SourceReport& source : report.sources) {
    v1::Source& entry = *message.add_sources();
    entry.set_id(source.id);
    entry.set_azimuth_deg(static_cast<float>(source.azimuth_deg));
    entry.set_elevation_deg(static_cast<float>(source.elevation_deg));
    entry.set_level_db(static_cast<float>(power_to_db(source.energy)));
  }
  if (detail_ == v1::ANALYSIS_DETAIL_SUMMARY) return message;
  for (BandReport& source : report.bands) {
    v1::Band& band = *message.add_bands();
    band.set_low_hz(static_cast<float>(source.low_hz));
    band.set_high_hz(static_cast<float>(source.high_hz));
    band.set_order(source.order);
    fill(band, source.total);
    if (detail_ == v1::ANALYSIS_DETAIL_BANDS) continue;
    if (max_sectors_ > 0 && source.sectors.size() > max_sectors_) {
      std::ranges::sort(source.sectors, std::greater(), &Arrival::energy);
      source.sectors.resize(max_sectors_);
    }
    for (const Arrival& sector : source.sectors) fill(*band.add_sectors(), sector);
  }
  return message;
}

MeterReporter::MeterReporter(const v1::WatchMetersRequest& request)
    : clock_(checked_rate_hz(request.rate_hz())) {}

std::optional<v1::WatchMetersResponse> MeterReporter::operator()(const control::Timed<MeterFrame>& timed) {
  const MeterFrame& frame = timed.frame;
  gather(std::span(frame.inputs).first(static_cast<std::size_t>(frame.input_count)), inputs_);
  gather(std::span(frame.outputs).first(static_cast<std::size_t>(frame.output_count)), outputs_);
  least_limiter_gain_ = std::min(least_limiter_gain_, frame.limiter_gain);
  ++frame_count_;
  const int due = clock_.advance(frame.frame_time, timed.sample_rate);
  if (due == 0) return std::nullopt;

  auto message = begin_report<v1::WatchMetersResponse>(timed, due);
  take(inputs_, frame_count_, *message.mutable_inputs());
  take(outputs_, frame_count_, *message.mutable_outputs());
  message.set_limiter_reduction_db(static_cast<float>(std::abs(gain_to_db(least_limiter_gain_))));
  message.set_noise_channel(frame.noise_channel);
  least_limiter_gain_ = 1;
  frame_count_ = 0;
  return message;
}

}  // namespace sectord::rpc
