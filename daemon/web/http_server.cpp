#include "daemon/web/http_server.hpp"

#include <fmt/core.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <list>
#include <thread>

#include "daemon/control/log.hpp"

namespace sectord::web {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using Error = boost::system::error_code;
using namespace std::chrono_literals;

constexpr std::size_t kMaxConnections = 256;
constexpr std::size_t kMaxConnectionsPerAddress = 64;
constexpr std::uint32_t kMaxHeaderBytes = 8 << 10;
constexpr std::uint64_t kMaxBodyBytes = net::kMaxMessageBytes + 5;  // With gRPC's frame.
/// For a whole request, and for each write.
constexpr auto kPatience = 15s;
/// A slow client should get new reports rather than a backlog.
constexpr int kSendBufferBytes = 64 << 10;

constexpr std::string_view kCommonHeaders =
    "Content-Security-Policy: default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'\r\n"
    "X-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\nCross-Origin-Resource-Policy: "
    "same-origin\r\nCache-Control: no-store\r\n";

std::string text_of(const asio::ip::address& address) {
  const bool mapped = address.is_v6() && address.to_v6().is_v4_mapped();
  return mapped ? asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string()
                : address.to_string();
}

std::string chunk(const std::string& data) { return fmt::format("{:x}\r\n", data.size()) + data + "\r\n"; }

struct Shared {
  asio::io_context io{1};
  std::optional<asio::ssl::context> tls;
  HttpServer::Handler handler;
};

class Connection final : public Exchange, public std::enable_shared_from_this<Connection> {
 public:
  Connection(std::shared_ptr<Shared> shared, tcp::socket socket)
      : shared_(std::move(shared)), socket_(std::move(socket)) {
    Error ignored;
    socket_.set_option(tcp::no_delay(true), ignored);
    socket_.set_option(tcp::socket::keep_alive(true), ignored);
    socket_.set_option(tcp::socket::send_buffer_size(kSendBufferBytes), ignored);
    const tcp::endpoint remote = socket_.remote_endpoint(ignored);
    peer_ = {text_of(remote.address()), remote.port()};
    local_ip_ = text_of(socket_.local_endpoint(ignored).address());
  }

  [[nodiscard]] const std::string& peer_ip() const { return peer_.host; }

  void start() {
    if (!shared_->tls) return read();
    close_after(kPatience);
    tls_.emplace(socket_, *shared_->tls)
        .async_handshake(asio::ssl::stream_base::server,
                         [self = shared_from_this()](Error error) { error ? self->close() : self->read(); });
  }

  void close() {
    Error ignored;
    socket_.close(ignored);
    timer_.cancel();
    if (const auto notify = std::exchange(abandoned_, nullptr)) notify();
  }

  void reply(Response response) override {
    post([this, response = std::move(response)] {
      finish(head(response, fmt::format("Content-Length: {}", response.body.size())) +
             (head_only_ ? "" : response.body));
    });
  }

  void send_part(Response part, std::function<void(bool)> sent) override {
    post([this, part = std::move(part), sent = std::move(sent)] { write(framed(part), sent); });
  }

  void send_last_part(Response part) override {
    post([this, part = std::move(part)] { finish(framed(part) + chunk("")); });
  }

  void on_abandoned(std::function<void()> notify) override {
    abandoned_ = std::move(notify);
    watch_for_hang_up(request_number_);
  }

 private:
  using Done = std::function<void(Error, std::size_t)>;  // One handler type keeps the build quick.

  void post(std::function<void()> work) {
    asio::post(shared_->io, [self = shared_from_this(), work = std::move(work)] { work(); });
  }

  void close_after(std::chrono::seconds time) {
    timer_.expires_after(time);
    timer_.async_wait([self = shared_from_this()](Error error) {
      if (!error) self->close();
    });
  }

