#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "daemon/control/topic.hpp"
#include "daemon/rpc/call.hpp"

namespace sectord::rpc {

/// One subscriber's messages on their way out. When the client reads too slowly, the oldest are dropped.
template <typename Message>
class Outbox : public std::enable_shared_from_this<Outbox<Message>> {
 public:
  explicit Outbox(std::shared_ptr<Call> call) : call_(std::move(call)) {}

  void send(Message message) {
    const std::lock_guard lock(mutex_);
    if constexpr (requires { message.report_case(); }) {
      // The newest of each kind is enough, and a frequent kind must not push out a rare one.
      const auto older = std::ranges::find(unsent_, message.report_case(), &Message::report_case);
      (older == unsent_.end() ? unsent_.emplace_back() : *older) = std::move(message);
    } else {
      unsent_.push_back(std::move(message));
    }
    if (unsent_.size() > kMaxUnsent) {
      if constexpr (requires { message.dropped(); })
        unsent_[1].set_dropped(unsent_[1].dropped() + unsent_[0].dropped() + 1);
      unsent_.pop_front();
    }
    if (!writing_) write_next();
  }

  void end(const grpc::Status& status) { call_->finish(status, {}); }

 private:
  // The longest JACK period brings 16 analysis frames at once.
  static constexpr std::size_t kMaxUnsent = 20;

  void write_next() {
    writing_ = !unsent_.empty();
    if (!writing_) return;
    call_->write(unsent_.front().SerializeAsString(), [self = this->shared_from_this()] {
      const std::lock_guard lock(self->mutex_);
      self->write_next();
    });
    unsent_.pop_front();
  }

  std::shared_ptr<Call> call_;
  std::mutex mutex_;
  std::deque<Message> unsent_;
  bool writing_ = false;
};

/// Listens to topics until it is destroyed, and sends what it makes of their events. It has no thread.
template <typename Message>
class Stream {
 public:
  explicit Stream(std::shared_ptr<Call> call) : outbox_(std::make_shared<Outbox<Message>>(std::move(call))) {}

  /// The caller subscribes the result to `topic`.
  template <typename Event, typename Report>
  [[nodiscard]] control::Listener<Event>& listener(control::Topic<Event>& topic, Report report) {
    const auto feed = std::make_shared<Feed<Event>>(*outbox_, std::move(report));
    // It leaves the topic before its destruction begins.
    feeds_.emplace_back(nullptr, [feed, &topic](void*) { topic.unsubscribe(*feed); });
    return *feed;
  }

  template <typename Event, typename Report>
  void follow(control::Topic<Event>& topic, Report report) {
    topic.subscribe(listener(topic, std::move(report)));
  }

  /// The same, beginning with `present`.
  template <typename Event, typename Report>
  void follow(control::Topic<Event>& topic, Report report, const Event& present) {
    control::Listener<Event>& feed = listener(topic, std::move(report));
    feed.on_event(present);
    topic.subscribe(feed);
  }

 private:
  template <typename Event>
  class Feed final : public control::Listener<Event> {
   public:
    using Report = std::function<std::optional<Message>(const Event&)>;

    Feed(Outbox<Message>& outbox, Report report) : outbox_(outbox), report_(std::move(report)) {}

    void on_event(const Event& event) override {
      if (std::optional<Message> message = report_(event)) outbox_.send(std::move(*message));
    }
    void on_close() override { outbox_.end({grpc::StatusCode::UNAVAILABLE, "sectord is stopping"}); }

   private:
    Outbox<Message>& outbox_;
    Report report_;
  };

  std::shared_ptr<Outbox<Message>> outbox_;
  std::vector<std::shared_ptr<void>> feeds_;
};

}  // namespace sectord::rpc
