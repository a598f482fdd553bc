#include "daemon/osc/feedback.hpp"

#include <algorithm>

#include "daemon/control/log.hpp"
#include "daemon/osc/values.hpp"

namespace sectord::osc {
namespace {

constexpr std::size_t kMostSubscribers = 16;
constexpr std::size_t kMostWaitingQueries = 512;
constexpr const char* kTooManyQueries = "it asks for too many values at once";

std::vector<Message> scene_values(const v1::GetStatusResponse& status) {
  return {{kSceneAddress, {status.show().scene()}}, {kUpcomingAddress, {status.show().next_scene()}}};
}

}  // namespace

void Feedback::ask(const net::Address& asker, std::vector<Key> keys, bool scenes) {
  if (keys.empty() && !scenes) return;
  if (settings_queries_.waiting.size() + scene_queries_.waiting.size() + keys.size() > kMostWaitingQueries)
    return service_.refuse(asker.host, kTooManyQueries);
  for (Key& key : keys) settings_queries_.waiting.push_back({asker, std::move(key), backlog_.added()});
  if (scenes) scene_queries_.waiting.push_back({asker, {}, backlog_.added()});
}

void Feedback::subscribe(const net::Address& subscriber, bool is_reply_port) {
  const bool known =
      std::erase_if(subscribers_, [&](const Subscriber& each) { return each.address == subscriber; }) > 0;
  if (subscribers_.size() == kMostSubscribers) {
    log::refusal("Ended the OSC subscription of " + subscribers_.front().address.text() + ", to make room");
    subscribers_.erase(subscribers_.begin());
  } else if (!known && subscription_lines_.allow()) {
    log::info("OSC changes go to " + subscriber.text());
  }
  subscribers_.push_back({subscriber, is_reply_port});
  // Otherwise the stream's first reports tell it all.
  if (settings_ && may_reply(subscriber)) reply(subscriber, values_at({}, *settings_));
  reply(subscriber, scenes_);
}

void Feedback::unsubscribe(const net::Address& subscriber) {
  std::erase_if(subscribers_, [&](const Subscriber& each) { return each.address == subscriber; });
  if (subscribers_.empty() && stream_) stream_->finish(grpc::Status::OK, {});
}

void Feedback::advance() {
  if (!subscribers_.empty() && !stream_ && std::chrono::steady_clock::now() >= next_watch_) watch();
  answer<v1::GetSettingsRequest, v1::GetSettingsResponse>(
      settings_queries_, "GetSettings",
      [](const Query& query, const auto& response) { return values_at(query.key, response.settings()); });
  answer<v1::GetStatusRequest, v1::GetStatusResponse>(
      scene_queries_, "GetStatus",
      [](const Query& /*query*/, const auto& status) { return scene_values(status); });
}

template <typename Request, typename Response, typename Values>
void Feedback::answer(Queries& queries, const std::string& method, Values values) {
  const auto is_due = [this](const Query& query) { return backlog_.has_ended_all_up_to(query.after_step); };
  if (queries.reading || queries.waiting.empty() || !is_due(queries.waiting.front())) return;
  const auto count = std::ranges::find_if_not(queries.waiting, is_due) - queries.waiting.begin();
  queries.reading = true;
  service_.read<Request, Response>(
      method, queries.waiting.front().asker.host,
      [this, &queries, count, values](std::optional<Response> response) {
        for (auto query = queries.waiting.begin(); response && query != queries.waiting.begin() + count;
             ++query) {
          if (!may_reply(query->asker)) continue;
          const std::vector<Message> messages = values(*query, *response);
          reply(query->asker, messages);
          // Many programs send from one port and listen on another.
          for (const auto& [address, is_reply_port] : subscribers_) {
            if (is_reply_port && address.host == query->asker.host && address != query->asker)
              reply(address, messages);
          }
        }
        queries.waiting.erase(queries.waiting.begin(), queries.waiting.begin() + count);
        queries.reading = false;
      });
}

bool Feedback::may_reply(const net::Address& asker) {
  if (replies_.allow()) return true;
  service_.refuse(asker.host, kTooManyQueries);
  return false;
}

void Feedback::reply(const net::Address& asker, const std::vector<Message>& messages) {
  for (const Message& message : messages) {
    if (!may_reply(asker)) return;
    send_(asker, write_packet(message));
  }
}

void Feedback::watch() {
  const auto ended = [this](const grpc::Status& status, const std::string& /*response*/) {
    stream_.reset();
    settings_.reset();
    scenes_.clear();
    if (!status.ok()) next_watch_ = std::chrono::steady_clock::now() + std::chrono::seconds(1);
  };
  const auto streamed = [this](const std::string& bytes) {
    if (v1::WatchAllResponse report; report.ParseFromString(bytes)) take_report(report);
  };
  stream_ = service_.call("WatchAll", v1::WatchAllRequest(), subscribers_.front().address.host,
                          {.ended = ended, .streamed = streamed});
}

void Feedback::take_report(const v1::WatchAllResponse& report) {
  std::vector<Message> news;
  if (report.has_settings()) {
    const v1::Settings& now = report.settings().settings();
    news = settings_ ? changed_values(*settings_, now) : values_at({}, now);
    settings_ = now;
  } else if (std::vector<Message> now = scene_values(report.status()); now != scenes_) {
    news = scenes_ = std::move(now);
  }
  for (const Message& message : news) {
    const std::string packet = write_packet(message);
    for (const Subscriber& subscriber : subscribers_) send_(subscriber.address, packet);
  }
}

}  // namespace sectord::osc
