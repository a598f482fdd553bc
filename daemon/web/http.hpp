#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "daemon/net/listener.hpp"

namespace sectord::web {

/// The head of a request.
struct Request {
  std::string method, path, authorization;
  std::string media_type;  ///< Of Content-Type, in lower case and without parameters such as a charset.
  std::string accept, content_encoding;
  std::optional<std::string> host;  ///< HTTP/1.0 may have none.
  std::optional<std::string> origin;
  std::string peer;             ///< IP:PORT.
  std::string local_ip;         ///< Which of this machine's addresses it came to.
  std::string valid_until;      ///< The header Sectord-Valid-Until.
  std::string grpc_timeout;     ///< The header of that name.
  std::string connect_timeout;  ///< The header Connect-Timeout-Ms.
};

struct Response {
  int status = 200;
  std::string body{};
  std::string content_type = "text/plain; charset=utf-8";
};

/// One request's body and its answer, either whole or in parts. Any thread may call it. What it calls back
/// runs later, on the server's thread. Once the answer is complete or the client has gone, it does nothing
/// more.
class Exchange {
 public:
  virtual ~Exchange() = default;

  /// Without this, the body is never read. One that is too large is refused.
  virtual void read_body(std::size_t most_bytes, std::function<void(std::string)> taken) = 0;

  /// Completes the answer. After parts, only the body counts.
  virtual void reply(Response response) = 0;
  /// Begins or continues a stream, which ends if the client closes its side. Wait for `sent` before the next.
  virtual void send_part(Response part, std::function<void()> sent) = 0;

  /// Takes the place of any earlier work that is still waiting.
  virtual void at(std::chrono::steady_clock::time_point time, std::function<void()> work) = 0;
  /// Only the handler itself may set it.
  virtual void on_end(std::function<void()> notify) = 0;
  /// The caller has been admitted; see net::Listener.
  virtual void trust() = 0;
};

/// It runs on the server's thread, and must not wait.
using Handler = std::function<void(const Request&, const std::shared_ptr<Exchange>&)>;

/// HTTP/1.1 and 1.0, with limits on sizes and idle time. Every response forbids framing, and all content from
/// elsewhere.
[[nodiscard]] net::Listener::Factory speak_http(Handler handler);

}  // namespace sectord::web
