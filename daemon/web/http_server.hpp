#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "daemon/access/tls.hpp"
#include "daemon/net/address.hpp"

namespace sectord::web {

struct Request {
  std::string method, path, host, authorization, content_type, body;
  std::optional<std::string> origin;
  std::string peer;           ///< IP:PORT.
  std::string local_ip;       ///< Which of this machine's addresses it came to.
  std::string valid_until{};  ///< The header Sectord-Valid-Until.
};

struct Response {
  int status = 200;
  std::string body{};
  std::string content_type = "text/plain; charset=utf-8";
};

/// The answer to one request, either whole or in parts. Any thread may give it.
class Exchange {
 public:
  virtual ~Exchange() = default;

  virtual void reply(Response response) = 0;

  /// The first part sets the content type. Wait for `sent`, which tells whether the client is still there,
  /// before the next.
  virtual void send_part(Response part, std::function<void(bool)> sent) = 0;
  virtual void send_last_part(Response part) = 0;

  /// Called once if the client goes before the answer is complete. Only the handler itself may set it.
  virtual void on_abandoned(std::function<void()> notify) = 0;
};

/// HTTP/1.1 on a thread of its own, with limits on connections, sizes and idle time. Every response forbids
/// framing, and all content from elsewhere.
class HttpServer {
 public:
  /// It runs on the server's thread, and must not wait.
  using Handler = std::function<void(Request, const std::shared_ptr<Exchange>&)>;

  /// Throws std::system_error if it cannot listen.
  HttpServer(const net::Address& address, const std::optional<access::TlsIdentity>& tls, Handler handler);
  /// Abandons all exchanges, and waits until they are let go.
  ~HttpServer();
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;

  [[nodiscard]] int port() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::web
