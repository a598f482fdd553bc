#pragma once

#include "daemon/osc/adm_objects.hpp"
#include "daemon/osc/courier.hpp"
#include "daemon/osc/feedback.hpp"

namespace sectord::osc {

/// Takes ADM-OSC's messages to the courier, and answers its queries. It runs on the port's thread.
class AdmInput {
 public:
  AdmInput(Service& service, Courier& courier, Feedback::Send send, int reply_port)
      : service_(service), courier_(courier), send_(std::move(send)), reply_port_(reply_port) {}

  [[nodiscard]] static bool takes(const Message& message) { return message.address.starts_with("/adm/"); }
  void take(const Message& message, const net::Address& sender);
  /// Call it after every event.
  void advance();

 private:
  struct Entry {
    Message message;
    net::Address sender;
    std::uint64_t after_step = 0;
  };

  void serve(const Entry& entry, const v1::Settings& present);
  void line_up(const Message& message, const net::Address& sender);
  void reply(const net::Address& asker, const Message& answer);

  Service& service_;
  Courier& courier_;
  Feedback::Send send_;
  int reply_port_;
  AdmObjects objects_;
  /// What has no setting, as it was last sent.
  std::map<std::string, std::vector<Argument>> echoes_{{"/adm/lis/ypr", {0.0, 0.0, 0.0}},
                                                       {"/adm/lis/xyz", {0.0, 0.0, 0.0}},
                                                       {"/adm/env/change", {std::string()}}};
  control::RateLimit replies_{4000, 16000};
  std::deque<Entry> waiting_, queries_;
  bool reading_ = false;
};

}  // namespace sectord::osc
