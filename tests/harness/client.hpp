#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "sectord/v1/renderer.pb.h"

namespace grpc {
class Channel;
}

namespace sectord::harness {

/// A call's end, with the code by its name in gRPC: OK, INVALID_ARGUMENT and so on.
struct CallEnd {
  std::string code;
  std::string message;
};

struct UpdateResult : CallEnd {
  v1::UpdateSettingsResponse response;
};

/// A streaming call, which is cancelled when this is destroyed.
template <typename Message>
struct Subscription {
  /// Waits for a message; empty when the stream has ended.
  std::function<std::optional<Message>()> read;
  /// Reads to the end.
  std::function<CallEnd()> finish;

  [[nodiscard]] Message next() {
    std::optional<Message> message = read();
    if (!message) throw std::runtime_error("the stream has ended: " + finish().message);
    return std::move(*message);
  }
};

/// A real gRPC client on a connection of its own. Requests are JSON, as one would give them to grpcurl.
/// Calls throw when they fail, except `try_update`.
class Client {
 public:
  /// A `narrow` connection buffers little, so that not reading soon stalls the daemon's writes.
  explicit Client(const std::string& address, bool narrow = false);

  [[nodiscard]] v1::GetStatusResponse status() const;
  [[nodiscard]] v1::GetSettingsResponse settings() const;
  [[nodiscard]] v1::ListLayoutsResponse layouts() const;
  [[nodiscard]] UpdateResult try_update(const std::string& request) const;
  [[nodiscard]] UpdateResult try_update(const v1::UpdateSettingsRequest& request) const;
  /// Takes the JSON of the settings alone.
  v1::UpdateSettingsResponse set(const std::string& settings) const;  // NOLINT(modernize-use-nodiscard)
  [[nodiscard]] CallEnd try_noise(const std::string& request) const;
  void stop_noise() const;

  [[nodiscard]] Subscription<v1::WatchAnalysisResponse> watch_analysis(
      const std::string& request = "{}") const;
  [[nodiscard]] Subscription<v1::WatchMetersResponse> watch_meters(const std::string& request = "{}") const;
  [[nodiscard]] Subscription<v1::WatchSettingsResponse> watch_settings() const;

  /// Sends any bytes to any method, packed with gzip if asked.
  [[nodiscard]] CallEnd try_bytes(const std::string& path, const std::string& bytes,
                                  bool packed = false) const;
  /// Calls that send no message, and stay open for as long as the result lives.
  [[nodiscard]] std::shared_ptr<void> open_idle_calls(const std::string& path, int count) const;

 private:
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace sectord::harness
