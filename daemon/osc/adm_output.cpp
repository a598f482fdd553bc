#include "daemon/osc/adm_output.hpp"

#include <cmath>

namespace sectord::osc {

void AdmOutput::advance() {
  constexpr double kUsualRateHz = 50;  // By the specification.
  if (receivers_.empty() || stream_ || std::chrono::steady_clock::now() < next_watch_) return;
  v1::WatchAnalysisRequest request;
  request.set_rate_hz(kUsualRateHz);
  request.set_detail(v1::ANALYSIS_DETAIL_SUMMARY);
  const auto ended = [this](const grpc::Status& /*status*/, const std::string& /*response*/) {
    stream_.reset();
    next_watch_ = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  };
  const auto streamed = [this](const std::string& bytes) {
    if (v1::WatchAnalysisResponse report; report.ParseFromString(bytes)) take(report);
  };
  stream_ = service_.call("WatchAnalysis", request, receivers_.front().host,
                          {.ended = ended, .streamed = streamed});
}

void AdmOutput::tell(const Message& message) const {
  const std::string packet = write_packet(message);
  for (const net::Address& receiver : receivers_) send_(receiver, packet);
}

void AdmOutput::take(const v1::WatchAnalysisResponse& report) {
  for (std::uint32_t& id : ids_) id = std::ranges::count(report.sources(), id, &v1::Source::id) > 0 ? id : 0;
  for (const v1::Source& source : report.sources()) {
    const bool is_new = std::ranges::count(ids_, source.id()) == 0;
    auto* const place = std::ranges::find(ids_, is_new ? 0 : source.id());
    if (place == ids_.end()) continue;
    *place = source.id();
    const std::string object = "/adm/obj/" + std::to_string(place - ids_.begin() + 1);
    if (is_new) tell({object + "/name", {"Source " + std::to_string(source.id())}});
    tell({object + "/aed", {std::remainder(source.azimuth_deg(), 360.0F), source.elevation_deg(), 1.0F}});
  }
}

}  // namespace sectord::osc
