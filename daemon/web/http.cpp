#include "daemon/web/http.hpp"

#include <fmt/core.h>

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <deque>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/net/connection.hpp"

namespace sectord::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using net::Error;

constexpr std::uint32_t kMaxHeaderBytes = 8 << 10;
constexpr std::size_t kMaxBufferedBytes = 16 << 10;
constexpr std::uint64_t kMaxBodyBytes = net::kMaxMessageBytes + 5;  // With gRPC's frame.
constexpr std::uint64_t kLargeBodyBytes = 64 << 10;
constexpr int kMostLargeBodies = 16;

constexpr std::string_view kCommonHeaders =
    "Content-Security-Policy: default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'\r\n"
    "X-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\nCross-Origin-Resource-Policy: "
    "same-origin\r\nCache-Control: no-store\r\n";

std::string chunk(const std::string& data) { return fmt::format("{:x}\r\n", data.size()) + data + "\r\n"; }

struct Shared {
  Handler handler;
  std::atomic<int> large_bodies = 0;
};

class HttpConnection final : public net::Connection {
 public:
  HttpConnection(net::Accepted accepted, std::shared_ptr<Shared> shared)
      : Connection(std::move(accepted)), shared_(std::move(shared)) {}

  void close() override {
    Connection::close();
    end_exchange();
  }

 private:
  /// Passes work to the connection's thread, for as long as its request is the one that is being answered.
  class Ticket final : public Exchange {
   public:
    explicit Ticket(HttpConnection& connection)
        : owner_(connection.shared_from_this()), connection_(connection), number_(connection.number_) {}

    void read_body(std::size_t most_bytes, std::function<void(std::string)> taken) override {
      post([most_bytes, taken = std::move(taken)](HttpConnection& own) { own.read_body(most_bytes, taken); });
    }
    void reply(Response response) override {
      post([response = std::move(response)](HttpConnection& own) { own.reply(response); });
    }
    void send_part(Response part, std::function<void()> sent) override {
      post([part = std::move(part), sent = std::move(sent)](HttpConnection& own) {
        own.send_part(part, sent);
      });
    }
    void at(Clock::time_point time, std::function<void()> work) override {
      post([time, work = std::move(work)](HttpConnection& own) {
        own.deadline_.expires_at(time);
        own.deadline_.async_wait([work](Error error) { error ? void() : work(); });
      });
    }
    void on_end(std::function<void()> notify) override { connection_.notify_ = std::move(notify); }
    void trust() override { connection_.trust(); }

   private:
    void post(std::function<void(HttpConnection&)> work) {
      connection_.post([&own = connection_, number = number_, work = std::move(work)] {
        if (own.number_ == number) work(own);
      });
    }

    std::shared_ptr<Connection> owner_;
    HttpConnection& connection_;
    unsigned number_;
  };

  void serve() override {
    parser_.emplace();
    parser_->header_limit(kMaxHeaderBytes);
    parser_->body_limit(kMaxBodyBytes);
    keep_alive_ = head_only_ = streaming_ = old_version_ = false;
    close_after(net::kPatience);
    const net::Done done =
        keeping([this](Error error, std::size_t /*bytes*/) { error ? refuse(error) : take_head(); });
    on_stream([&](auto& stream) { http::async_read_header(stream, buffer_, *parser_, done); });
  }

  void take_head() {
    if (!is_open()) return;
    const http::request<http::string_body>& message = parser_->get();
    old_version_ = message.version() < 11;
    keep_alive_ = message.keep_alive() && !old_version_;
    head_only_ = message.method() == http::verb::head;
    const auto field = [&](const char* name) { return std::string(message[name]); };
    expects_continue_ = !old_version_ && message.count("Expect") > 0;
    if (expects_continue_ && !boost::beast::iequals(message["Expect"], "100-continue"))
      return refuse({417, "The only expectation that is met is 100-continue.\n"});
    const std::string target(message.target());
    const std::string type = field("Content-Type");
    const Request request{
        .method = std::string(message.method_string()),
        .path = target.substr(0, target.find('?')),
        .authorization = field("Authorization"),
        .media_type = config::lower_case(config::trimmed(type.substr(0, type.find(';')))),
        .accept = field("Accept"),
        .content_encoding = config::lower_case(field("Content-Encoding")),
        .host = old_version_ && message.count("Host") == 0 ? std::nullopt : std::optional(field("Host")),
        .origin = message.count("Origin") == 0 ? std::nullopt : std::optional(field("Origin")),
        .peer = peer().text(),
        .local_ip = local_ip(),
        .valid_until = field("Sectord-Valid-Until"),
        .grpc_timeout = field("grpc-timeout"),
        .connect_timeout = field("Connect-Timeout-Ms")};
    busy_ = begin_call();
    shared_->handler(request, std::make_shared<Ticket>(*this));
  }

