#include "clients/ctl/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cmath>
#include <iostream>

#include "clients/ctl/commands.hpp"
#include "clients/ctl/failure.hpp"
#include "config/schema/error.hpp"

namespace sectord::ctl {
namespace {

/// CLI::Range lets NaN through, and prints its limits with six decimals.
CLI::Validator between(const std::string& least, const std::string& most) {
  return {
      [=](const std::string& text) -> std::string {
        double value = NAN;
        if (CLI::detail::lexical_cast(text, value) && value >= std::stod(least) && value <= std::stod(most))
          return "";
        return "give a number from " + least + " to " + most;
      },
      ""};
}

void add_noise_options(CLI::App& command, NoiseOptions& noise) {
  CLI::Option* stop = command.add_flag("--stop", noise.stop, "End the noise that is playing");
  for (CLI::Option* option :
       {command.add_option("CHANNEL", noise.channels, "One after another (all that are not muted)")
            ->check(between("1", "256")),
        command.add_option("--level", noise.level_db, "RMS re full scale, -80 to -20 (-30)")->type_name("DB"),
        command.add_option("--seconds", noise.seconds, "On each loudspeaker, 0.1 to 120 (2)")->type_name("N"),
        command.add_flag("--alone", noise.alone, "Fade the programme out meanwhile")})
    option->excludes(stop);
}

void add_commands(CLI::App& app, Options& options) {
  const auto add_to = [&](CLI::App& parent, const std::string& name, void (*action)(const Options&),
                          const std::string& help) {
    CLI::App* command = parent.add_subcommand(name, help);
    command->add_flag("--json", options.json, "Print JSON, one object a line");
    command->callback([action, &options] { action(options); });
    return command;
  };
  const auto add = std::bind_front(add_to, std::ref(app));
  const auto add_count = [&](CLI::App* command) {
    return command->add_option("--count", options.count, "Stop after N reports")
        ->type_name("N")
        ->check(between("1", "1e15"));
  };
  const auto add_stream = [&](CLI::App* command) {
    add_count(command);
    command->add_option("--rate", options.rate_hz, "Reports a second (10)")
        ->type_name("HZ")
        ->check(between("0.1", "100"));
    return command;
  };

  const auto add_conditions = [&](CLI::App* command) {
    command->add_flag("--dry-run", options.dry_run, "Check and show the change, but do not make it");
    command->add_option("--if-revision", options.if_revision, "Only if the settings are still at revision N")
        ->type_name("N")
        ->check(between("0", "1e18"));
  };

  add("status", status, "Show JACK's state, latency, load and warnings");

  CLI::App* command = add("get", get, "Print the settings, as a config file");
  command->add_option("KEY", options.name, "Print only this key's value");
  add_count(command)->needs(command->add_flag("--follow", options.follow, "Print again after each change"));
  command->add_flag("--whole", options.whole, "With the JACK connections and all else that a start needs")
      ->excludes("KEY")
      ->excludes("--follow");

  command = add("set", set, "Change settings, all or none, and return when that is audible");
  command->add_option("KEY=VALUE", options.assignments, "KEY=default returns a key to its default")
      ->required();
  add_conditions(command);
  command->footer(settings_help);
  add_conditions(add("reset", reset, "Return to the config's settings, but for mute"));

  CLI::App& preset =
      *app.add_subcommand("preset", "Save, list, recall and delete named settings")->require_subcommand(1);
  const auto add_named = [&](const std::string& name, void (*action)(const Options&),
                             const std::string& help) {
    CLI::App* named = add_to(preset, name, action, help);
    named->add_option("NAME", options.name)->required();
    return named;
  };
  add_to(preset, "list", list_presets, "List them; * marks those that match the settings");
  add_named("save", save_preset, "Store the present settings")
      ->add_flag("--overwrite", options.overwrite, "Replace one of that name");
  add_conditions(
      add_named("recall", recall_preset, "Change to its settings, but for mute and excluded capsules"));
  add_named("delete", delete_preset, "Delete it");

  command = add("pair", pair, "Print the tablet page's address and a QR code, with the token");
  command->add_flag("--read-only", options.read_only, "For a display, which can change nothing");
  command->add_option("--name", options.name, "With a token of that person's own, whom the log then names")
      ->type_name("NAME");
  CLI::App& token = *app.add_subcommand("token", "List and revoke named tokens")->require_subcommand(1);
  add_to(token, "list", list_tokens, "List their names");
  add_to(token, "revoke", revoke_token, "Withdraw it, and end its streams")
      ->add_option("NAME", options.name)
      ->required();

  add_stream(add("watch", watch, "Show where the sound comes from"))
      ->add_option("--detail", options.detail, "How much JSON holds (sectors)")
      ->check(CLI::IsMember({"summary", "bands", "sectors"}));
  add_noise_options(*add("noise", noise, "Play pink noise on one loudspeaker after another"), options.noise);
  add_stream(add("meters", meters, "Show the levels of the inputs and outputs"));
  command = add("layout", layout, "Print the layout that plays, as a file");
  command->add_option("--format", options.format, "iem is JSON for the IEM and SPARTA plug-ins (yaml)")
      ->check(CLI::IsMember({"yaml", "iem"}))
      ->excludes("--json");
  command->add_flag("--with-tuning", options.with_tuning,
                    "Include the trims, delays, polarity and eq of outputs");
  add("layouts", layouts, "List the built-in layouts")
      ->add_option("NAME", options.name, "Print this one, as a layout file");
}

int report(const std::exception& failure, Cause cause) {
  std::cerr << "sectorctl: " << failure.what() << '\n';
  return static_cast<int>(cause);
}

}  // namespace

int run(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Controls and watches a running sectord.", "sectorctl");
  app.set_version_flag("--version", "sectorctl " SECTORD_VERSION);
  app.add_option("--server", options.endpoint.server, "Where sectord listens")
      ->type_name("HOST:PORT")
      ->envname("SECTORD_SERVER")
      ->capture_default_str();
  app.add_option("--timeout", options.endpoint.timeout_s, "How long to wait for an answer")
      ->type_name("SECONDS")
      ->check(between("0.1", "3600"))
      ->capture_default_str();
  app.add_option("--token-file", options.endpoint.token_file,
                 "Holds the daemon's token; or set SECTORD_TOKEN")
      ->type_name("FILE");
  app.add_flag("--tls", options.endpoint.tls, "Use TLS, trusting the system's authorities");
  app.add_option("--ca-file", options.endpoint.ca_file, "Use TLS, trusting this certificate")
      ->type_name("FILE")
      ->envname("SECTORD_CA_FILE");
  app.fallthrough()->require_subcommand(0, 1);
  add_commands(app, options);
  try {
    app.parse(argc, argv);
    if (!app.get_subcommands().empty()) return 0;
    std::cerr << app.help();
    return static_cast<int>(Cause::kBadInput);
  } catch (const CLI::ParseError& failure) {
    return app.exit(failure) == 0 ? 0 : static_cast<int>(Cause::kBadInput);
  } catch (const config::Error& failure) {
    return report(failure, Cause::kBadInput);
  } catch (const Failure& failure) {
    return report(failure, failure.cause);
  } catch (const std::exception& failure) {
    return report(failure, Cause::kOther);
  }
}

}  // namespace sectord::ctl
