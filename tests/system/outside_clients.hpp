#pragma once

#include <regex>

#include "tests/harness/daemon.hpp"

/// Other people's clients, for the daemon's two ports.
namespace sectord::harness {

inline constexpr const char* kBuf = SECTORD_SOURCE_DIR "/node_modules/.bin/buf";
inline constexpr const char* kProtoFolder = SECTORD_SOURCE_DIR "/proto";

inline std::string page_url(Daemon& daemon) { return daemon.process.wait_for_line("The tablet page is at "); }

inline std::string token_of(const Daemon& daemon, const std::string& file = "token") {
  std::string token;
  std::ifstream(daemon.state_folder.path("state/" + file)) >> token;
  return token;
}

/// The response with its header.
inline std::string fetch(Daemon& daemon, const std::string& path, const Command& options = {}) {
  return run(joined(
                 {"curl", "--silent", "--include", "--noproxy", "*", "--path-as-is", page_url(daemon) + path},
                 options))
      .output;
}

inline Command buf_curl(const Daemon& daemon, const std::string& method, const Command& options) {
  return joined({kBuf, "curl", "--protocol", "grpc", "--http2-prior-knowledge",
                 "http://" + daemon.address + "/sectord.v1.Renderer/" + method},
                options);
}

/// The status code of an empty gRPC-Web request, or else the whole response.
inline std::string grpc_web_status(Daemon& daemon, const std::string& method, const std::string& token,
                                   const Command& options = {}) {
  const std::string body = daemon.state_folder.write("empty", std::string(5, '\0'));
  const std::string response =
      fetch(daemon, "sectord.v1.Renderer/" + method,
            joined({"--data-binary", "@" + body, "-H", "Content-Type: application/grpc-web+proto", "-H",
                    token.empty() ? "Authorization:" : "Authorization: Bearer " + token},
                   options));
  std::smatch found;
  return std::regex_search(response, found, std::regex("grpc-status: ([0-9]+)")) ? found[1] : response;
}

}  // namespace sectord::harness