  void read_body(std::uint64_t most_bytes, const std::function<void(std::string)>& taken) {
    most_bytes = std::min(most_bytes, kMaxBodyBytes);
    // Beast has checked a declared length against the first limit only.
    const std::uint64_t declared = parser_->content_length().value_or(0);
    if (declared > most_bytes) return refuse(make_error_code(http::error::body_limit));
    std::shared_ptr<void> place;
    if (most_bytes > kLargeBodyBytes && (declared > kLargeBodyBytes || parser_->chunked())) {
      place = {nullptr, [shared = shared_](void*) { --shared->large_bodies; }};
      if (++shared_->large_bodies > kMostLargeBodies) most_bytes = kLargeBodyBytes;
    }
    if (declared > most_bytes) return refuse({503, "Other large requests are under way. Try again.\n"});
    parser_->body_limit(most_bytes);
    const net::Done done =
        keeping([this, number = number_, taken, place](Error error, std::size_t /*bytes*/) {
          reading_body_ = false;
          if (number != number_) return close_after(std::chrono::seconds(1));
          if (error) return refuse(error);
          stop_timer();
          taken(std::move(parser_->get().body()));
        });
    const auto read = [this, done] {
      reading_body_ = true;
      close_after(net::kPatience);
      on_stream([&](auto& stream) { http::async_read(stream, buffer_, *parser_, done); });
    };
    expects_continue_ ? write("HTTP/1.1 100 Continue\r\n\r\n", read) : read();
  }

  void refuse(Error error) {
    if (error == http::error::header_limit) return refuse({431, "The header is over 8 KiB.\n"});
    if (error == http::error::body_limit) return refuse({413, "The body is too large. The most is 2 MiB.\n"});
    if (error == http::error::end_of_stream ||
        error.category() != make_error_code(http::error::bad_method).category())
      return close();
    refuse({400, "This is not HTTP/1.1.\n"});
  }

  void refuse(const Response& response) {
    log::refusal("Refused a request by web:" + peer().text() + ": " +
                 response.body.substr(0, response.body.size() - 1));
    reply(response);
  }

  void send_part(const Response& part, const std::function<void()>& sent) {
    std::string bytes;
    if (!std::exchange(streaming_, true)) {
      bytes = head(part, old_version_ ? "" : "Transfer-Encoding: chunked\r\n");
      watch_for_hang_up(number_);
    }
    write(bytes + (old_version_ ? part.body : chunk(part.body)), [this, number = number_, sent] {
      if (number == number_) sent();
    });
  }

  /// Browsers send nothing while they wait for an answer, so anything at all is a farewell.
  void watch_for_hang_up(unsigned number) {
    socket().async_wait(asio::socket_base::wait_read, [this, self = shared_from_this(), number](Error error) {
      if (error || number != number_) return;
      char byte = 0;
      const bool quiet =
          recv(socket().native_handle(), &byte, 1, MSG_PEEK | MSG_DONTWAIT) < 0 && errno == EAGAIN;
      quiet ? watch_for_hang_up(number) : close();
    });
  }

  void reply(const Response& response) {
    end_exchange();
    keep_alive_ = keep_alive_ && parser_->is_done() && !reading_body_;
    std::string bytes;
    if (streaming_) {
      bytes = old_version_ ? response.body : chunk(response.body) + chunk("");
    } else {
      bytes = head(response, fmt::format("Content-Length: {}\r\n", response.body.size())) +
              (head_only_ ? "" : response.body);
    }
    write(std::move(bytes), [this] {
      if (keep_alive_) return serve();
      Error ignored;
      socket().shutdown(asio::socket_base::shutdown_send, ignored);
      close_after(std::chrono::seconds(1));
      if (!reading_body_) drain();
    });
  }

  void end_exchange() {
    ++number_;
    deadline_.cancel();
    busy_.reset();
    if (const auto notify = std::exchange(notify_, nullptr)) notify();
  }

  [[nodiscard]] std::string head(const Response& response, const std::string& framing) const {
    return fmt::format("HTTP/1.1 {} {}\r\nContent-Type: {}\r\n{}{}{}{}\r\n", response.status,
                       std::string(http::obsolete_reason(http::int_to_status(response.status))),
                       response.content_type, framing, kCommonHeaders,
                       response.status == 401 ? "WWW-Authenticate: Bearer\r\n" : "",
                       keep_alive_ ? "" : "Connection: close\r\n");
  }

  /// After any that is under way.
  void write(std::string bytes, std::function<void()> sent) {
    outgoing_.emplace_back(std::move(bytes), std::move(sent));
    if (outgoing_.size() == 1) write_first();
  }

  void write_first() {
    close_after(net::kPatience);
    write_all(asio::buffer(outgoing_.front().first), [this](Error error, std::size_t /*bytes*/) {
      if (error) {
        outgoing_.clear();
        return close();
      }
      const std::function<void()> sent = std::move(outgoing_.front().second);
      outgoing_.pop_front();
      outgoing_.empty() ? stop_timer() : write_first();
      sent();
    });
  }

  /// Closing with unread input would reset the connection, and could take the answer with it.
  void drain() {
    buffer_.clear();
    socket().async_read_some(
        buffer_.prepare(kMaxBufferedBytes),
        keeping([this](Error error, std::size_t /*bytes*/) { error ? close() : drain(); }));
  }

  std::shared_ptr<Shared> shared_;
  asio::steady_timer deadline_{io()};
  boost::beast::flat_buffer buffer_{kMaxBufferedBytes};
  std::optional<http::request_parser<http::string_body>> parser_;
  std::deque<std::pair<std::string, std::function<void()>>> outgoing_;
  std::function<void()> notify_;
  std::shared_ptr<void> busy_;
  unsigned number_ = 0;  // Of the request; it rises as each one ends.
  bool keep_alive_ = false, head_only_ = false, streaming_ = false, old_version_ = false;
  bool expects_continue_ = false, reading_body_ = false;
};

}  // namespace

net::Listener::Factory speak_http(Handler handler) {
  const auto shared = std::make_shared<Shared>();
  shared->handler = std::move(handler);
  return [shared](net::Accepted accepted) {
    return std::make_shared<HttpConnection>(std::move(accepted), shared);
  };
}

}  // namespace sectord::web
