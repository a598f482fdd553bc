#pragma once

#include "config/schema/settings.hpp"
#include "daemon/osc/backlog.hpp"
#include "daemon/osc/service.hpp"

namespace sectord::osc {

/// Takes the backlog's steps to the service. A lane moves on once its change is made, and does not wait until
/// that is audible. It runs on the port's thread.
class Courier {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Courier(Service& service) : service_(service) {}

  void add(const Step& step, const std::string& sender);
  /// Call it after every event. Returns when to call it again, if there is no event until then.
  [[nodiscard]] std::optional<Clock::time_point> advance();

  [[nodiscard]] const Backlog& backlog() const { return backlog_; }

 private:
  using Lane = Backlog::Lane;

  struct Progress {
    std::shared_ptr<Service::Call> call{};
    std::uint64_t turn = 0;  ///< Rises as each batch ends.
    int unanswered = 0;
    int retries = 0;
    Clock::time_point next_start{};
  };

  void start(Lane lane);
  void send(Lane lane);
  void take_answer(Lane lane, const grpc::Status& status);
  void end(Lane lane, Backlog::Outcome outcome);

  Service& service_;
  Backlog backlog_;
  std::array<Progress, Backlog::kLaneCount> lanes_;
  v1::Settings present_ = config::default_settings();  // As last seen.
};

}  // namespace sectord::osc
