#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sectord/v1/renderer.pb.h"

namespace sectord::ctl {

struct Endpoint {
  std::string server = "127.0.0.1:50051";
  double timeout_s = 20;   ///< For each call that is no stream.
  std::string token_file;  ///< Without one, the token is SECTORD_TOKEN, if that is set.
  bool tls = false;
  std::string ca_file;  ///< Implies `tls`.
};

/// The daemon's API. Every call throws Failure if it does not succeed.
class Connection {
 public:
  /// Returns false to end the stream.
  template <typename Report>
  using Listener = std::function<bool(const Report&)>;

  explicit Connection(const Endpoint& endpoint);
  ~Connection();

  /// The method that takes such a request.
  template <typename Response>
  [[nodiscard]] Response call(const google::protobuf::Message& request) const {
    Response response;
    call(request, response);
    return response;
  }

  [[nodiscard]] v1::GetStatusResponse status() const;
  [[nodiscard]] v1::GetSettingsResponse settings() const;

  void watch(const v1::WatchAnalysisRequest& request,
             const Listener<v1::WatchAnalysisResponse>& listener) const;
  void watch(const v1::WatchMetersRequest& request, const Listener<v1::WatchMetersResponse>& listener) const;
  void watch(const v1::WatchSettingsRequest& request,
             const Listener<v1::WatchSettingsResponse>& listener) const;
  /// Returns when the measurement is done.
  void watch(const v1::MeasureRequest& request, const Listener<v1::MeasureResponse>& listener) const;

 private:
  void call(const google::protobuf::Message& request, google::protobuf::Message& response) const;

  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::ctl
