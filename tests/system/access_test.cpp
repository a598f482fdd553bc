#include <gmock/gmock.h>

#include <csignal>

#include "outside_clients.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;
using testing::Not;

const Command kLocked{"--set", "require_token=true", "--http", "127.0.0.1:0"};

Outcome sectorctl(const Daemon& daemon, const Command& arguments) {
  return run(joined({program("sectorctl"), "--server", daemon.address}, arguments));
}

TEST(Access, EveryMethodNeedsATokenAndADisplayChangesNothing) {
  Daemon daemon(kLocked);
  const std::string display = token_of(daemon, "read_only_token");
  const auto& service = *v1::GetSettingsRequest::descriptor()->file()->service(0);
  ASSERT_GT(service.method_count(), 15);
  for (int i = 0; i < service.method_count(); ++i) {
    const std::string name = service.method(i)->name();
    EXPECT_EQ(grpc_web_status(daemon, name, ""), "16") << name;
    EXPECT_EQ(grpc_web_status(daemon, name, std::string(32, '0')), "16") << name;
    if (service.method(i)->server_streaming()) continue;
    const bool reads = name != "GetPairing" && name != "ListTokens" && name != "GetConfig" &&
                       name != "GetTakeLink" &&
                       (name.starts_with("Get") || name.starts_with("List") || name.starts_with("Export"));
    EXPECT_EQ(grpc_web_status(daemon, name, display), reads ? "0" : "7") << name;
  }
  EXPECT_EQ(daemon.client.try_update(R"({"settings": {"mute": true}})").code, "UNAUTHENTICATED");
  EXPECT_EQ(daemon.client.watch_settings().finish().code, "UNAUTHENTICATED");
  EXPECT_EQ(grpc_web_status(daemon, "UpdateSettings", token_of(daemon)), "0");
}

TEST(Access, TokensAreMadeOncePrivateAndNeverLogged) {
  Daemon daemon(kLocked);
  const std::string token = token_of(daemon);
  const std::string file = daemon.state_folder.path("state/token");
  EXPECT_THAT(token, testing::MatchesRegex("[0-9a-f]{32}"));
  for (const std::string& each : {file, daemon.state_folder.path("state/read_only_token")})
    EXPECT_EQ(static_cast<int>(std::filesystem::status(each).permissions()), 0600);
  EXPECT_THAT(sectorctl(daemon, {"status"}).output, HasSubstr("--token-file"));
  EXPECT_EQ(sectorctl(daemon, {"--token-file", file, "set", "gain_db=-3"}).exit_code, 0);
  EXPECT_THAT(sectorctl(daemon, {"--token-file", file, "pair"}).output,
              HasSubstr("█\n" + page_url(daemon) + "#token=" + token + "\n"));
  EXPECT_THAT(sectorctl(daemon, {"--token-file", file, "pair", "--read-only"}).output,
              HasSubstr("#token=" + token_of(daemon, "read_only_token")));
  daemon.process.signal(SIGTERM);
  EXPECT_EQ(daemon.process.wait(), 0);
  EXPECT_THAT(daemon.process.output(),
              Not(testing::AnyOf(HasSubstr(token), HasSubstr(token_of(daemon, "read_only_token")))));

  Process again({program("sectord"), "--listen", "127.0.0.1:0", "--http", "off", "--set",
                 "require_token=true", "--state-dir", daemon.state_folder.path("state")});
  EXPECT_EQ(run({program("sectorctl"), "--server", again.wait_for_line("Listening on "), "--token-file", file,
                 "get"})
                .exit_code,
            0);
  EXPECT_EQ(token_of(daemon), token);
}

TEST(Access, ReflectionWorksAsGrpcurlUsesIt) {
  Daemon daemon(kLocked);
  const std::string header = "authorization: Bearer " + token_of(daemon);
  // grpcurl asks for v1 first, and falls back only on UNIMPLEMENTED. A later gRPC may serve v1 itself.
  // There is no body, because curl drops an answer that comes before it has sent one.
  EXPECT_THAT(run({"curl", "--silent", "--include", "--noproxy", "*", "--http2-prior-knowledge", "-H", header,
                   "-H", "content-type: application/grpc", "-H", "te: trailers", "--request", "POST",
                   "http://" + daemon.address + "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"})
                  .output,
              testing::ContainsRegex("grpc-status: (12|0)"));
  EXPECT_THAT(run(buf_curl(daemon, "GetSettings",
                           {"-H", header, "--reflect-header", "*", "--reflect-protocol", "grpc-v1alpha"}))
                  .output,
              HasSubstr("\"revision\""));
}

