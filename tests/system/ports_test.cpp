// Nothing that a client does, by mistake or by number, keeps a mute from the daemon.

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <future>
#include <list>

#include "outside_clients.hpp"
#include "tests/harness/socket.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const Command kWithPage{"--http", "127.0.0.1:0"};
const Command kLocked = joined(kWithPage, {"--set", "require_token=true"});
const std::string kUpdate = "/sectord.v1.Renderer/UpdateSettings";
const std::string kReflection = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
const std::string kPreface =
    std::string("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n") + std::string("\0\0\0\4\0\0\0\0\0", 9);

std::string update_bytes(const std::function<void(v1::Settings&)>& fill) {
  v1::UpdateSettingsRequest request;
  fill(*request.mutable_settings());
  return request.SerializeAsString();
}

std::string gain_update(double gain_db) {
  return update_bytes([&](v1::Settings& settings) { settings.set_gain_db(gain_db); });
}

const std::string kMute = update_bytes([](v1::Settings& settings) { settings.set_mute(true); });

std::string framed(const std::string& message) {
  const std::uint32_t size = htonl(message.size());
  return '\0' + std::string(reinterpret_cast<const char*>(&size), 4) + message;
}

std::string head_for(const std::string& message, const std::string& headers = "",
                     const std::string& path = kUpdate,
                     const std::string& version = "1.1\r\nHost: localhost") {
  return "POST " + path + " HTTP/" + version +
         "\r\nContent-Type: application/grpc-web\r\nConnection: close\r\n" + headers +
         "Content-Length: " + std::to_string(message.size() + 5) + "\r\n\r\n";
}

std::string post(const std::string& url, const std::string& message, const std::string& headers = "") {
  const Socket socket(url);
  socket.send(head_for(message, headers) + framed(message));
  return socket.read_until();
}

std::string bearer(const Daemon& daemon) { return "Authorization: Bearer " + token_of(daemon) + "\r\n"; }

void expect_mute_on_both_ports(Daemon& daemon) {
  EXPECT_THAT(post(page_url(daemon), kMute, bearer(daemon)), HasSubstr("grpc-status: 0"));
  // By reflection, as grpcurl does it.
  EXPECT_THAT(run(buf_curl(daemon, "UpdateSettings",
                           {"-H", "authorization: Bearer " + token_of(daemon), "-d",
                            R"({"settings": {"mute": true}})"}))
                  .output,
              HasSubstr(R"("mute": true)"));
}

TEST(Ports, HundredsOfIdleStreamsWithoutATokenBlockNothing) {
  Daemon daemon(kLocked);
  std::vector<std::shared_ptr<void>> calls;
  for (int connection = 0; connection < 6; ++connection) {
    calls.push_back(Client(daemon.address).open_idle_calls(kReflection, 100));
    calls.push_back(Client(daemon.address).open_idle_calls("/grpc.health.v1.Health/Watch", 100));
  }
  expect_mute_on_both_ports(daemon);
  EXPECT_LT(daemon.process.kernel_figure("Threads"), 50);
}

