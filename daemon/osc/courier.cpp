#include "daemon/osc/courier.hpp"

#include <algorithm>

namespace sectord::osc {
namespace {

using grpc::StatusCode;
using Outcome = Backlog::Outcome;
using namespace std::chrono_literals;

/// A fader's hundred messages a second pass one by one, and a flood costs little more.
constexpr auto kLeastPause = 6ms;
constexpr auto kRetryPause = 100ms;
constexpr int kMostRetries = 30;
/// Each holds one of the dispatcher's threads, which other clients need too.
constexpr int kMostUnanswered = 16;

/// The service says so where its limit is one of rate or of room, and not of load.
bool may_pass_later(const grpc::Status& status) {
  return status.error_code() == StatusCode::RESOURCE_EXHAUSTED &&
         status.error_message().find("try again") != std::string::npos;
}

template <typename Request>
Request with_fade(Request request, const Step& step) {
  if (step.fade_s) request.set_fade_s(*step.fade_s);
  return request;
}

}  // namespace

void Courier::add(const Step& step, const std::string& sender) {
  if (!backlog_.add(step, sender, present_)) service_.refuse(sender, "too many changes are waiting");
  const std::shared_ptr<Service::Call>& call = lanes_[Backlog::kRest].call;
  if (backlog_.take_overtaken() && call) call->abandon();
}

std::optional<Courier::Clock::time_point> Courier::advance() {
  std::optional<Clock::time_point> again;
  for (const Lane lane : {Backlog::kMutes, Backlog::kCuts, Backlog::kRest}) {
    const Progress& progress = lanes_[lane];
    const bool pressing = lane == Backlog::kRest && backlog_.has_repair() && progress.retries == 0;
    if (!pressing && Clock::now() < progress.next_start) {
      again = std::min(again.value_or(progress.next_start), progress.next_start);
    } else if ((pressing || lane == Backlog::kMutes || progress.unanswered < kMostUnanswered) &&
               backlog_.begin(lane)) {
      start(lane);
      again = std::min(again.value_or(progress.next_start), progress.next_start);
    }
  }
  return again;
}

void Courier::start(Lane lane) {
  lanes_[lane].next_start = Clock::now() + kLeastPause;
  const Backlog::Batch batch = backlog_.batch(lane);
  const auto stands_alone = [](const Edit& edit) { return edit.is_plain() && !edit.key.has_place(); };
  const bool waits = !std::ranges::all_of(batch.step.edits, stands_alone);
  if (!waits) send(lane);
  // Even then it reads the settings, to tell the next cut by.
  service_.read<v1::GetSettingsRequest, v1::GetSettingsResponse>(
      "GetSettings", batch.sender, [this, lane, waits](std::optional<v1::GetSettingsResponse> response) {
        if (response) present_ = std::move(*response->mutable_settings());
        if (waits) response ? send(lane) : end(lane, Outcome::kRefused);
      });
}

void Courier::send(Lane lane) {
  Progress& progress = lanes_[lane];
  const auto [step, sender, merged] = backlog_.batch(lane);
  const auto is_current = [&progress, turn = progress.turn] { return progress.turn == turn; };
  const Service::Callbacks callbacks{
      .ended =
          [this, lane, is_current](const grpc::Status& status, const std::string& /*response*/) {
            --lanes_[lane].unanswered;
            if (is_current()) take_answer(lane, status);
          },
      .committed =
          [this, lane, is_current] {
            if (is_current()) end(lane, Outcome::kMade);
          }};
  try {
    if (step.request) {
      const std::string& type = step.request->GetDescriptor()->name();
      progress.call = service_.call(type.substr(0, type.rfind("Request")), *step.request, sender, callbacks);
    } else if (!step.scene) {
      progress.call = service_.call("UpdateSettings", with_fade(update_request(step.edits, present_), step),
                                    sender, callbacks);
    } else if (step.scene->empty()) {
      progress.call = service_.call("NextScene", with_fade(v1::NextSceneRequest(), step), sender, callbacks);
    } else {
      v1::RecallSceneRequest request;
      request.set_name(*step.scene);
      progress.call = service_.call("RecallScene", with_fade(request, step), sender, callbacks);
    }
    ++progress.unanswered;
  } catch (const config::Error& failure) {
    if (!merged) service_.refuse(sender, failure.what());
    end(lane, Outcome::kRefused);
  }
}

void Courier::take_answer(Lane lane, const grpc::Status& status) {
  Progress& progress = lanes_[lane];
  if (status.ok()) return end(lane, Outcome::kMade);
  if (progress.call->abandoned()) return end(lane, Outcome::kAgain);
  if (!may_pass_later(status) || progress.retries == kMostRetries) {
    // The service logs a change that it refuses, but a scene or take that is missing is only its caller's
    // news.
    const Backlog::Batch batch = backlog_.batch(lane);
    if (!batch.step.is_edits()) service_.refuse(batch.sender, status.error_message());
    return end(lane, Outcome::kRefused);
  }
  // A fader's last value must not be lost to the limit on rebuilds.
  ++progress.retries;
  progress.next_start = Clock::now() + kRetryPause;
  end(lane, Outcome::kAgain);
}

void Courier::end(Lane lane, Outcome outcome) {
  Progress& progress = lanes_[lane];
  ++progress.turn;
  progress.call.reset();
  if (outcome != Outcome::kAgain) progress.retries = 0;
  backlog_.end(lane, outcome);
}

}  // namespace sectord::osc