TEST(Access, TlsServesBothPorts) {
  const Folder keys;
  for (const std::string name : {"own", "other"}) {
    ASSERT_EQ(run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                   "-nodes", "-subj", "/CN=sectord", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout",
                   keys.path(name + ".key"), "-out", keys.path(name + ".crt")})
                  .exit_code,
              0);
  }
  const Command certificate{"--set", "tls.certificate_file=" + keys.path("own.crt")};
  Daemon daemon(
      joined(certificate, {"--http", "127.0.0.1:0", "--set", "tls.key_file=" + keys.path("own.key")}));
  EXPECT_EQ(sectorctl(daemon, {"--ca-file", keys.path("own.crt"), "status"}).exit_code, 0);
  EXPECT_EQ(sectorctl(daemon, {"--ca-file", keys.path("other.crt"), "status"}).exit_code, 3);
  EXPECT_EQ(sectorctl(daemon, {"status"}).exit_code, 3);
  ASSERT_THAT(page_url(daemon), testing::StartsWith("https://"));
  EXPECT_THAT(fetch(daemon, "metrics", {"--cacert", keys.path("own.crt")}),
              HasSubstr("sectord_uptime_seconds"));
  EXPECT_THAT(run(joined({program("sectord"), "--check", "--set", "tls.key_file=" + keys.path("other.key")},
                         certificate))
                  .output,
              HasSubstr("not the certificate's key"));
}

TEST(Access, TheToolsCertificateSuitsTabletsAndIsRenewedWhileTheDaemonRuns) {
  const Folder keys;
  const auto make = [&](const std::string& days) {
    return run({program("sectortool"), "certificate", keys.path(""), "--host", "desk.example", "--days",
                days})
        .exit_code;
  };
  ASSERT_EQ(make("5"), 0);
  EXPECT_THAT(run({"openssl", "x509", "-in", keys.path("server.crt"), "-text"}).output,
              testing::AllOf(HasSubstr("CA:FALSE"), HasSubstr("TLS Web Server Authentication")));
  EXPECT_EQ(run({"openssl", "verify", "-x509_strict", "-purpose", "sslserver", "-verify_hostname",
                 "desk.example", "-CAfile", keys.path("ca.crt"), keys.path("server.crt")})
                .exit_code,
            0);
  EXPECT_EQ(static_cast<int>(std::filesystem::status(keys.path("ca.key")).permissions()), 0600);
  std::filesystem::copy(keys.path("ca.crt"), keys.path("trusted.crt"));

  Daemon daemon({"--http", "127.0.0.1:0", "--set", "tls.certificate_file=" + keys.path("server.crt"), "--set",
                 "tls.key_file=" + keys.path("server.key")});
  const auto status = [&] {
    return sectorctl(daemon, {"--ca-file", keys.path("trusted.crt"), "status"}).output;
  };
  EXPECT_THAT(status(), HasSubstr("expires within 5 days"));
  ASSERT_EQ(make("800"), 0);
  daemon.process.signal(SIGHUP);
  daemon.process.wait_for_line("Reloaded");
  EXPECT_THAT(status(), testing::AllOf(HasSubstr("JACK"), Not(HasSubstr("expires"))));
  for (const std::string& address :
       {daemon.address, page_url(daemon).substr(8, page_url(daemon).size() - 9)}) {
    EXPECT_EQ(run({"bash", "-c",
                   R"(openssl s_client -connect "$0" </dev/null | openssl x509 -checkend 8640000)", address})
                  .exit_code,
              0);
  }
  std::ignore = keys.write("server.key", "");
  daemon.process.signal(SIGHUP);
  EXPECT_TRUE(
      eventually([&] { return status().find("the last good TLS certificate") != std::string::npos; }));
}

