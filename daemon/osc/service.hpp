#pragma once

#include "daemon/rpc/dispatcher.hpp"

namespace sectord::osc {

/// The one service, as the OSC port calls it.
class Service {
 public:
  /// Runs work later, on the port's thread. Any thread may call it.
  using Post = std::function<void(std::function<void()>)>;

  /// They run on the port's thread.
  struct Callbacks {
    /// With the response, unless it has failed or was a stream.
    std::function<void(const grpc::Status&, const std::string&)> ended;
    /// Its change is made, though perhaps not yet audible.
    std::function<void()> committed = [] {};
    std::function<void(const std::string&)> streamed = [](const std::string& /*message*/) {};
  };

  class Call : public rpc::Call {
   public:
    using rpc::Call::Call;
    /// Its change is then not made, unless it is a cut or has been made already.
    virtual void abandon() = 0;
  };

  Service(rpc::Dispatcher& dispatcher, Post post) : dispatcher_(dispatcher), post_(std::move(post)) {}

  /// `method` is one of sectord.v1.Renderer, and `sender` is for the log.
  std::shared_ptr<Call> call(const std::string& method, const google::protobuf::Message& request,
                             const std::string& sender, Callbacks callbacks);

  /// For a method that only reads. `taken` gets nothing if it fails.
  template <typename Request, typename Response>
  void read(const std::string& method, const std::string& sender,
            std::function<void(std::optional<Response>)> taken) {
    call(method, Request(), sender, {[taken](const grpc::Status& status, const std::string& bytes) {
           Response response;
           taken(status.ok() && response.ParseFromString(bytes) ? std::optional(std::move(response))
                                                                : std::nullopt);
         }});
  }

  /// Logs it, unless it has just done so: a fader repeats its mistake a hundred times a second.
  void refuse(const std::string& sender, const std::string& why);

 private:
  rpc::Dispatcher& dispatcher_;
  Post post_;
  std::map<std::string, std::chrono::steady_clock::time_point> recent_refusals_;
};

}  // namespace sectord::osc
