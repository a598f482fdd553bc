#pragma once

#include "clients/ctl/commands.hpp"
#include "clients/ctl/terminal.hpp"

/// What the commands that change the settings, or keep them by name, have in common.
namespace sectord::ctl {

/// Takes any response that begins as UpdateSettingsResponse does.
void print_change(const v1::Settings& before, const google::protobuf::Message& response,
                  const Options& options);

/// Sends it with --dry-run and --if-revision, and prints what changes. `heading` gives a first line.
template <typename Response, typename Request>
void make_change(Request request, const Options& options,
                 std::string (*heading)(const Response&, const Options&) = nullptr) {
  request.set_dry_run(options.dry_run);
  if (options.if_revision) request.set_expected_revision(*options.if_revision);
  if constexpr (requires { request.set_fade_s(0); }) {
    if (options.fade_s) request.set_fade_s(*options.fade_s);
  }
  const Connection daemon = connect(options);
  const v1::Settings before = daemon.settings().settings();
  const auto response = daemon.call<Response>(request);
  if (heading != nullptr && !options.json) print(heading(response, options) + '\n');
  print_change(before, response, options);
}

/// Prints the deed, such as "Saved", with the name.
template <typename Response, typename Request>
void do_named(const std::string& deed, const Request& request, const Options& options) {
  const auto response = connect(options).call<Response>(request);
  options.json ? print_json(response) : print(deed + " " + config::escaped(options.name) + ".\n");
}

}  // namespace sectord::ctl