  void read() {
    parser_.emplace();
    parser_->header_limit(kMaxHeaderBytes);
    parser_->body_limit(kMaxBodyBytes);
    close_after(kPatience);
    // The header on its own, as Beast overlooks the body's limit when both arrive together.
    const Done done = [self = shared_from_this()](Error error, std::size_t /*bytes*/) {
      error ? self->take(error) : self->read_body();
    };
    tls_ ? http::async_read_header(*tls_, buffer_, *parser_, done)
         : http::async_read_header(socket_, buffer_, *parser_, done);
  }

  void read_body() {
    const Done done = [self = shared_from_this()](Error error, std::size_t /*bytes*/) { self->take(error); };
    tls_ ? http::async_read(*tls_, buffer_, *parser_, done)
         : http::async_read(socket_, buffer_, *parser_, done);
  }

  void take(Error error) {
    timer_.cancel();
    ++request_number_;
    keep_alive_ = head_only_ = head_sent_ = false;
    if (error == http::error::header_limit) return reply({431, "The header is over 8 KiB.\n"});
    if (error == http::error::body_limit) return reply({413, "The body is over 2 MiB.\n"});
    if (error == http::error::end_of_stream ||
        (error && error.category() != make_error_code(http::error::bad_method).category()))
      return close();
    if (error) return reply({400, "This is not HTTP/1.1.\n"});

    http::request<http::string_body> message = parser_->release();
    keep_alive_ = message.keep_alive();
    head_only_ = message.method() == http::verb::head;
    const auto field = [&](http::field name) { return std::string(message[name]); };
    const std::string target(message.target());
    Request request{std::string(message.method_string()),
                    target.substr(0, target.find('?')),
                    field(http::field::host),
                    field(http::field::authorization),
                    field(http::field::content_type),
                    std::move(message.body()),
                    {},
                    peer_.text(),
                    local_ip_};
    request.valid_until = std::string(message["Sectord-Valid-Until"]);
    if (message.count(http::field::origin) > 0) request.origin = field(http::field::origin);
    try {
      shared_->handler(std::move(request), shared_from_this());
    } catch (const std::exception& failure) {
      log::error(std::string("An HTTP request failed: ") + failure.what());
      close();
    }
  }

  /// Browsers send nothing while they wait for an answer, so anything at all is a farewell.
  void watch_for_hang_up(unsigned request_number) {
    socket_.async_wait(tcp::socket::wait_read, [self = shared_from_this(), request_number](Error error) {
      if (error || request_number != self->request_number_ || !self->abandoned_) return;
      char byte = 0;
      const bool quiet =
          recv(self->socket_.native_handle(), &byte, 1, MSG_PEEK | MSG_DONTWAIT) < 0 && errno == EAGAIN;
      quiet ? self->watch_for_hang_up(request_number) : self->close();
    });
  }

  [[nodiscard]] std::string head(const Response& response, const std::string& framing) const {
    return fmt::format("HTTP/1.1 {} {}\r\nContent-Type: {}\r\n{}\r\n{}{}{}\r\n", response.status,
                       std::string(http::obsolete_reason(http::int_to_status(response.status))),
                       response.content_type, framing, kCommonHeaders,
                       response.status == 401 ? "WWW-Authenticate: Bearer\r\n" : "",
                       keep_alive_ ? "" : "Connection: close\r\n");
  }

  std::string framed(const Response& part) {
    return (std::exchange(head_sent_, true) ? "" : head(part, "Transfer-Encoding: chunked")) +
           chunk(part.body);
  }

  void write(std::string bytes, const std::function<void(bool)>& sent) {
    outgoing_ = std::move(bytes);
    close_after(kPatience);
    const Done done = [self = shared_from_this(), sent](Error error, std::size_t /*bytes*/) {
      self->timer_.cancel();
      if (error) self->close();
      sent(!error);
    };
    tls_ ? asio::async_write(*tls_, asio::buffer(outgoing_), done)
         : asio::async_write(socket_, asio::buffer(outgoing_), done);
  }

