#include "daemon/listeners.hpp"

#include "daemon/access/pairing.hpp"
#include "daemon/control/log.hpp"
#include "daemon/web/site.hpp"

namespace sectord {

Listeners::Listeners(ListenPlan plan, const std::filesystem::path& state_dir, state::Keeper& keeper,
                     takes::Deck& deck)
    : plan_(std::move(plan)),
      access_(state_dir, plan_.locks(access::Port::kGrpc), plan_.locks(access::Port::kHttp)),
      show_(state_dir, keeper.controller().history()),
      board_(keeper, show_, deck, warnings_),
      backend_{.controller = keeper.controller(),
               .keeper = keeper,
               .show = show_,
               .deck = deck,
               .board = board_,
               .access = access_,
               .pairing = std::bind_front(&Listeners::pairing, this),
               .on_revoked = [this] { dispatcher_.end_revoked_streams(); },
               .max_rebuilds_per_s = plan_.max_rebuilds_per_s},
      dispatcher_(rpc::service_methods(backend_), access_),
      grpc_(dispatcher_) {
  if (plan_.http)
    http_.emplace("http/1.1", web::speak_http(web::Site(backend_, dispatcher_, plan_.http_hosts)));
  if (plan_.osc)
    osc_.emplace(dispatcher_, osc::PortOptions{plan_.osc_senders, plan_.adm_receivers, plan_.adm_reply_port},
                 backend_.controller.max_gain_db());
  const bool exposed = !plan_.grpc.is_loopback() || (plan_.http && !plan_.http->is_loopback());
  if (exposed && !plan_.tls)
    log::warning("Without TLS, others on the network may be able to read the tokens");
  read_certificate();
  open_ports();
  retries_.emplace(std::chrono::seconds(1), [this] {
    const std::lock_guard lock(mutex_);
    if (!access_.problems().empty()) {
      access_.reload();
      dispatcher_.end_revoked_streams();
    }
    if (!certificate_problem_.empty()) read_certificate();
    open_ports();
  });
}

Listeners::~Listeners() {
  retries_.reset();
  dispatcher_.stop();
}

void Listeners::reload() {
  const std::lock_guard lock(mutex_);
  access_.reload();
  dispatcher_.end_revoked_streams();
  read_certificate();
  open_ports();
}

void Listeners::read_certificate() {
  if (!plan_.tls) return;
  try {
    access::TlsIdentity identity = access::load_tls(*plan_.tls);
    grpc_.listener().use_tls(identity);
    if (http_) http_->use_tls(identity);
    certificate_ = std::move(identity);
    certificate_problem_.clear();
  } catch (const std::exception& failure) {
    certificate_problem_ =
        (certificate_ ? "the last good TLS certificate stays in use: " : "") + std::string(failure.what());
  }
}

void Listeners::open_ports() {
  std::vector<std::string> warnings = access_.problems();
  if (!certificate_problem_.empty()) warnings.push_back(certificate_problem_);
  if (const auto warning = certificate_ ? access::expiry_warning(*certificate_) : std::nullopt)
    warnings.push_back(*warning);
  open_osc(warnings);
  const bool http_opened = plan_.http && open(access::Port::kHttp, *plan_.http, *http_, http_port_, warnings);
  const bool grpc_opened = open(access::Port::kGrpc, plan_.grpc, grpc_.listener(), grpc_port_, warnings);
  warnings_.set(warnings);
  if (http_opened) log::info("The tablet page is at " + pairing("").urls(0));
  if (grpc_opened) log::info("Listening on " + net::Address{plan_.grpc.host, grpc_port_}.text());
}

bool Listeners::open(access::Port port, const net::Address& address, net::Listener& listener,
                     std::atomic<int>& number, std::vector<std::string>& warnings) {
  if (number != 0) return false;
  try {
    if (!access_.can_guard(port)) throw std::runtime_error("it has no usable token");
    if (plan_.tls && !certificate_) throw std::runtime_error("it has no usable TLS certificate");
    number = listener.open(address);
  } catch (const std::runtime_error& failure) {
    warnings.push_back(std::string(port == access::Port::kGrpc ? "the gRPC" : "the HTTP") +
                       " port is closed, and is tried again each second: " + failure.what());
  }
  return number != 0;
}

void Listeners::open_osc(std::vector<std::string>& warnings) {
  if (!plan_.osc || !osc_ || osc_port_ != 0) return;
  try {
    osc_port_ = osc_->open(*plan_.osc);
    log::info("Taking OSC on " + net::Address{plan_.osc->host, osc_port_}.text());
  } catch (const std::system_error& failure) {
    warnings.push_back(std::string("the OSC port is closed, and is tried again each second: ") +
                       failure.what());
  }
}

v1::GetPairingResponse Listeners::pairing(const std::string& token) const {
  v1::GetPairingResponse response;
  response.set_token(token);
  if (!plan_.http) return response;
  const int port = http_port_ != 0 ? http_port_.load() : plan_.http->port;
  for (const std::string& url : access::page_urls({plan_.http->host, port}, plan_.tls.has_value(), token))
    response.add_urls(url);
  response.set_loopback_only(plan_.http->is_loopback());
  return response;
}

}  // namespace sectord
