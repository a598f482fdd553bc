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

void add_measure_options(CLI::App& command, MeasureOptions& measure) {
  command
      .add_option("--channels", measure.channels,
                  "As in 1-8 or 1,2,5-8 (the layout's, and all that are connected)")
      ->type_name("LIST");
  CLI::Option* apply =
      command.add_flag("--apply", measure.apply, "Play the proposed room; undo takes it back");
  CLI::Option* last =
      command.add_flag("--last", measure.last, "Use the last measurement, and play no sweeps")
          ->excludes("--channels");
  CLI::Option* position =
      command.add_flag("--position", measure.position, "Add another place of the microphone, for the EQ")
          ->excludes(last);
  command.add_flag("--verify", measure.verify, "Measure through the room's tuning, and judge it")
      ->excludes(apply)
      ->excludes(last)
      ->excludes(position);
  command.add_option("--front", measure.front, "The loudspeaker that is at azimuth 0")
      ->type_name("CHANNEL")
      ->check(between("1", "256"));
  command.add_option("--distance", measure.distance, "One distance from the microphone gives all")
      ->type_name("CHANNEL=METRES");
  command.add_option("--room", measure.room, "Make a new layout, or correct the present one (auto)")
      ->check(CLI::IsMember({"auto", "new", "present"}));
  command.add_option("--tilt", measure.tilt, "The target's slope in dB an octave, -3 to 1 (0)")
      ->type_name("DB")
      ->check(between("-3", "1"));
  command.add_flag("--no-eq", measure.no_eq, "Set no equalisers");
  command.add_flag("--no-repatch", measure.no_repatch, "Leave swapped cables as they are");
  command.add_option("--report", measure.report, "Write an HTML report")->type_name("FILE");
}

using Action = void (*)(const Options&);

CLI::App* add_command(CLI::App& parent, Options& options, const std::string& name, Action action,
                      const std::string& help) {
  CLI::App* command = parent.add_subcommand(name, help);
  command->add_flag("--json", options.json, "Print JSON, one object a line");
  command->callback([action, &options] { action(options); });
  return command;
}

CLI::App* add_named(CLI::App& parent, Options& options, const std::string& name, Action action,
                    const std::string& help, const std::string& argument = "NAME") {
  CLI::App* command = add_command(parent, options, name, action, help);
  command->add_option(argument, options.name)->required();
  return command;
}

CLI::App* add_conditions(CLI::App* command, Options& options) {
  command->add_flag("--dry-run", options.dry_run,
                    "Show the change and how much louder it gets, but do not make it");
  command->add_option("--if-revision", options.if_revision, "Only if the settings are still at revision N")
      ->type_name("N")
      ->check(between("0", "1e18"));
  return command;
}

CLI::App* add_fade(CLI::App* command, Options& options,
                   const std::string& help = "Take this long, up to 600, and return when it has begun") {
  command->add_option("--fade", options.fade_s, help)->type_name("SECONDS")->check(between("0", "600"));
  return command;
}

CLI::App* add_overwrite(CLI::App* command, Options& options) {
  command->add_flag("--overwrite", options.overwrite, "Replace one of that name");
  return command;
}

CLI::App& add_group(CLI::App& app, const std::string& name, const std::string& help) {
  return *app.add_subcommand(name, help)->require_subcommand(1);
}

CLI::App* add_loop(CLI::App* command, Options& options) {
  command->add_flag_function(
      "--loop,!--no-loop", [&options](std::int64_t count) { options.takes.loop = count > 0; },
      "Whether it repeats");
  return command;
}

void add_source_commands(CLI::App& app, Options& options) {
  CLI::App* align = add_command(add_group(app, "spot", "Work with spot microphones"), options, "align",
                                align_spot, "Listen, and set its direction and delay");
  add_conditions(align, options)->add_option("N", options.spot, "Its number")->required();
  align->add_option("--seconds", options.listening_s, "How long to listen, 1 to 15 (5)")->type_name("N");
  add_command(add_group(app, "head", "Work with a head tracker"), options, "front", set_head_front,
              "Take the way that the head faces now as the front");
}

void add_take_commands(CLI::App& app, Options& options) {
  TakeOptions& takes = options.takes;
  CLI::App& record = add_group(app, "record", "Record the inputs as they are");
  CLI::App* command = add_command(record, options, "start", start_recording, "Start a take");
  command->add_option("NAME", options.name, "The date and time, unless given");
  command->add_flag("--with-ambix", takes.with_ambix, "Also the AmbiX ports, in a file of their own");
  command->add_flag("--with-loudspeakers", takes.with_loudspeakers,
                    "Also the loudspeakers' signals, likewise");
  add_command(record, options, "stop", stop_recording, "End it");
  add_command(record, options, "mark", mark_recording, "Put a marker in it")
      ->add_option("TEXT", options.name);

  command = add_loop(
      add_command(app, options, "play", play, "Play takes, one after another, in place of the microphone"),
      options);
  command->add_option("NAME", takes.names)->required();
  command->add_flag("--present-microphone", takes.present_microphone,
                    "With the present microphone's settings, and not the take's");
  add_command(app, options, "pause", pause, "Pause the take");
  add_loop(add_command(app, options, "resume", resume, "Go on with it, or start it afresh after its end"),
           options);
  command = add_command(app, options, "seek", seek, "Go to a time in the take");
  command->add_option("SECONDS", takes.position_s)->required();
  command->add_option("--item", takes.item, "In this take of the playlist, from 1")->type_name("N");
  add_command(app, options, "live", go_live, "Return to the microphone");

  CLI::App& take = add_group(app, "take", "List, rename and delete takes");
  add_command(take, options, "list", list_takes, "List them, and the sound files in data_dirs");
  add_named(take, options, "rename", rename_take, "Rename it")
      ->add_option("NEW_NAME", options.new_name)
      ->required();
  add_named(take, options, "delete", delete_take, "Delete it for good");
}

