#pragma once

#include "core/math/limits.hpp"
#include "daemon/osc/feedback.hpp"

namespace sectord::osc {

/// Sends the tracked sources as ADM-OSC objects. It runs on the port's thread.
class AdmOutput {
 public:
  AdmOutput(Service& service, Feedback::Send send, std::vector<net::Address> receivers)
      : service_(service), send_(std::move(send)), receivers_(std::move(receivers)) {}

  /// Call it after every event.
  void advance();

 private:
  void take(const v1::WatchAnalysisResponse& report);
  void tell(const Message& message) const;

  Service& service_;
  Feedback::Send send_;
  std::vector<net::Address> receivers_;
  std::array<std::uint32_t, kMaxSources> ids_{};  // For each object.
  std::shared_ptr<Service::Call> stream_;
  std::chrono::steady_clock::time_point next_watch_;
};

}  // namespace sectord::osc