TEST(Ports, ThousandsOfCallsThatSendNoMessageTakeLittleMemory) {
  Daemon daemon(kWithPage);
  std::vector<std::shared_ptr<void>> calls(60);
  for (auto& each : calls) each = Client(daemon.address).open_idle_calls(kUpdate, 250);
  EXPECT_EQ(daemon.client.try_bytes(kUpdate, kMute).code, "OK");
  EXPECT_LT(daemon.process.kernel_figure("VmHWM"), 200'000);
}

TEST(Ports, IdleConnectionsMakeWayAndEndNoStream) {
  const rlimit many{4096, 4096};
  ASSERT_EQ(setrlimit(RLIMIT_NOFILE, &many), 0);
  Daemon daemon(kLocked, {"prlimit", "--nofile=1024"});
  Process follower({program("sectorctl"), "--server", daemon.address, "--token-file",
                    daemon.state_folder.path("state/token"), "get", "--follow"});
  follower.wait_for_line("mute: false");
  std::list<Socket> idle;
  for (int i = 0; i < 1100; ++i) {
    idle.emplace_back(daemon.address).send(i % 2 == 0 ? kPreface : "");
    idle.emplace_back(page_url(daemon));
  }
  expect_mute_on_both_ports(daemon);
  follower.wait_for_line("mute: true");
  EXPECT_LT(std::ranges::count(daemon.process.output(), '\n'), 60) << "the log is bounded";
}

TEST(Ports, HugeListsTakeLittleMemoryWithATokenOrWithout) {
  std::string speakers;
  for (int i = 0; i < 1'000'000; ++i) speakers.append("\x1a", 2);
  v1::UpdateSettingsRequest request;
  v1::Settings::GetReflection()
      ->MutableUnknownFields(request.mutable_settings())
      ->AddLengthDelimited(v1::Settings::kCustomLayoutFieldNumber, speakers);
  const std::string message = request.SerializeAsString();

  Daemon daemon(kLocked);
  for (const bool with_token : {false, true}) {
    std::list<std::future<std::string>> answers;
    for (int i = 0; i < 16; ++i)
      answers.push_back(
          std::async(std::launch::async, post, page_url(daemon), message, with_token ? bearer(daemon) : ""));
    for (auto& answer : answers)
      EXPECT_THAT(answer.get(),
                  HasSubstr(with_token ? "speakers: has more than 1024 items" : "grpc-status: 16"));
    EXPECT_EQ(daemon.client.try_bytes(kUpdate, message).code, "UNAUTHENTICATED");
    EXPECT_EQ(daemon.client.try_bytes(kReflection, std::string(200 << 20, 'x'), true).code,
              "RESOURCE_EXHAUSTED");
    EXPECT_LT(daemon.process.kernel_figure("VmHWM"), with_token ? 200'000 : 100'000);
  }
  const Socket stranger(page_url(daemon));
  stranger.send(head_for(message));
  EXPECT_THAT(stranger.read_until(), HasSubstr("grpc-status: 16")) << "without waiting for the body";
}

TEST(Ports, TakesCompressedRequests) {
  const Daemon daemon;
  const std::string message = update_bytes([](v1::Settings& settings) {
    for (int i = 0; i < 32; ++i) settings.add_capsule_trims_db(1);
  });
  EXPECT_EQ(daemon.client.try_bytes(kUpdate, message, true).code, "OK");
  EXPECT_EQ(daemon.client.settings().settings().capsule_trims_db_size(), 32);
}

TEST(Ports, ALateMuteOrCutIsMadeAndALateRiseIsNot) {
  Daemon daemon(kWithPage);
  const auto late = [&](const std::string& message) {
    return post(page_url(daemon), message, "Sectord-Valid-Until: 0\r\n");
  };
  EXPECT_THAT(late(gain_update(-10)), HasSubstr("grpc-status: 0"));
  EXPECT_THAT(late(gain_update(-5)), StartsWith("HTTP/1.1 408"));
  EXPECT_THAT(late(kMute), HasSubstr("grpc-status: 0"));
  EXPECT_THAT(late(update_bytes([](v1::Settings& settings) { settings.set_mute(false); })),
              StartsWith("HTTP/1.1 408"));
  EXPECT_EQ(grpc_web_status(daemon, "StopTestNoise", "", {"-H", "Sectord-Valid-Until: 0"}), "0");
  EXPECT_EQ(daemon.client.settings().settings().gain_db(), -10);
  EXPECT_TRUE(daemon.client.settings().settings().mute());
  EXPECT_EQ(daemon.client.status().refusals(), 2U);
}

TEST(Ports, AWholeRequestIsMadeThoughItsSenderCloses) {
  Daemon daemon(kWithPage);
  for (int i = 1; i <= 20; ++i) {
    const Socket socket(page_url(daemon));
    socket.send(head_for(gain_update(i)) + framed(gain_update(i)));
    socket.close_own_side();
    EXPECT_THAT(socket.read_until(), HasSubstr("grpc-status: 0")) << i;
  }
  Socket(page_url(daemon)).send(head_for(kMute) + framed(kMute));
  EXPECT_TRUE(eventually([&] { return daemon.client.settings().settings().mute(); }));
}

TEST(Ports, HonourExpectTimeoutsAndOldHttp) {
  Daemon daemon(kWithPage);
  const Socket careful(page_url(daemon));
  careful.send(head_for(kMute, "Expect: 100-continue\r\n"));
  EXPECT_EQ(careful.read_until("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n");
  careful.send(framed(kMute));
  EXPECT_THAT(careful.read_until(), HasSubstr("grpc-status: 0"));

  const Socket old(page_url(daemon));
  old.send(head_for("", "grpc-timeout: 300m\r\n", "/sectord.v1.Renderer/WatchSettings", "1.0") + framed(""));
  const std::string answer = old.read_until();
  EXPECT_THAT(answer, testing::AllOf(StartsWith("HTTP/1.1 200"), Not(HasSubstr("chunked")),
                                     HasSubstr("grpc-status: 4")));
  EXPECT_EQ(answer[answer.find("\r\n\r\n") + 4], '\0') << "the body starts with a message's frame";
  EXPECT_THAT(post(page_url(daemon), kMute, "grpc-timeout: soon\r\n"), HasSubstr("grpc-status: 3"));
}

TEST(Ports, AnIdleClientMayPing) {
  const Daemon daemon;
  const Socket client(daemon.address);
  client.send(kPreface);
  for (char i = '0'; i <= '9'; ++i) {
    const std::string mark(8, i);
    client.send(std::string("\0\0\x08\x06\0\0\0\0\0", 9).append(mark));
    ASSERT_THAT(client.read_until(mark), testing::AllOf(HasSubstr(mark), Not(HasSubstr("too_many_pings"))));
  }
}

TEST(Ports, HealthFollowsJackOnBothAndNeedsNoToken) {
  Daemon daemon(kLocked);
  Process watcher({kBuf, "curl", "--protocol", "grpc", "--http2-prior-knowledge",
                   "http://" + daemon.address + "/grpc.health.v1.Health/Watch"});
  watcher.wait_for_line(R"("NOT_SERVING")");
  EXPECT_THAT(fetch(daemon, "health"), StartsWith("HTTP/1.1 503"));
  const JackServer jack;
  watcher.wait_for_line(R"("SERVING")");
  EXPECT_THAT(fetch(daemon, "health"), StartsWith("HTTP/1.1 200"));
}

TEST(Ports, ASubscriberThatAnswersNothingDoesNotHoldUpAStop) {
  Daemon daemon;
  Process follower({program("sectorctl"), "--server", daemon.address, "get", "--follow"});
  follower.wait_for_line("mute: false");
  follower.signal(SIGSTOP);
  // As systemd stops it.
  EXPECT_EQ(run({"bash", "-c",
                 R"(kill $0; timeout 10 sh -c "until grep -q zombie /proc/$0/status; do sleep 0.05; done")",
                 std::to_string(daemon.process.id())})
                .exit_code,
            0);
  EXPECT_EQ(daemon.process.wait(), 0);
}

TEST(Ports, OneThatCannotOpenStaysClosedWhileTheSoundPlays) {
  const JackServer jack;
  const Folder state;
  std::ignore = state.write("token", "");
  Process daemon({program("sectord"), "--listen", "127.0.0.1:0", "--http", "off", "--state-dir",
                  state.path(""), "--set", "require_token=true"});
  daemon.wait_for_line("the gRPC port is closed");
  daemon.wait_for_line("Playing in JACK");
  EXPECT_THAT(daemon.output(), testing::AllOf(HasSubstr("holds no token"), Not(HasSubstr("Listening on"))));
  const std::string token = state.write("token", std::string(20, 'a'));
  EXPECT_EQ(run({program("sectorctl"), "--server", daemon.wait_for_line("Listening on "), "--token-file",
                 token, "get"})
                .exit_code,
            0);
}

TEST(Ports, AnAddressThatIsNotUpIsTriedAgain) {
  // In a network of its own, where the address can be added.
  const Command apart{"unshare", "--net", "bash", "-ec"};
  if (run(joined(apart, {"ip link set lo up"})).exit_code != 0)
    GTEST_SKIP() << "it takes root, and namespaces";
  claim_jack_server_name();
  const Folder state;
  Process daemon(joined(
      apart, {R"(ip link set lo up; exec "$0" --listen 127.0.0.1:0 --http 192.0.2.10:8080 --state-dir "$1")",
              program("sectord"), state.path("")}));
  daemon.wait_for_line("Listening on ");
  EXPECT_THAT(daemon.output(), HasSubstr("the HTTP port is closed"));
  ASSERT_EQ(run({"nsenter", "--net", "--target", std::to_string(daemon.id()), "ip", "address", "add",
                 "192.0.2.10/32", "dev", "lo"})
                .exit_code,
            0);
  EXPECT_EQ(daemon.wait_for_line("The tablet page is at "), "http://192.0.2.10:8080/");
}

}  // namespace
}  // namespace sectord::harness
