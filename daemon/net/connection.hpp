#pragma once

#include <atomic>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <functional>
#include <memory>
#include <optional>

#include "daemon/net/address.hpp"

namespace sectord::net {

namespace asio = boost::asio;
using Error = boost::system::error_code;
using Done = std::function<void(Error, std::size_t)>;  // One handler type keeps the build quick.

/// For a handshake, a whole request, or a write.
inline constexpr std::chrono::seconds kPatience{15};

struct Accepted {
  std::shared_ptr<asio::io_context> io;
  asio::ip::tcp::socket socket;
  std::shared_ptr<asio::ssl::context> tls;  ///< Null without TLS.
};

/// A client's TCP connection, with or without TLS. It runs on its Listener's thread, unless noted.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Connection(Accepted accepted);
  virtual ~Connection() = default;

  void start();
  virtual void close();
  /// The daemon is stopping. It may take a moment to send its last words.
  virtual void wind_down() { close(); }
  [[nodiscard]] bool is_open() const { return socket_.is_open(); }

  // Any thread.
  void post(std::function<void()> work);
  /// A caller on it has been admitted.
  void trust() { trusted_ = true; }
  /// It is busy for as long as the result lives.
  [[nodiscard]] std::shared_ptr<void> begin_call();
  [[nodiscard]] bool trusted() const { return trusted_; }
  [[nodiscard]] int open_calls() const { return open_calls_; }
  [[nodiscard]] Clock::time_point last_used() const { return last_used_; }
  [[nodiscard]] const Address& peer() const { return peer_; }
  [[nodiscard]] const std::string& local_ip() const { return local_ip_; }

 protected:
  /// Called once any handshake is done.
  virtual void serve() = 0;

  template <typename Operation>
  void on_stream(const Operation& operation) {
    if (tls_) {
      operation(*tls_);
    } else {
      operation(socket_);
    }
  }
  void read_some(asio::mutable_buffer room, Done done);
  void write_all(asio::const_buffer bytes, Done done);

  /// There is one timer, so each takes the place of the last.
  void after(Clock::duration time, std::function<void()> work);
  void close_after(Clock::duration time);
  void stop_timer();

  /// `done`, which also keeps the connection alive.
  [[nodiscard]] Done keeping(Done done);
  [[nodiscard]] asio::ip::tcp::socket& socket() { return socket_; }
  [[nodiscard]] asio::io_context& io() { return *io_; }

 private:
  std::shared_ptr<asio::io_context> io_;
  asio::executor_work_guard<asio::io_context::executor_type> work_{io_->get_executor()};
  asio::ip::tcp::socket socket_;
  std::shared_ptr<asio::ssl::context> tls_context_;
  std::optional<asio::ssl::stream<asio::ip::tcp::socket&>> tls_;
  asio::steady_timer timer_{*io_};
  unsigned timer_number_ = 0;
  Address peer_;
  std::string local_ip_;
  std::atomic<bool> trusted_ = false;
  std::atomic<int> open_calls_ = 0;
  std::atomic<Clock::time_point> last_used_ = Clock::now();
};

}  // namespace sectord::net
