#include "daemon/osc/port.hpp"

#include <algorithm>
#include <boost/asio/ip/udp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <thread>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/osc/adm_input.hpp"
#include "daemon/osc/adm_output.hpp"
#include "daemon/osc/head_courier.hpp"
#include "daemon/osc/head_messages.hpp"
#include "io/network/own_addresses.hpp"

namespace sectord::osc {
namespace {

namespace asio = boost::asio;
using asio::ip::udp;
using Error = boost::system::error_code;

constexpr std::size_t kLargestPacketBytes = 1 << 16;
/// So that a burst does not push out a mute. The system may allow less.
constexpr int kSocketBufferBytes = 4 << 20;
constexpr int kFloodPacketsPerS = 2000;
constexpr std::chrono::seconds kLongestPause{1};

net::Address address_of(const udp::endpoint& endpoint) {
  const asio::ip::address ip = endpoint.address();
  const bool mapped = ip.is_v6() && ip.to_v6().is_v4_mapped();
  return {mapped ? asio::ip::make_address_v4(asio::ip::v4_mapped, ip.to_v6()).to_string() : ip.to_string(),
          endpoint.port()};
}

}  // namespace

class Port::Impl {
 public:
  Impl(rpc::Dispatcher& dispatcher, const PortOptions& options, double max_gain_db)
      : senders_(options.senders),
        max_gain_db_(max_gain_db),
        service_(dispatcher, std::bind_front(&Impl::post, this)),
        courier_(service_),
        feedback_(service_, courier_.backlog(), std::bind_front(&Impl::send, this)),
        head_(service_),
        adm_input_(service_, courier_, std::bind_front(&Impl::send, this), options.adm_reply_port),
        adm_output_(service_, std::bind_front(&Impl::send, this), options.adm_receivers) {}

  ~Impl() {
    if (!thread_.joinable()) return;
    asio::post(io_, [this] {
      socket_.close();
      timer_.cancel();
    });
    thread_.join();
  }

  int open(const net::Address& address) {
    try {
      socket_ =
          udp::socket(io_, {asio::ip::make_address(address.ip()), static_cast<std::uint16_t>(address.port)});
    } catch (const boost::system::system_error& failure) {
      throw std::system_error(failure.code().value(), std::generic_category(),
                              "cannot listen on " + address.text());
    }
    Error ignored;
    socket_.non_blocking(true, ignored);
    socket_.set_option(udp::socket::receive_buffer_size(kSocketBufferBytes), ignored);
    socket_.set_option(udp::socket::send_buffer_size(kSocketBufferBytes), ignored);
    local_ = socket_.local_endpoint();
    receive();
    post([] {});
    thread_ = std::thread([this] { run(); });
    return local_.port();
  }

 private:
  void run() {
    while (!io_.stopped()) {
      try {
        io_.run();
      } catch (const std::exception& failure) {
        log::refusal(std::string("OSC failed: ") + failure.what());
      }
    }
  }

  void post(std::function<void()> work) {
    asio::post(io_, [this, work = std::move(work)] {
      work();
      advance();
    });
  }

  void advance() {
    if (!socket_.is_open()) return;
    head_.advance();
    const auto next = courier_.advance().value_or(Courier::Clock::now() + kLongestPause);
    feedback_.advance();
    adm_input_.advance();
    adm_output_.advance();
    if (timer_.expiry() > Courier::Clock::now() && timer_.expiry() <= next) return;
    timer_.expires_at(next);
    timer_.async_wait([this](Error error) { error ? void() : advance(); });
  }

  void receive() {
    socket_.async_receive_from(asio::buffer(packet_), from_, [this](Error error, std::size_t size) {
      if (!socket_.is_open()) return;
      const std::string bytes(packet_.data(), size);
      const net::Address sender = address_of(from_);
      receive();
      if (error) return;
      try {
        take(bytes, sender);
      } catch (const std::invalid_argument& failure) {
        service_.refuse(sender.host, failure.what());
      }
      advance();
    });
  }

  void take(std::string_view bytes, const net::Address& sender) {
    const auto admits = [&](const net::Network& network) { return network.contains(sender.host); };
    if (!senders_.empty() && std::ranges::none_of(senders_, admits))
      throw std::invalid_argument("it is not in osc_senders");
    if (!calm_.allow())
      service_.refuse(sender.host, "in a flood of over " + std::to_string(kFloodPacketsPerS) +
                                       " packets a second, values are skipped");
    std::vector<Message> messages = read_packet(bytes);
    std::erase_if(messages, [&](const Message& message) { return take_foreign(message, sender); });
    Orders orders = orders_of(messages, max_gain_db_);
    for (const auto& [begins, port] : orders.subscriptions) {
      if (begins && is_own({sender.host, port.value_or(sender.port)}))
        throw std::invalid_argument(
            "sectord cannot subscribe to itself; give the port that your program listens on");
    }
    for (const Step& step : orders.steps) courier_.add(step, sender.host);
    for (const auto& [begins, port] : orders.subscriptions) {
      const net::Address subscriber{sender.host, port.value_or(sender.port)};
      begins ? feedback_.subscribe(subscriber, port.has_value()) : feedback_.unsubscribe(subscriber);
    }
    feedback_.ask(sender, std::move(orders.queries), orders.asks_for_scenes);
  }

  /// Returns whether it is of another program's addresses. A bad one spoils no other of its bundle.
  bool take_foreign(const Message& message, const net::Address& sender) {
    try {
      const std::optional<Turn> pose = head_messages_.read(message);
      if (pose) head_.take(*pose, sender.host);
      if (AdmInput::takes(message)) adm_input_.take(message, sender);
      return pose || AdmInput::takes(message);
    } catch (const config::Error& failure) {
      service_.refuse(sender.host, config::excerpt(message.address) + ": " + failure.what());
      return true;
    }
  }

  [[nodiscard]] bool is_own(const net::Address& address) const {
    if (address.port != local_.port()) return false;
    if (!local_.address().is_unspecified()) return address == address_of(local_);
    return address.is_loopback() || std::ranges::count(io::own_addresses(), address.host) > 0;
  }

  /// It never waits, so a packet may be lost here as anywhere else on its way.
  void send(const net::Address& to, const std::string& bytes) {
    Error ignored;
    asio::ip::address ip = asio::ip::make_address(to.host, ignored);
    if (local_.address().is_v6() && ip.is_v4())
      ip = asio::ip::make_address_v6(asio::ip::v4_mapped, ip.to_v4());
    socket_.send_to(asio::buffer(bytes), {ip, static_cast<std::uint16_t>(to.port)}, 0, ignored);
  }

  const std::vector<net::Network> senders_;
  const double max_gain_db_;
  asio::io_context io_{1};
  udp::socket socket_{io_};
  asio::steady_timer timer_{io_};
  udp::endpoint local_, from_;
  std::array<char, kLargestPacketBytes> packet_{};
  control::RateLimit calm_{kFloodPacketsPerS, kFloodPacketsPerS};
  Service service_;
  Courier courier_;
  Feedback feedback_;
  HeadMessages head_messages_;
  HeadCourier head_;
  AdmInput adm_input_;
  AdmOutput adm_output_;
  std::thread thread_;
};

Port::Port(rpc::Dispatcher& dispatcher, const PortOptions& options, double max_gain_db)
    : impl_(std::make_unique<Impl>(dispatcher, options, max_gain_db)) {}

Port::~Port() = default;

int Port::open(const net::Address& address) { return impl_->open(address); }

}  // namespace sectord::osc