  void finish(std::string bytes) {
    abandoned_ = nullptr;
    write(std::move(bytes), [this](bool sent) {
      if (!sent) return;
      if (keep_alive_) return read();
      Error ignored;
      socket_.shutdown(tcp::socket::shutdown_send, ignored);
      close_after(1s);
      drain();
    });
  }

  /// Closing with unread input would reset the connection, and could take the answer with it.
  void drain() {
    outgoing_.resize(kSendBufferBytes);
    socket_.async_read_some(asio::buffer(outgoing_),
                            Done([self = shared_from_this()](Error error, std::size_t /*bytes*/) {
                              error ? self->close() : self->drain();
                            }));
  }

  std::shared_ptr<Shared> shared_;
  asio::executor_work_guard<asio::io_context::executor_type> work_{shared_->io.get_executor()};
  tcp::socket socket_;
  std::optional<asio::ssl::stream<tcp::socket&>> tls_;
  asio::steady_timer timer_{shared_->io};
  net::Address peer_;
  std::string local_ip_;
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  std::string outgoing_;
  std::function<void()> abandoned_;
  unsigned request_number_ = 0;
  bool keep_alive_ = false, head_only_ = false, head_sent_ = false;
};

}  // namespace

class HttpServer::Impl {
 public:
  Impl(const net::Address& address, const std::optional<access::TlsIdentity>& tls, Handler handler) {
    shared_->handler = std::move(handler);
    if (tls) {
      asio::ssl::context& context = shared_->tls.emplace(asio::ssl::context::tls_server);
      SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
      context.use_certificate_chain(asio::buffer(tls->certificate_chain));
      context.use_private_key(asio::buffer(tls->private_key), asio::ssl::context::pem);
    }
    try {
      acceptor_ = tcp::acceptor(
          shared_->io, {asio::ip::make_address(address.ip()), static_cast<std::uint16_t>(address.port)});
    } catch (const boost::system::system_error& failure) {
      throw std::system_error(failure.code().value(), std::generic_category(),
                              "cannot listen on " + address.text());
    }
    port = acceptor_.local_endpoint().port();
    accept();
    thread_ = std::thread([this] { shared_->io.run(); });
  }

  ~Impl() {
    asio::post(shared_->io, [this] {
      acceptor_.close();
      pause_.cancel();
      for (const auto& each : connections_) {
        if (const auto connection = each.lock()) connection->close();
      }
    });
    thread_.join();
  }

  int port = 0;

 private:
  void accept() {
    acceptor_.async_accept([this](Error error, tcp::socket socket) {
      if (!acceptor_.is_open()) return;
      if (!error) {
        admit(std::make_shared<Connection>(shared_, std::move(socket)));
        return accept();
      }
      pause_.expires_after(100ms);  // Out of file descriptors, most likely.
      pause_.async_wait([this](Error /*error*/) { accept(); });
    });
  }

  void admit(const std::shared_ptr<Connection>& connection) {
    connections_.remove_if([](const auto& each) { return each.expired(); });
    const std::size_t from_there = std::ranges::count_if(connections_, [&](const auto& each) {
      const auto other = each.lock();
      return other && other->peer_ip() == connection->peer_ip();
    });
    if (connections_.size() >= kMaxConnections || from_there >= kMaxConnectionsPerAddress) return;
    connections_.push_back(connection);
    connection->start();
  }

  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  tcp::acceptor acceptor_{shared_->io};
  asio::steady_timer pause_{shared_->io};
  std::list<std::weak_ptr<Connection>> connections_;
  std::thread thread_;
};

HttpServer::HttpServer(const net::Address& address, const std::optional<access::TlsIdentity>& tls,
                       Handler handler)
    : impl_(std::make_unique<Impl>(address, tls, std::move(handler))) {}

HttpServer::~HttpServer() = default;

int HttpServer::port() const { return impl_->port; }

}  // namespace sectord::web
