#include "daemon/web/site.hpp"

#include <fstream>
#include <sstream>

#include "daemon/control/log.hpp"
#include "daemon/takes/deck.hpp"
#include "daemon/web/metrics.hpp"

namespace sectord::web {
namespace {

std::map<std::string, Response> read_pages() {
  const std::map<std::string, std::string> types{{".html", "text/html; charset=utf-8"},
                                                 {".js", "text/javascript; charset=utf-8"},
                                                 {".css", "text/css; charset=utf-8"},
                                                 {".svg", "image/svg+xml"}};
  std::error_code ignored;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() /
                      "share/sectord/tablet";
  std::map<std::string, Response> pages;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (!types.contains(entry.path().extension())) continue;
    std::ostringstream content;
    content << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    const std::string name = entry.path().filename();
    pages[name == "index.html" ? "/" : "/" + name] = {200, content.str(), types.at(entry.path().extension())};
  }
  if (pages.try_emplace("/", Response{404, "The tablet page is not installed.\n"}).second)
    log::warning("The tablet page is missing from " + folder.string());
  return pages;
}

bool is_api_path(std::string_view path) {
  return path.starts_with("/sectord.v1.Renderer/") || path.starts_with("/grpc.health.v1.Health/");
}

Response refusal(const Request& request, int status, const std::string& line) {
  log::refusal("Refused a request by web:" + request.peer + ": " + line.substr(0, line.size() - 1));
  return {status, line};
}

}  // namespace

Site::Site(rpc::Backend backend, rpc::Dispatcher& dispatcher, const std::vector<std::string>& extra_hosts)
    : backend_(std::move(backend)), api_(dispatcher), hosts_(extra_hosts), pages_(read_pages()) {}

void Site::operator()(const Request& request, const std::shared_ptr<Exchange>& exchange) const {
  if (const std::string objection = hosts_.objection(request); !objection.empty())
    return exchange->reply(refusal(request, 403, objection));
  if (request.method == "POST" && is_api_path(request.path)) {
    // TCP may deliver a request long after the page has given it up, when Wi-Fi returns.
    const auto late = [&board = backend_.board, until = request.valid_until] {
      return !until.empty() && !(board.uptime_s() <= std::strtod(until.c_str(), nullptr));
    };
    return api_.serve(request, exchange, late);
  }
  if (constexpr std::string_view kTakes = "/take/";
      request.method == "GET" && request.path.starts_with(kTakes)) {
    const auto file = backend_.deck.library.redeem(request.path.substr(kTakes.size()));
    return file ? downloads_->send(*file, exchange)
                : exchange->reply(refusal(request, 404, "This link is used up, or too old.\n"));
  }
  if (is_api_path(request.path)) return exchange->reply({405, "The API takes only POST.\n"});
  exchange->reply(request.method == "GET" || request.method == "HEAD"
                      ? get(request)
                      : Response{405, "Only the API takes anything but GET.\n"});
}

Response Site::get(const Request& request) const {
  if (const auto page = pages_.find(request.path); page != pages_.end()) return page->second;
  if (request.path == "/health") {
    const bool running = backend_.controller.status().jack.state == audio::JackState::kRunning;
    return running ? Response{200, "SERVING\n"} : Response{503, "NOT_SERVING\n"};
  }
  if (request.path != "/metrics") return {404, "There is no such page.\n"};
  if (!backend_.access.identify(access::Port::kHttp, request.authorization))
    return refusal(request, 401, access::why_unknown(request.authorization) + "\n");
  return {200, metrics_text(backend_.board.current(), backend_.controller.current().settings.mute()),
          "text/plain; version=0.0.4; charset=utf-8"};
}

}  // namespace sectord::web
