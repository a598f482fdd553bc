#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/signal/sound.hpp"
#include "clients/tool/tls/certificates.hpp"
#include "config/schema/text.hpp"
#include "io/network/own_addresses.hpp"

namespace sectord::tool {
namespace {

namespace fs = std::filesystem;

/// A file that it replaces keeps its owner, so that the daemon can still read a renewed key.
void write_file(const fs::path& file, const std::string& content, mode_t hidden_bits) {
  struct stat old {};
  const bool existed = stat(file.c_str(), &old) == 0;
  const mode_t usual = umask(hidden_bits);
  PendingFile pending(file, std::ssize(content));
  umask(usual);
  pending.write(content.data(), std::ssize(content));
  pending.commit();
  if (existed && chown(file.c_str(), old.st_uid, old.st_gid) != 0)
    warn(config::escaped(file.string()) + " has a new owner; check that the daemon can read it");
}

void write_credentials(const fs::path& stem, const Credentials& credentials) {
  write_file(stem.string() + ".key", credentials.key, S_IRWXG | S_IRWXO);
  write_file(stem.string() + ".crt", credentials.certificate, S_IWGRP | S_IWOTH);
}

class MakeCertificate final : public Command {
 public:
  void declare(Options& options) override {
    options.required("FOLDER", folder_,
                     "For ca.crt, ca.key, server.crt and server.key; an authority there is kept");
    options.list("--host", "NAME|IP", hosts_,
                 "One that clients use, besides this machine's own names and addresses");
    options.number("--days", "N", days_, {1, kLongestServerDays, true},
                   "How long the server's certificate lasts (800)");
  }

  void run() override {
    const fs::path folder = fs::absolute(folder_).lexically_normal();
    const std::vector<std::string> names = io::own_names();
    std::vector<std::string> hosts{"localhost", "127.0.0.1", "::1"};
    for (const std::vector<std::string>& more : {names, io::own_addresses(), hosts_}) {
      for (const std::string& host : more) {
        if (std::ranges::count(hosts, host) == 0) hosts.push_back(host);
      }
    }
    const bool renewal = fs::exists(folder / "ca.crt") || fs::exists(folder / "ca.key");
    const Credentials authority =
        renewal ? Credentials{config::read_text_file(folder / "ca.crt"),
                              config::read_text_file(folder / "ca.key")}
                : make_authority("sectord authority" + (names.empty() ? "" : " on " + names.front()));
    const Credentials server =
        make_server_credentials(authority, hosts, static_cast<int>(days_.value_or(800)));

    fs::create_directories(folder);
    if (!renewal) write_credentials(folder / "ca", authority);
    write_credentials(folder / "server", server);
    const auto quoted = [&](const char* name) { return config::escaped((folder / name).string()); };
    fmt::print("Made a certificate for {}.\n", config::alternatives(hosts));
    if (renewal)
      return fmt::print("The authority is the same, so tablets need nothing new. Reload the daemon.\n");
    fmt::print("Add this to the config, and let the daemon's user read server.key:\n\n");
    fmt::print("  tls: {{certificate_file: {}, key_file: {}}}\n\n", quoted("server.crt"),
               quoted("server.key"));
    fmt::print("Have each tablet trust {}. Keep ca.key secret.\n", quoted("ca.crt"));
  }

 private:
  std::string folder_;
  std::vector<std::string> hosts_;
  std::optional<double> days_;
};

const Registration<MakeCertificate> kCertificate(
    "certificate", "Make or renew the daemon's TLS certificate, with a small authority");

}  // namespace
}  // namespace sectord::tool
