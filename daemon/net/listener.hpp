#pragma once

#include <functional>
#include <memory>
#include <string>

#include "daemon/access/tls.hpp"
#include "daemon/net/address.hpp"

namespace sectord::net {

class Connection;
struct Accepted;

/// One TCP port with a thread of its own, and its TLS. When it is full, strangers make way for each other
/// and never for callers who have shown a token, so that idle connections lock nobody out.
class Listener {
 public:
  /// Gives what speaks the protocol on a new connection.
  using Factory = std::function<std::shared_ptr<Connection>(Accepted)>;

  /// It starts closed. `protocol` is its name in TLS's ALPN.
  Listener(std::string protocol, Factory factory);
  /// Closes all connections, and waits until they are let go.
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  /// For connections from now on. Throws std::runtime_error if OpenSSL refuses it.
  void use_tls(const access::TlsIdentity& identity);

  /// Returns the port, which the system may have chosen. Throws std::system_error, and can then be tried
  /// again.
  int open(const Address& address);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace sectord::net
