#include <fmt/format.h>

#include "clients/ctl/commands.hpp"
#include "clients/ctl/terminal.hpp"

namespace sectord::ctl {
namespace {

/// Other programs choose these names, so any that could upset a terminal is escaped.
std::string shown(const std::string& name) {
  const std::string quoted = config::escaped(name);
  return quoted.size() == name.size() + 2 ? name : quoted;
}

void print_others(const char* heading, const google::protobuf::RepeatedPtrField<std::string>& names) {
  print(fmt::format("\n{}{}\n", heading, names.empty() ? " none" : ""));
  for (const std::string& name : names) print("  " + shown(name) + '\n');
}

}  // namespace

void ports(const Options& options) {
  const auto response = connect(options).call<v1::ListPortsResponse>(v1::ListPortsRequest());
  if (options.json) return print_json(response);
  if (response.own().empty()) return note("JACK is not running, so there are no ports.");
  print(fmt::format("{:<12}{:<32}{}\n", "Port", "Key", "Connected to"));
  for (const v1::OwnPort& port : response.own()) {
    std::vector<std::string> others;
    for (const std::string& name : port.connected()) others.push_back(shown(name));
    for (const std::string& name : port.missing()) others.push_back(shown(name) + " (missing)");
    if (others.empty()) others.emplace_back("-");
    print(fmt::format("{:<12}{:<32}{}\n", port.name(),
                      fmt::format("patch.{}.{}.ports", port.list(), port.channel()),
                      fmt::join(others, ", ")));
  }
  print_others("Can feed an input:", response.sources());
  print_others("Can take an output:", response.destinations());
}

}  // namespace sectord::ctl
