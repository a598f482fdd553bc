#include "daemon/net/relay.hpp"

#include <boost/asio/write.hpp>

namespace sectord::net {
namespace {

constexpr std::chrono::seconds kLongestStrangersPause{60};
constexpr std::chrono::milliseconds kLastWordsPatience{100};

}  // namespace

void Relay::serve() {
  close_after(kPatience);
  pass_in();
}

bool Relay::connect() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data()) != 0) return false;
  inner_.assign(asio::local::stream_protocol(), ends[0]);
  hand_over_(ends[1], shared_from_this());
  close_when_unused();
  pass_out();
  return true;
}

void Relay::close_when_unused() {
  if (trusted()) return stop_timer();
  if (open_calls() == 0 && Clock::now() - last_used() > kLongestStrangersPause) return close();
  after(kPatience, [this] { close_when_unused(); });
}

void Relay::pass_in() {
  read_some(asio::buffer(incoming_), [this](Error error, std::size_t bytes) {
    if (error) return wind_down();
    if (!is_open() || (!inner_.is_open() && !connect())) return close();
    asio::async_write(
        inner_, asio::buffer(incoming_, bytes),
        keeping([this](Error failure, std::size_t /*bytes*/) { failure ? wind_down() : pass_in(); }));
  });
}

void Relay::pass_out() {
  inner_.async_read_some(
      asio::buffer(outgoing_), keeping([this](Error error, std::size_t bytes) {
        if (error) return close();
        write_all(asio::buffer(outgoing_, bytes),
                  [this](Error failure, std::size_t /*bytes*/) { failure ? close() : pass_out(); });
      }));
}

void Relay::wind_down() {
  if (!inner_.is_open()) return close();
  Error ignored;
  inner_.shutdown(asio::socket_base::shutdown_send, ignored);
  close_after(kLastWordsPatience);
}

void Relay::close() {
  Error ignored;
  inner_.close(ignored);
  Connection::close();
}

}  // namespace sectord::net
