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

struct Options {
  Endpoint endpoint;
  bool json = false;
  std::string name;  ///< Of a key, a layout, a preset or a token.
  std::vector<std::string> assignments;
  bool dry_run = false;
  std::optional<std::uint64_t> if_revision;
  std::string format = "yaml";
  bool with_tuning = false;
  bool follow = false;
  bool whole = false;
  bool overwrite = false;
  bool read_only = false;
  std::int64_t count = 0;  ///< 0 is endless.
  NoiseOptions noise;
  double rate_hz = 10;
  std::string detail = "sectors";
};

[[nodiscard]] Connection connect(const Options& options);
void print_json(const google::protobuf::Message& message);
void print_change(const v1::Settings& before, const v1::UpdateSettingsResponse& after,
                  const Options& options);

/// A request with the name from the command line.
template <typename Request>
[[nodiscard]] Request named(const Options& options) {
  if (!config::is_utf8(options.name)) throw config::Error("a name must be UTF-8");
  Request request;
  request.set_name(options.name);
  return request;
}

// Each prints its result, or throws Failure or config::Error.
void status(const Options& options);
void get(const Options& options);
void set(const Options& options);
void reset(const Options& options);
void watch(const Options& options);
void noise(const Options& options);
void meters(const Options& options);
void layout(const Options& options);
void layouts(const Options& options);
void pair(const Options& options);
void list_tokens(const Options& options);
void revoke_token(const Options& options);
void list_presets(const Options& options);
void save_preset(const Options& options);
void recall_preset(const Options& options);
void delete_preset(const Options& options);

/// Every setting with what it may hold, for --help.
[[nodiscard]] std::string settings_help();

}  // namespace sectord::ctl
