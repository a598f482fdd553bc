#include <CLI/CLI.hpp>
#include <csignal>

#include "clients/tool/cli/command.hpp"
#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/stop.hpp"
#include "io/jack/handle.hpp"

namespace sectord::tool {
namespace {

constexpr int kUsageError = 2;

void add_option(CLI::App& app, const Option& option) {
  if (option.kind == Option::Kind::kFlag) {
    app.add_flag_callback(
        option.name, [store = option.store] { store(""); }, option.help);
    return;
  }
  const auto store_all = [store = option.store](const CLI::results_t& values) {
    for (const std::string& value : values) store(value);
    return true;
  };
  CLI::Option* added = app.add_option(option.name, store_all, option.help)->type_name(option.value_name);
  added->required(option.kind == Option::Kind::kRequired);
  if (option.kind == Option::Kind::kRepeated) added->take_all();
  if (option.kind == Option::Kind::kSeveral) added->expected(0, -1)->allow_extra_args()->take_all();
}

int run(int argc, const char* const* argv) {
  CLI::App app("Renders, simulates and plays recordings of spherical microphone arrays.", "sectortool");
  app.set_version_flag("--version", "sectortool " SECTORD_VERSION);
  app.require_subcommand(0, 1);
  for (const auto& [name, entry] : commands()) {
    Options options;
    entry.command->declare(options);
    CLI::App* subcommand = app.add_subcommand(name, entry.summary);
    for (const Option& option : options.declared()) add_option(*subcommand, option);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& failure) {
    return app.exit(failure) == 0 ? 0 : kUsageError;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return kUsageError;
  }
  catch_stop_signals();
  commands().at(app.get_subcommands().front()->get_name()).command->run();
  return 0;
}

}  // namespace
}  // namespace sectord::tool

int main(int argc, char** argv) {
  sectord::prepare_for_pipewire();
  try {
    return sectord::tool::run(argc, argv);
  } catch (const sectord::tool::Stopped& stopped) {
    // Dying of the signal lets a shell's loop over many files stop too.
    std::ignore = std::raise(stopped.signal);
  } catch (const sectord::tool::UsageError& failure) {
    sectord::tool::report(failure.what());
    return sectord::tool::kUsageError;
  } catch (const std::exception& failure) {
    sectord::tool::report(failure.what());
  }
  return 1;
}