TEST(Access, AReloadOrARevocationEndsThatTokensStreamsAlone) {
  Daemon daemon(kLocked);
  const std::string shared = daemon.state_folder.path("state/token");
  const auto as = [&](const std::string& token, const Command& words) {
    return joined({"env", "SECTORD_TOKEN=" + token, program("sectorctl"), "--server", daemon.address}, words);
  };
  const auto token_for = [&](const std::string& name) {
    const std::string link = run(as(token_of(daemon), {"pair", "--name", name})).output;
    return link.substr(link.find("#token=") + 7, 32);
  };
  const std::string desk = token_for("Front of \"house\"");
  const std::string stage = token_for("Stage");
  EXPECT_EQ(token_for("Stage"), stage);
  Process at_desk(as(desk, {"get", "--follow"}));
  Process on_stage(as(stage, {"get", "--follow"}));
  Process anyone(as(token_of(daemon), {"get", "--follow"}));
  for (Process* follower : {&at_desk, &on_stage, &anyone}) follower->wait_for_line("mute: false");

  EXPECT_EQ(run(as(desk, {"token", "revoke", "Stage"})).exit_code, 0);
  EXPECT_NE(on_stage.wait(), 0);
  EXPECT_THAT(on_stage.output(), HasSubstr("revoked"));
  EXPECT_EQ(grpc_web_status(daemon, "GetStatus", stage), "16");

  const std::string old = token_of(daemon);
  std::filesystem::remove(shared);
  daemon.process.signal(SIGHUP);
  EXPECT_NE(anyone.wait(), 0);
  EXPECT_EQ(grpc_web_status(daemon, "GetStatus", old), "16");
  EXPECT_EQ(grpc_web_status(daemon, "GetStatus", token_of(daemon)), "0");

  EXPECT_EQ(run(as(desk, {"set", "gain_db=-4"})).exit_code, 0);
  at_desk.wait_for_line("gain_db: -4");
  EXPECT_THAT(daemon.process.wait_for_line("Revision 2 by "),
              testing::StartsWith(R"("Front of \"house\"" at ipv4:)"));
  EXPECT_THAT(daemon.process.output(), Not(HasSubstr(desk)));
}

TEST(Access, NamedTokensOfFormatOneStillAdmit) {
  const Folder state;
  std::filesystem::copy(SECTORD_SOURCE_DIR "/tests/fixtures/named_tokens_v1.json",
                        state.path("named_tokens.json"));
  Daemon daemon(joined(kLocked, {"--state-dir", state.path("")}));
  EXPECT_EQ(grpc_web_status(daemon, "UpdateSettings", std::string(32, '1')), "0");
  EXPECT_EQ(grpc_web_status(daemon, "UpdateSettings", std::string(32, '2')), "7");
  EXPECT_EQ(sectorctl(daemon, {"--token-file", state.path("token"), "token", "list"}).output,
            "\"Desk\"\n\"Foyer\"  read-only\n");
}

TEST(Limits, RefuseTooMuchAndLetAMuteThrough) {
  const Daemon daemon({"--set", "max_rebuilds_per_s=0.1"});
  std::vector<Subscription<v1::WatchSettingsResponse>> streams;
  for (int i = 0; i < 128; ++i) (void)streams.emplace_back(daemon.client.watch_settings()).next();
  EXPECT_THAT(daemon.client.watch_meters().finish().message, HasSubstr("128 streams are open"));
  streams.pop_back();
  EXPECT_TRUE(eventually([&] { return daemon.client.watch_settings().read().has_value(); }));

  v1::UpdateSettingsRequest huge;
  huge.mutable_settings()->set_layout(std::string(3 << 20, 'x'));
  EXPECT_EQ(daemon.client.try_update(huge).code, "RESOURCE_EXHAUSTED");

  int boost_db = 0;
  const auto rebuild = [&] {
    return daemon.client.try_update(R"({"settings": {"noise_boost_db": )" + std::to_string(++boost_db % 2) +
                                    "}}");
  };
  EXPECT_EQ(rebuild().code, "OK");
  EXPECT_TRUE(eventually([&] { return rebuild().message.find("max_rebuilds_per_s") != std::string::npos; }));
  EXPECT_TRUE(daemon.client.set(R"({"mute": true})").settings().mute());
}

TEST(Log, NamesWhoChangedWhatAndCannotBeForged) {
  Daemon daemon({"--http", "127.0.0.1:0"});
  const std::string forged = R"(x\n2026-01-01 00:00:00.000 info    Forged)";
  (void)daemon.client.try_update(R"({"settings": {"layout": ")" + forged + R"("}})");
  (void)daemon.client.try_update(R"({"reset": [")" + forged + R"("]})");
  ASSERT_EQ(run({kBuf, "curl", "--protocol", "grpcweb", "--schema", kProtoFolder, "-d",
                 R"({"settings": {"gain_db": -7}})", page_url(daemon) + "sectord.v1.Renderer/UpdateSettings"})
                .exit_code,
            0);
  EXPECT_THAT(daemon.process.wait_for_line("Revision 2 by "),
              testing::MatchesRegex(R"(web:127\.0\.0\.1:[0-9]+; gain_db: 0 -> -7)"));
  EXPECT_THAT(daemon.process.output(), HasSubstr("Refused a change by ipv4:127.0.0.1:"));
  EXPECT_THAT(daemon.process.output(), Not(HasSubstr("\n2026-01-01")));
}

TEST(Metrics, FollowTheDaemonAndNeedATokenWhenLocked) {
  Rig rig({}, {"--http", "127.0.0.1:0"});
  rig.daemon.client.set(R"({"noise_boost_db": 9})");
  rig.probe.play(em32_tones(0, 0, {100}, 1.5));
  for (const std::string line :
       {"jack_running 1", "swaps_total 1", "limited_seconds_total (0\\.0*)?[1-9]", "input_clips_total [1-9]",
        "output_clips_total 0", R"(capsule_clipping\{capsule="32"\} 1)", "dsp_load_ratio (0\\.0*)?[1-9]",
        "xruns_total [0-9]"}) {
    EXPECT_TRUE(eventually([&] {
      return testing::Value(fetch(rig.daemon, "metrics"), testing::ContainsRegex("\nsectord_" + line));
    })) << line;
  }
  Daemon locked(kLocked);
  EXPECT_THAT(fetch(locked, "metrics"), testing::StartsWith("HTTP/1.1 401"));
  EXPECT_THAT(
      fetch(locked, "metrics", {"-H", "Authorization: Bearer " + token_of(locked, "read_only_token")}),
      HasSubstr("sectord_muted 0"));
}

}  // namespace
}  // namespace sectord::harness
