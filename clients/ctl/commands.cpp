#include "clients/ctl/commands.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "clients/ctl/connection.hpp"
#include "clients/ctl/failure.hpp"
#include "clients/ctl/terminal.hpp"
#include "clients/ctl/views.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/print.hpp"
#include "config/schema/text.hpp"
#include "config/schema/tuning.hpp"

namespace sectord::ctl {
namespace {

void print_settings(v1::Settings settings, std::uint64_t revision, const Options& options) {
  if (!options.name.empty()) {
    const config::Slot slot = config::find_slot({&settings}, options.name, "");
    config::complete_fields(settings, "");  // The key may have added an entry to outputs.
    if (slot.item != nullptr)
      return options.json ? print_json(*slot.item) : print(config::to_yaml(*slot.item));
    print((options.json ? config::value_json : config::value_text)(*slot.message, *slot.field) + '\n');
  } else if (options.json) {
    print_json(settings);
  } else {
    print(fmt::format("# revision {}\n{}", revision, config::to_yaml(settings)));
  }
}

void print_whole_config(const Options& options) {
  const auto whole = connect(options).call<v1::GetConfigResponse>(v1::GetConfigRequest());
  if (options.json) return print_json(whole);
  print(config::to_yaml(whole.settings()) + "\n# These are read once, at the start.\n" +
        config::to_yaml(whole.daemon()));
  for (const std::string& warning : whole.warnings()) note("warning: " + warning);
}

template <typename Request, typename Report>
void show_stream(Request request, const Options& options, std::string (*line)(const Report&),
                 std::string (*picture)(const Report&)) {
  const Connection daemon = connect(options);
  if (daemon.status().jack_state() != v1::JACK_STATE_RUNNING)
    note("JACK is not running; reports start when it does.");
  request.set_rate_hz(options.rate_hz);
  Screen screen;
  std::int64_t shown = 0;
  daemon.watch(request, [&](const Report& report) {
    if (options.json) {
      print_json(report);
    } else if (Screen::available()) {
      screen.draw(picture(report));
    } else {
      print(line(report));
    }
    return ++shown != options.count;
  });
}

std::string keys_help(const config::Descriptor& type, const std::string& prefix,
                      const config::Field* left_out = nullptr) {
  std::string text;
  for (const config::Field* field : config::fields_of(type)) {
    if (field == left_out) continue;
    const std::string key = config::child_key(prefix, field->name());
    if (config::is_group(*field)) {
      text += keys_help(*field->message_type(), key);
      continue;
    }
    if (const config::Field* item_key = config::key_field(*field)) {
      text += keys_help(*field->message_type(), key + ".N", item_key);
      continue;
    }
    const v1::Rule& rule = config::rule_of(*field);
    const std::string allowed =
        key == "layout" ? "a name from `sectorctl layouts`, or a file" : config::allowed_values(*field);
    const std::string& usual = rule.has_default_value() ? rule.default_value() : rule.when_unset();
    text += fmt::format("  {:<35}{}{}\n", key, field->is_repeated() ? "[" + allowed + ", ...]" : allowed,
                        usual.empty() ? "" : " (" + usual + ")");
  }
  return text;
}

}  // namespace

Connection connect(const Options& options) { return Connection(options.endpoint); }

void print_json(const config::Message& message) { print(config::to_json(message) + '\n'); }

void status(const Options& options) {
  const Connection daemon = connect(options);
  const v1::GetStatusResponse response = daemon.status();
  if (options.json) return print_json(response);
  print(status_text(response, daemon.settings().settings()));
}

void get(const Options& options) {
  if (options.whole) return print_whole_config(options);
  const Connection daemon = connect(options);
  const v1::GetSettingsResponse present = daemon.settings();  // Unlike a stream, it has a timeout.
  if (!options.follow) return print_settings(present.settings(), present.revision(), options);
  std::int64_t shown = 0;
  daemon.watch(v1::WatchSettingsRequest(), [&](const v1::WatchSettingsResponse& report) {
    print_settings(report.settings(), report.revision(), options);
    return ++shown != options.count;
  });
}

void watch(const Options& options) {
  v1::WatchAnalysisRequest request;
  if (options.detail == "summary") {
    request.set_detail(v1::ANALYSIS_DETAIL_SUMMARY);
  } else {
    request.set_detail(options.json && options.detail == "sectors" ? v1::ANALYSIS_DETAIL_SECTORS
                                                                   : v1::ANALYSIS_DETAIL_BANDS);
  }
  show_stream(request, options, analysis_line, analysis_picture);
}

void meters(const Options& options) {
  show_stream(v1::WatchMetersRequest(), options, meters_line, meters_picture);
}

void layout(const Options& options) {
  const Connection daemon = connect(options);
  v1::ExportLayoutRequest request;
  request.set_format(options.format);
  request.set_with_tuning(options.with_tuning);
  const auto response = daemon.call<v1::ExportLayoutResponse>(request);
  if (options.json) {
    const v1::Settings settings = daemon.settings().settings();
    v1::Layout playing = config::active_layout(settings);
    if (options.with_tuning) static_cast<void>(config::add_tuning(playing, settings));
    print_json(playing);
  } else {
    print(response.text());
  }
  for (const std::string& warning : response.warnings()) note("warning: " + warning);
}

void layouts(const Options& options) {
  const auto response = connect(options).call<v1::ListLayoutsResponse>(v1::ListLayoutsRequest());
  if (options.name.empty()) return options.json ? print_json(response) : print(layouts_table(response));
  const std::string name = config::lower_case(options.name);
  for (const v1::BuiltinLayout& builtin : response.layouts()) {
    if (builtin.layout().name() != name && std::ranges::count(builtin.aliases(), name) == 0) continue;
    return options.json ? print_json(builtin.layout()) : print(config::to_yaml(builtin.layout()));
  }
  throw Failure(Cause::kBadInput,
                "unknown layout " + config::excerpt(options.name) + "; `sectorctl layouts` lists them");
}

std::string settings_help() {
  return "Keys, with their defaults in brackets:\n" + keys_help(*v1::Settings::descriptor(), "");
}

}  // namespace sectord::ctl
