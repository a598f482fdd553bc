#include "daemon/web/site.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "daemon/control/log.hpp"
#include "daemon/web/grpc_web.hpp"

namespace sectord::web {
namespace {

constexpr std::string_view kApiPrefix = "/sectord.v1.Renderer/";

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
  return path.starts_with(kApiPrefix) &&
         std::ranges::all_of(path.substr(kApiPrefix.size()),
                             [](unsigned char byte) { return std::isalnum(byte) != 0; });
}

}  // namespace

Site::Site(const access::Access& access, const std::vector<std::string>& extra_hosts,
           std::shared_ptr<grpc::Channel> api, std::function<std::string()> metrics,
           std::function<double()> uptime_s)
    : access_(access),
      hosts_(extra_hosts),
      api_(std::move(api)),
      metrics_(std::move(metrics)),
      uptime_s_(std::move(uptime_s)),
      pages_(read_pages()) {}

void Site::operator()(const Request& request, const std::shared_ptr<Exchange>& exchange) const {
  if (const std::string objection = hosts_.objection(request); !objection.empty())
    return exchange->reply({403, objection});
  // TCP may deliver a request long after the page has given it up, when Wi-Fi returns.
  if (!request.valid_until.empty() && !(uptime_s_() <= std::strtod(request.valid_until.c_str(), nullptr))) {
    return exchange->reply({408, "The request came too late, and was not carried out.\n"});
  }
  if (request.method == "POST" && is_api_path(request.path))
    return forward_grpc_web(api_, access_.forwarding_secret(), request, exchange);
  exchange->reply(request.method == "GET" || request.method == "HEAD"
                      ? get(request)
                      : Response{405, "Only the API takes anything but GET.\n"});
}

Response Site::get(const Request& request) const {
  if (const auto page = pages_.find(request.path); page != pages_.end()) return page->second;
  if (request.path != "/metrics") return {404, "There is no such page.\n"};
  try {
    access_.admit(access::Port::kHttp, request.authorization, access::Role::kDisplay);
  } catch (const access::Unauthenticated& failure) {
    return {401, std::string(failure.what()) + "\n"};
  }
  return {200, metrics_(), "text/plain; version=0.0.4; charset=utf-8"};
}

}  // namespace sectord::web
