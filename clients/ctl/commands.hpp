#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "clients/ctl/connection.hpp"
#include "config/schema/error.hpp"
#include "config/schema/text.hpp"

namespace sectord::ctl {

struct NoiseOptions {
  std::vector<int> channels;
  std::optional<double> level_db, seconds;
  bool alone = false;
  bool stop = false;
};

struct MeasureOptions {
  std::string channels, distance, room, report;
  std::optional<int> front;
  std::optional<double> tilt;
  bool apply = false, last = false, position = false, verify = false, no_eq = false, no_repatch = false;
};

struct TakeOptions {
  std::vector<std::string> names;
  std::optional<std::string> of_scene;
  std::optional<bool> loop;
  std::optional<double> position_s;
  std::optional<int> item;
  bool with_ambix = false, with_loudspeakers = false, present_microphone = false;
};

struct Options {
  Endpoint endpoint;
  bool json = false;
  std::string name;  ///< Of a key, a layout, a preset, a scene, a room, a token or a file.
  std::vector<std::string> assignments;
  bool dry_run = false;
  std::optional<std::uint64_t> if_revision;
  std::optional<double> fade_s;
  std::optional<bool> with_master;
  std::optional<std::string> new_name;
  std::optional<int> position;
  std::string format = "yaml";
  bool with_tuning = false;
  bool follow = false;
  bool whole = false;
  bool overwrite = false;
  bool read_only = false;
  std::int64_t count = 0;  ///< 0 is endless.
  int spot = 0;
  double listening_s = 0;
  NoiseOptions noise;
  MeasureOptions measure;
  TakeOptions takes;
  double rate_hz = 10;
  std::string detail = "sectors";
};

[[nodiscard]] Connection connect(const Options& options);
void print_json(const google::protobuf::Message& message);

[[nodiscard]] inline const std::string& checked_name(const std::string& name) {
  if (!config::is_utf8(name)) throw config::Error("a name must be UTF-8");
  return name;
}

/// A request with the name from the command line.
template <typename Request>
[[nodiscard]] Request named(const Options& options) {
  Request request;
  request.set_name(checked_name(options.name));
  return request;
}

// Each prints its result, or throws Failure or config::Error.
void status(const Options& options);
void get(const Options& options);
void set(const Options& options);
void reset(const Options& options);
void watch(const Options& options);
void noise(const Options& options);
void measure(const Options& options);
void meters(const Options& options);
void layout(const Options& options);
void layouts(const Options& options);
void ports(const Options& options);
void pair(const Options& options);
void list_tokens(const Options& options);
void revoke_token(const Options& options);
void list_presets(const Options& options);
void save_preset(const Options& options);
void recall_preset(const Options& options);
void delete_preset(const Options& options);
void align_spot(const Options& options);
void set_head_front(const Options& options);
void undo(const Options& options);
void redo(const Options& options);
void list_scenes(const Options& options);
void save_scene(const Options& options);
void edit_scene(const Options& options);
void recall_scene(const Options& options);
void next_scene(const Options& options);
void delete_scene(const Options& options);
void list_rooms(const Options& options);
void save_room(const Options& options);
void use_room(const Options& options);
void delete_room(const Options& options);
void start_recording(const Options& options);
void stop_recording(const Options& options);
void mark_recording(const Options& options);
void play(const Options& options);
void pause(const Options& options);
void resume(const Options& options);
void seek(const Options& options);
void go_live(const Options& options);
void list_takes(const Options& options);
void rename_take(const Options& options);
void delete_take(const Options& options);
void back_up_show(const Options& options);
void restore_show(const Options& options);

/// Every setting with what it may hold, for --help.
[[nodiscard]] std::string settings_help();

}  // namespace sectord::ctl
