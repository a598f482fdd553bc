#include "daemon/osc/service.hpp"

#include "daemon/control/log.hpp"

namespace sectord::osc {
namespace {

constexpr std::chrono::seconds kRepeatPause{5};
constexpr std::size_t kMostRecentRefusals = 32;

class OscCall final : public Service::Call, public std::enable_shared_from_this<OscCall> {
 public:
  OscCall(rpc::Head its_head, std::string request, Service::Post post, Service::Callbacks callbacks)
      : Call(std::move(its_head)),
        request_(std::move(request)),
        post_(std::move(post)),
        callbacks_(std::move(callbacks)) {}

  void read(std::size_t /*most_bytes*/, std::function<void(std::optional<std::string>)> taken) override {
    later([this, taken = std::move(taken)] { taken(std::move(request_)); });
  }

  void write(std::string message, std::function<void()> written) override {
    later([this, message = std::move(message), written = std::move(written)] {
      callbacks_.streamed(message);
      written();
    });
  }

  void finish(const grpc::Status& status, std::optional<std::string> last_message) override {
    later([this, status, message = std::move(last_message).value_or("")] {
      ended_ = true;
      std::exchange(notify_, nullptr)();
      callbacks_.ended(status, message);
    });
  }

  void committed() override { later(callbacks_.committed); }
  void abandon() override { abandoned_ = true; }
  [[nodiscard]] bool abandoned() const override { return abandoned_; }
  void trust() override {}
  void on_end(std::function<void()> notify) override { notify_ = std::move(notify); }

 private:
  void later(std::function<void()> work) {
    post_([self = shared_from_this(), work = std::move(work)] {
      if (!self->ended_) work();
    });
  }

  std::string request_;
  const Service::Post post_;
  const Service::Callbacks callbacks_;
  std::function<void()> notify_ = [] {};
  std::atomic<bool> abandoned_ = false;
  bool ended_ = false;
};

}  // namespace

std::shared_ptr<Service::Call> Service::call(const std::string& method,
                                             const google::protobuf::Message& request,
                                             const std::string& sender, Callbacks callbacks) {
  rpc::Head head{"/sectord.v1.Renderer/" + method, "", "OSC from " + sender, access::Port::kOsc};
  auto made =
      std::make_shared<OscCall>(std::move(head), request.SerializeAsString(), post_, std::move(callbacks));
  dispatcher_.serve(made);
  return made;
}

void Service::refuse(const std::string& sender, const std::string& why) {
  const auto now = std::chrono::steady_clock::now();
  std::erase_if(recent_refusals_, [now](const auto& entry) { return now - entry.second > kRepeatPause; });
  const std::string line = "Refused OSC from " + sender + ": " + why;
  if (recent_refusals_.contains(line)) return;
  if (recent_refusals_.size() < kMostRecentRefusals) recent_refusals_[line] = now;
  log::refusal(line);
}

}  // namespace sectord::osc
