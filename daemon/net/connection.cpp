#include "daemon/net/connection.hpp"

#include <netinet/tcp.h>

#include <boost/asio/write.hpp>

namespace sectord::net {
namespace {

using asio::ip::tcp;

/// A slow client should get new reports rather than a backlog.
constexpr int kMostUnsentBytes = 4 << 10;
// A tablet that leaves the network never closes its connections.
constexpr int kKeepaliveS = 20;
constexpr int kLongestSilenceMs = 50'000;

std::string text_of(const asio::ip::address& address) {
  const bool mapped = address.is_v6() && address.to_v6().is_v4_mapped();
  return mapped ? asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string()
                : address.to_string();
}

}  // namespace

Connection::Connection(Accepted accepted)
    : io_(std::move(accepted.io)),
      socket_(std::move(accepted.socket)),
      tls_context_(std::move(accepted.tls)) {
  Error ignored;
  socket_.set_option(tcp::socket::keep_alive(true), ignored);
  for (const auto& [option, value] : {std::pair(TCP_NODELAY, 1),
                                      {TCP_NOTSENT_LOWAT, kMostUnsentBytes},
                                      {TCP_KEEPIDLE, kKeepaliveS},
                                      {TCP_KEEPINTVL, kKeepaliveS},
                                      {TCP_USER_TIMEOUT, kLongestSilenceMs}})
    setsockopt(socket_.native_handle(), IPPROTO_TCP, option, &value, sizeof value);
  const tcp::endpoint remote = socket_.remote_endpoint(ignored);
  peer_ = {text_of(remote.address()), remote.port()};
  local_ip_ = text_of(socket_.local_endpoint(ignored).address());
}

void Connection::start() {
  if (!tls_context_) return serve();
  close_after(kPatience);
  tls_.emplace(socket_, *tls_context_)
      .async_handshake(asio::ssl::stream_base::server,
                       [self = shared_from_this()](Error error) { error ? self->close() : self->serve(); });
}

void Connection::close() {
  Error ignored;
  socket_.close(ignored);
  stop_timer();
}

void Connection::post(std::function<void()> work) {
  asio::post(*io_, [self = shared_from_this(), work = std::move(work)] { work(); });
}

std::shared_ptr<void> Connection::begin_call() {
  ++open_calls_;
  return {nullptr, [self = shared_from_this()](void*) {
            self->last_used_ = Clock::now();
            --self->open_calls_;
          }};
}

Done Connection::keeping(Done done) {
  return [self = shared_from_this(), done = std::move(done)](Error error, std::size_t bytes) {
    done(error, bytes);
  };
}

void Connection::read_some(asio::mutable_buffer room, Done done) {
  on_stream([&](auto& stream) { stream.async_read_some(room, keeping(std::move(done))); });
}

void Connection::write_all(asio::const_buffer bytes, Done done) {
  on_stream([&](auto& stream) { asio::async_write(stream, bytes, keeping(std::move(done))); });
}

void Connection::after(Clock::duration time, std::function<void()> work) {
  if (!is_open()) return;
  timer_.expires_after(time);
  // A timer that has just expired can no longer be cancelled.
  timer_.async_wait(
      [self = shared_from_this(), number = ++timer_number_, work = std::move(work)](Error error) {
        if (!error && number == self->timer_number_) work();
      });
}

void Connection::close_after(Clock::duration time) {
  after(time, [this] { close(); });
}

void Connection::stop_timer() {
  ++timer_number_;
  timer_.cancel();
}

}  // namespace sectord::net
