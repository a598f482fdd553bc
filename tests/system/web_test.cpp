#include <gmock/gmock.h>

#include <csignal>

#include "outside_clients.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

const Command kWithPage{"--http", "127.0.0.1:0"};

TEST(Web, RefusesForeignOriginsAndHostsOnLoopbackToo) {
  Daemon daemon(joined(kWithPage, {"--set", "http_hosts=[desk.example]"}));
  const std::string url = page_url(daemon);
  for (const std::string header :
       {"Host: other.example", "Host: localhost.other.example", "Host: 192.0.2.7",
        "Host:", "Origin: http://other.example", "Origin: null", "Origin: http://127.0.0.1:1"}) {
    EXPECT_THAT(fetch(daemon, "metrics", {"-H", header}), StartsWith("HTTP/1.1 403")) << header;
    EXPECT_THAT(grpc_web_status(daemon, "UpdateSettings", "", {"-H", header}), StartsWith("HTTP/1.1 403"))
        << header;
  }
  for (const std::string& header : Command{"Host: localhost:9", "Host: [::1]:9", "Host: DESK.example",
                                           "Origin: " + url.substr(0, url.size() - 1)}) {
    EXPECT_EQ(grpc_web_status(daemon, "UpdateSettings", "", {"-H", header}), "0") << header;
  }
}

TEST(Web, HasAPolicyAndLimits) {
  Daemon daemon(kWithPage);
  EXPECT_THAT(fetch(daemon, "metrics"), HasSubstr("Content-Security-Policy: default-src 'self';"));
  EXPECT_THAT(fetch(daemon, "../state/token"), StartsWith("HTTP/1.1 404"));
  EXPECT_THAT(fetch(daemon, "", {"-H", "Cookie: " + std::string(9000, 'x')}), StartsWith("HTTP/1.1 431"));
  const auto post = [&](const std::string& body, const std::string& type) {
    return fetch(daemon, "sectord.v1.Renderer/GetStatus",
                 {"--data-binary", "@" + daemon.state_folder.write("body", body), "-H", "Expect:", "-H",
                  "Content-Type: " + type});
  };
  EXPECT_THAT(post(std::string(3 << 20, 'x'), "application/grpc-web"), StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(post("{}", "text/plain"), StartsWith("HTTP/1.1 415"));
  EXPECT_THAT(post("abc", "application/grpc-web"), HasSubstr("grpc-status: 3"));
  EXPECT_THAT(grpc_web_status(daemon, "UpdateSettings", "", {"-H", "Sectord-Valid-Until: 0"}),
              StartsWith("HTTP/1.1 408"));
  EXPECT_EQ(grpc_web_status(daemon, "NoSuchMethod", ""), "12");
  EXPECT_EQ(grpc_web_status(daemon, "GetStatus", "t\xc3\xb6ken"), "0");
}

TEST(Web, ClosesAnIdleConnection) {
  Daemon daemon(kWithPage);
  const std::string url = page_url(daemon);
  EXPECT_EQ(run({"bash", "-c", R"(exec 3<>"/dev/tcp/127.0.0.1/$0"; printf 'GET / HT' >&3; cat <&3)",
                 std::to_string(std::stoi(url.substr(url.rfind(':') + 1)))})
                .exit_code,
            0);
}

TEST(Web, StreamsEndWithTheirClientAndDoNotHoldUpAStop) {
  Daemon daemon(kWithPage);
  const Command watch{"curl",
                      "--silent",
                      "--no-buffer",
                      "--include",
                      "--noproxy",
                      "*",
                      "--data-binary",
                      "@" + daemon.state_folder.write("empty", std::string(5, '\0')),
                      "-H",
                      "Content-Type: application/grpc-web",
                      page_url(daemon) + "sectord.v1.Renderer/WatchSettings"};
  std::vector<Subscription<v1::WatchSettingsResponse>> others;
  for (int i = 0; i < 127; ++i) (void)others.emplace_back(daemon.client.watch_settings()).next();
  const auto has_room = [&] { return daemon.client.watch_settings().read().has_value(); };
  {
    Process last(watch);
    last.wait_for_line("Transfer-Encoding");
    EXPECT_FALSE(has_room());
  }
  EXPECT_TRUE(eventually(has_room));
  others.clear();

  Process open(watch);
  open.wait_for_line("Transfer-Encoding");
  daemon.process.signal(SIGTERM);
  EXPECT_EQ(daemon.process.wait(), 0);
}

}  // namespace
}  // namespace sectord::harness
