#include "daemon/net/listener.hpp"

#include <sys/resource.h>

#include <list>
#include <map>
#include <thread>

#include "daemon/control/log.hpp"
#include "daemon/net/connection.hpp"

namespace sectord::net {
namespace {

using asio::ip::tcp;
using Connections = std::vector<std::shared_ptr<Connection>>;

/// A third of them may be strangers'.
std::size_t most_connections() {
  constexpr rlim_t kWanted = 384;
  constexpr rlim_t kDescriptorsForTheRest = 128;
  constexpr rlim_t kDescriptorsEach = 4;  // One on the HTTP port, and three on gRPC's.
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const rlim_t spare = files.rlim_cur - std::min(files.rlim_cur, kDescriptorsForTheRest);
  return std::clamp<rlim_t>(spare / kDescriptorsEach, 12, kWanted);
}

/// The longest unused, of the address that has the most.
std::shared_ptr<Connection> least_missed(const Connections& candidates) {
  std::map<std::string, int> counts;
  for (const auto& each : candidates) ++counts[each->peer().host];
  const auto found = std::ranges::min_element(candidates, {}, [&](const auto& each) {
    return std::pair(-counts[each->peer().host], each->last_used());
  });
  return found == candidates.end() ? nullptr : *found;
}

int select_protocol(SSL* /*session*/, const unsigned char** chosen, unsigned char* chosen_size,
                    const unsigned char* offered, unsigned offered_size, void* own) {
  for (unsigned at = 0; at < offered_size; at += 1U + offered[at]) {
    const std::string_view name(reinterpret_cast<const char*>(&offered[at + 1]), offered[at]);
    if (name != *static_cast<const std::string*>(own)) continue;
    *chosen = &offered[at + 1];
    *chosen_size = offered[at];
    return SSL_TLSEXT_ERR_OK;
  }
  return SSL_TLSEXT_ERR_NOACK;
}

}  // namespace

class Listener::Impl {
 public:
  Impl(std::string protocol, Factory factory)
      : protocol_(std::move(protocol)), factory_(std::move(factory)) {}

  ~Impl() {
    if (!thread_.joinable()) return;
    asio::post(*io_, [this] {
      acceptor_.close();
      pause_.cancel();
      for (const auto& connection : open_connections()) connection->wind_down();
    });
    thread_.join();
  }

  void use_tls(const access::TlsIdentity& identity) {
    const auto context = std::make_shared<asio::ssl::context>(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
    SSL_CTX_set_alpn_select_cb(context->native_handle(), select_protocol, &protocol_);
    context->use_certificate_chain(asio::buffer(identity.certificate_chain));
    context->use_private_key(asio::buffer(identity.private_key), asio::ssl::context::pem);
    tls_ = context;
  }

  int open(const Address& address) {
    try {
      acceptor_ = tcp::acceptor(
          *io_, {asio::ip::make_address(address.ip()), static_cast<std::uint16_t>(address.port)});
    } catch (const boost::system::system_error& failure) {
      throw std::system_error(failure.code().value(), std::generic_category(),
                              "cannot listen on " + address.text());
    }
    const int port = acceptor_.local_endpoint().port();
    accept();
    thread_ = std::thread([this] { run(); });
    return port;
  }

 private:
  void run() {
    while (!io_->stopped()) {
      try {
        io_->run();
      } catch (const std::exception& failure) {
        log::refusal(std::string("A connection failed: ") + failure.what());
      }
    }
  }

  void accept() {
    acceptor_.async_accept([this](Error error, tcp::socket socket) {
      if (!acceptor_.is_open()) return;
      if (error) {
        pause_.expires_after(std::chrono::milliseconds(100));  // Out of file descriptors, most likely.
        return pause_.async_wait([this](Error /*error*/) { accept(); });
      }
      accept();
      if (!make_room())
        return log::refusal("Refused a connection: all " + std::to_string(most_) + " are busy");
      const std::shared_ptr<Connection> connection = factory_({io_, std::move(socket), tls_});
      connections_.push_back(connection);
      connection->start();
    });
  }

  Connections open_connections() {
    connections_.remove_if([](const auto& each) { return each.expired(); });
    Connections open;
    for (const auto& each : connections_) {
      if (auto connection = each.lock(); connection && connection->is_open())
        open.push_back(std::move(connection));
    }
    return open;
  }

  bool make_room() {
    const Connections open = open_connections();
    Connections strangers;
    Connections idle;
    for (const auto& each : open) {
      if (!each->trusted()) strangers.push_back(each);
      if (each->trusted() && each->open_calls() == 0) idle.push_back(each);
    }
    const bool crowded = strangers.size() >= most_ / 3;
    if (!crowded && open.size() < most_) return true;
    const std::shared_ptr<Connection> leaver = least_missed(crowded || idle.empty() ? strangers : idle);
    if (!leaver) return false;
    log::refusal("Closed an unused connection from " + leaver->peer().text() + ", to make room");
    leaver->close();
    return true;
  }

  std::string protocol_;
  Factory factory_;
  const std::size_t most_ = most_connections();
  std::shared_ptr<asio::io_context> io_ = std::make_shared<asio::io_context>(1);
  std::atomic<std::shared_ptr<asio::ssl::context>> tls_;
  tcp::acceptor acceptor_{*io_};
  asio::steady_timer pause_{*io_};
  std::list<std::weak_ptr<Connection>> connections_;
  std::thread thread_;
};

Listener::Listener(std::string protocol, Factory factory)
    : impl_(std::make_unique<Impl>(std::move(protocol), std::move(factory))) {}

Listener::~Listener() = default;

void Listener::use_tls(const access::TlsIdentity& identity) { impl_->use_tls(identity); }

int Listener::open(const Address& address) { return impl_->open(address); }

}  // namespace sectord::net
