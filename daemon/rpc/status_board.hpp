#pragma once

#include <atomic>
#include <chrono>

#include "daemon/control/warning_list.hpp"
#include "daemon/state/keeper.hpp"
#include "daemon/state/show.hpp"
#include "sectord/v1/status.pb.h"

namespace sectord::takes {
struct Deck;
}

namespace sectord::rpc {

/// The daemon's status, on request and five times a second.
class StatusBoard final : private control::Listener<control::Timed<MeterFrame>> {
 public:
  StatusBoard(state::Keeper& keeper, const state::Show& show, const takes::Deck& deck,
              const control::WarningList& port_warnings);
  ~StatusBoard() override;
  StatusBoard(const StatusBoard&) = delete;
  StatusBoard& operator=(const StatusBoard&) = delete;

  [[nodiscard]] v1::GetStatusResponse current() const;
  [[nodiscard]] double uptime_s() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] control::Topic<v1::GetStatusResponse>& news() { return news_; }

 private:
  void on_event(const control::Timed<MeterFrame>& timed) override;
  void on_close() override {}

  const state::Keeper& keeper_;
  const state::Show& show_;
  const takes::Deck& deck_;
  control::Controller& controller_;
  const control::WarningList& port_warnings_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> input_clips_ = 0, output_clips_ = 0;
  control::Topic<v1::GetStatusResponse> news_;
  control::Ticker ticker_{std::chrono::milliseconds(200), [this] { news_.publish(current()); }};
};

}  // namespace sectord::rpc
