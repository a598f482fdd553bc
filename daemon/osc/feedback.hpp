#pragma once

#include "daemon/control/rate_limit.hpp"
#include "daemon/net/address.hpp"
#include "daemon/osc/backlog.hpp"
#include "daemon/osc/service.hpp"

namespace sectord::osc {

/// All that the port sends: answers to queries, and changes to subscribers. It runs on the port's thread.
class Feedback {
 public:
  using Send = std::function<void(const net::Address&, const std::string&)>;

  Feedback(Service& service, const Backlog& backlog, Send send)
      : service_(service), backlog_(backlog), send_(std::move(send)) {}

  /// They are answered once all earlier changes are made.
  void ask(const net::Address& asker, std::vector<Key> keys, bool scenes);
  /// It gets all values at once. When there are too many, the one who subscribed longest ago makes way.
  void subscribe(const net::Address& subscriber, bool is_reply_port);
  void unsubscribe(const net::Address& subscriber);

  /// Call it after every event.
  void advance();

 private:
  struct Subscriber {
    net::Address address;
    bool is_reply_port;
  };

  struct Query {
    net::Address asker;
    Key key;
    std::uint64_t after_step;
  };

  struct Queries {
    std::deque<Query> waiting;
    bool reading = false;
  };

  template <typename Request, typename Response, typename Values>
  void answer(Queries& queries, const std::string& method, Values values);
  [[nodiscard]] bool may_reply(const net::Address& asker);
  void reply(const net::Address& asker, const std::vector<Message>& messages);
  void watch();
  void take_report(const v1::WatchAllResponse& report);

  Service& service_;
  const Backlog& backlog_;
  Send send_;
  /// A few bytes can ask for hundreds of packets.
  control::RateLimit replies_{4000, 16000};
  control::RateLimit subscription_lines_{0.2, 16};
  Queries settings_queries_, scene_queries_;
  std::vector<Subscriber> subscribers_;  // Oldest first.
  std::shared_ptr<Service::Call> stream_;
  std::chrono::steady_clock::time_point next_watch_;
  // What the subscribers have been told.
  std::optional<v1::Settings> settings_;
  std::vector<Message> scenes_;
};

}  // namespace sectord::osc
