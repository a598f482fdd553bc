// The HTTP port's other protocols: Connect, and gRPC-Web as text.

#include <gmock/gmock.h>

#include "outside_clients.hpp"

namespace sectord::harness {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

const Command kWithPage{"--http", "127.0.0.1:0", "--set", "layout=stereo"};

std::string post(Daemon& daemon, const std::string& method, const std::string& body,
                 const std::string& type = "application/json", const Command& options = {}) {
  return fetch(daemon, "sectord.v1.Renderer/" + method,
               joined({"--data-binary", "@" + daemon.state_folder.write("body", body), "-H", "Expect:", "-H",
                       "Content-Type: " + type},
                      options));
}

auto is_error(int status, const std::string& code, const std::string& text) {
  return AllOf(StartsWith("HTTP/1.1 " + std::to_string(status)), HasSubstr("Content-Type: application/json"),
               HasSubstr(R"({"code":")" + code + R"(","message":")"), HasSubstr(text));
}

std::string repeated(const std::string& text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(Json, ChangesAndReadsSettingsByEitherName) {
  Daemon daemon(kWithPage);
  EXPECT_THAT(
      post(daemon, "UpdateSettings", R"({"settings": {"mute": true, "gain_db": -3, "noiseBoostDb": 10}})"),
      AllOf(StartsWith("HTTP/1.1 200"), HasSubstr(R"("gainDb":-3,"mute":true)"),
            HasSubstr(R"("revision":"2","warnings":[)"), HasSubstr(R"(],"audible":false)")));
  EXPECT_EQ(daemon.client.settings().settings().noise_boost_db(), 10);
  // So large that another thread parses it.
  const std::string large = R"({"settings": {"mute": false})" + std::string(100'000, ' ') + "}";
  EXPECT_THAT(post(daemon, "UpdateSettings", large, "Application/JSON; charset=utf-8",
                   {"-H", "Connect-Timeout-Ms: 9999999999"}),
              HasSubstr(R"("gainDb":-3,"mute":false)"));
  EXPECT_THAT(post(daemon, "GetStatus", ""), HasSubstr(R"("jackState":"JACK_STATE_WAITING")"));

  // buf speaks Connect with binary messages.
  const Command buf{
      kBuf, "curl", "--schema", kProtoFolder, page_url(daemon) + "sectord.v1.Renderer/UpdateSettings", "-d"};
  EXPECT_THAT(run(joined(buf, {R"({"settings": {"gain_db": -9}})"})).output, HasSubstr(R"("gainDb": -9)"));
  EXPECT_THAT(run(joined(buf, {R"({"expected_revision": 1})"})).output, HasSubstr(R"("code": "aborted")"));
}

TEST(Json, BadInputNamesItsCauseAndChangesNothing) {
  Daemon daemon(kWithPage);
  const std::string list = "[" + repeated("{},", 1000) + "{}]";
  for (const auto& [settings, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"("gian_db": 1)", "gian_db"},
           {R"("gain_db": "NaN")", "gain_db"},
           {R"("gain_db": NaN)", "NaN"},
           {R"("gain_db": 1e999)", "range"},
           {R"("gain_db": 99)", "give a number from -120 to 40"},
           {R"("gain_db": "loud")", "gain_db"},
           {R"("gain_db": -1, "gainDb": -2)", "gainDb"},
           {R"("gain_db" -1)", "Expected :"},
           {"\"layout\": \"\xff\"", "not UTF-8"},
           {R"("outputs": )" + std::string(100'000, '['), "32 levels"},
           {R"("capsule_trims_db": [)" + repeated("0,", 900'000) + "0]", "more than 1024 items"},
           {R"("outputs": [)" + repeated(R"({"eq": )" + list + "},", 200) + "{}]",
            "more than 100000 values"}}) {
    EXPECT_THAT(post(daemon, "UpdateSettings", R"({"settings": {"mute": true, )" + settings + "}}"),
                is_error(400, "invalid_argument", cause))
        << settings.substr(0, 40);
  }
  const std::string mute = R"({"settings": {"mute": true}})";
  for (const std::string& body : {mute.substr(0, mute.size() - 1), mute + "x", "[" + mute + "]"})
    EXPECT_THAT(post(daemon, "UpdateSettings", body), is_error(400, "invalid_argument", "JSON")) << body;
  EXPECT_THAT(post(daemon, "RecallPreset", R"({"name": "Act 9"})"), is_error(404, "not_found", "Act 9"));
  EXPECT_THAT(post(daemon, "NoSuchMethod", "{}"), is_error(501, "unimplemented", "no such method"));
  EXPECT_THAT(post(daemon, "WatchSettings", "{}"), is_error(415, "unimplemented", "is a stream"));
  const auto with = [&](const std::string& header) {
    return post(daemon, "UpdateSettings", R"({"settings": {"gain_db": 3}})", "application/json",
                {"-H", header});
  };
  EXPECT_THAT(with("Connect-Timeout-Ms: soon"), is_error(400, "invalid_argument", "Connect-Timeout-Ms"));
  EXPECT_THAT(with("Content-Encoding: gzip"), is_error(501, "unimplemented", "identity"));
  EXPECT_THAT(with("Sectord-Valid-Until: 0"), is_error(504, "deadline_exceeded", "too late"));
  EXPECT_THAT(with("Origin: http://other.example"), StartsWith("HTTP/1.1 403"));
  // What a browser may send to another site without asking.
  for (const std::string type : {"", "text/plain", "text/plain; application/json",
                                 "application/x-www-form-urlencoded", "multipart/form-data"})
    EXPECT_THAT(post(daemon, "UpdateSettings", mute, type),
                is_error(415, "unimplemented", "application/json"))
        << type;
  EXPECT_EQ(daemon.client.settings().revision(), 1);
}

TEST(Json, TheTokenIsCheckedBeforeTheBody) {
  Daemon daemon(joined(kWithPage, {"--set", "require_token=true"}));
  const auto with = [&](const std::string& token, const std::string& method, const std::string& body) {
    return post(daemon, method, body, "application/json", {"-H", "Authorization: Bearer " + token});
  };
  const std::string display = token_of(daemon, "read_only_token");
  EXPECT_THAT(with("wrong", "GetStatus", "{bad"), is_error(401, "unauthenticated", "token"));
  EXPECT_THAT(with(display, "UpdateSettings", "{bad"), is_error(403, "permission_denied", "read-only"));
  EXPECT_THAT(with(display, "GetStatus", "{}"), HasSubstr(R"("readOnly":true)"));
  EXPECT_THAT(with(token_of(daemon), "UpdateSettings", "{}"), StartsWith("HTTP/1.1 200"));
}

TEST(GrpcWebText, TakesPaddedChunksAndPadsEachMessageOfAStream) {
  Daemon daemon(kWithPage);
  const std::string type = "application/grpc-web-text";
  const auto decoded = [&](const std::string& text) {
    return run({"base64", "--decode", daemon.state_folder.write("text", text)}).output;
  };
  // The frame's header, 00 00 00 00 04, and then {settings: {mute: true}}, 0a 02 60 01.
  const std::string response = post(daemon, "UpdateSettings", "AAAAAAQ=CgJgAQ==\n", type);
  EXPECT_THAT(response, HasSubstr("Content-Type: " + type));
  EXPECT_THAT(decoded(response.substr(response.find("\r\n\r\n") + 4)), HasSubstr("grpc-status: 0"));
  EXPECT_TRUE(daemon.client.settings().settings().mute());
  const std::string refusal = post(daemon, "UpdateSettings", "not base64!", type);
  EXPECT_THAT(decoded(refusal.substr(refusal.find("\r\n\r\n") + 4)), HasSubstr("the body is not base64"));

  const Process stream({"curl", "--silent", "--no-buffer", "--noproxy", "*", "-d", "AAAAAAA=", "-H",
                        "Content-Type: " + type, page_url(daemon) + "sectord.v1.Renderer/WatchSettings"});
  EXPECT_TRUE(eventually([&] { return decoded(stream.output()).find("stereo") != std::string::npos; }));
  daemon.client.set(R"({"layout": "7.1.4"})");
  EXPECT_TRUE(eventually([&] { return decoded(stream.output()).find("7.1.4") != std::string::npos; }));
}

}  // namespace
}  // namespace sectord::harness