void add_scene_commands(CLI::App& app, Options& options) {
  CLI::App& scene = add_group(app, "scene", "Save and recall what changes during a show");
  add_command(scene, options, "list", list_scenes,
              "List them in order; * marks the present one, and > the next");
  CLI::App* save =
      add_named(scene, options, "save", save_scene, "Store the rendering, rotation and gains by direction");
  add_fade(add_overwrite(save, options), options, "Its fade time, up to 600 (0)");
  save->add_flag_function(
      "--with-master,!--without-master", [&options](std::int64_t count) { options.with_master = count > 0; },
      "Whether it holds gain_db too");
  for (CLI::App* recall : {add_named(scene, options, "recall", recall_scene, "Fade to it"),
                           add_command(scene, options, "next", next_scene, "Go: fade to the next one")})
    add_fade(add_conditions(recall, options), options, "In place of the scene's own fade time");
  CLI::App* edit = add_named(scene, options, "edit", edit_scene, "Rename or move it, or set its fade time");
  add_fade(edit, options, "Its fade time, up to 600");
  edit->add_option("--name", options.new_name, "Its new name")->type_name("NAME");
  edit->add_option("--position", options.position, "Its place in the order, from 1")->type_name("N");
  for (CLI::App* command : {save, edit})
    add_loop(command, options)
        ->add_option("--take", options.takes.of_scene, "A take that it starts; \"\" for none")
        ->type_name("NAME");
  add_named(scene, options, "delete", delete_scene, "Delete it");
}

void add_keeping_commands(CLI::App& app, Options& options) {
  CLI::App& room = add_group(app, "room", "Keep layouts with their tuning and patch");
  add_command(room, options, "list", list_rooms, "List them; * marks those that match the settings");
  add_overwrite(add_named(room, options, "save", save_room, "Store the present one"), options);
  add_conditions(add_named(room, options, "use", use_room, "Change to it; mutes stay"), options);
  add_named(room, options, "delete", delete_room, "Delete it");

  CLI::App& preset = add_group(app, "preset", "Save, list, recall and delete named settings");
  add_command(preset, options, "list", list_presets, "List them; * marks those that match the settings");
  add_overwrite(add_named(preset, options, "save", save_preset, "Store the present settings"), options);
  add_conditions(add_named(preset, options, "recall", recall_preset,
                           "Change to its settings, but for mute, the patch and excluded capsules"),
                 options);
  add_named(preset, options, "delete", delete_preset, "Delete it");

  CLI::App& show = add_group(app, "show", "Back up and restore the settings, scenes, rooms and presets");
  add_overwrite(
      add_named(show, options, "backup", back_up_show, "Write them to one file; - prints it", "FILE"),
      options);
  add_conditions(add_named(show, options, "restore", restore_show,
                           "Take the file's settings, and add its scenes, rooms and presets", "FILE"),
                 options);
}

void add_commands(CLI::App& app, Options& options) {
  const auto add = std::bind_front(add_command, std::ref(app), std::ref(options));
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
  add_fade(add_conditions(command, options), options);
  command->footer(settings_help);
  add_conditions(add("reset", reset, "Return to the config's settings, but for mute"), options);

  add_fade(add_conditions(add("undo", undo, "Take back the last change; mutes stay"), options), options);
  add_fade(add_conditions(add("redo", redo, "Make the last undone change again"), options), options);
  add_scene_commands(app, options);
  add_keeping_commands(app, options);
  add_take_commands(app, options);
  add_source_commands(app, options);

  command = add("pair", pair, "Print the tablet page's address and a QR code, with the token");
  command->add_flag("--read-only", options.read_only, "For a display, which can change nothing");
  command->add_option("--name", options.name, "With a token of that person's own, whom the log then names")
      ->type_name("NAME");
  CLI::App& token = add_group(app, "token", "List and revoke named tokens");
  add_command(token, options, "list", list_tokens, "List their names");
  add_named(token, options, "revoke", revoke_token, "Withdraw it, and end its streams");

  add_stream(add("watch", watch, "Show where the sound comes from"))
      ->add_option("--detail", options.detail, "How much JSON holds (sectors)")
      ->check(CLI::IsMember({"summary", "bands", "sectors"}));
  add_noise_options(*add("noise", noise, "Play pink noise on one loudspeaker after another"), options.noise);
  add_measure_options(
      *add("measure", measure, "Find, align and equalise the loudspeakers with the microphone"),
      options.measure);
  add_stream(add("meters", meters, "Show the levels of the inputs and outputs"));
  add("ports", ports, "List JACK's ports and the daemon's connections, which the key patch changes");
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
