#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "clients/ctl/changes.hpp"
#include "clients/ctl/failure.hpp"

namespace sectord::ctl {
namespace {

namespace fs = std::filesystem;

/// As much as the daemon takes in one message.
constexpr std::size_t kMostBytes = 2 << 20;

std::string last_error() { return std::generic_category().message(errno); }

/// An earlier backup stays whole until the new one is.
void write_whole(const fs::path& file, const std::string& text) {
  const fs::path pending = fs::path(file) += ".new";
  std::ofstream output(pending, std::ios::binary);
  output << text;
  output.close();
  if (output && std::rename(pending.c_str(), file.c_str()) == 0) return;
  const std::string cause = last_error();
  std::error_code ignored;
  fs::remove(pending, ignored);
  throw Failure(Cause::kOther, fmt::format("cannot write {}: {}", config::escaped(file.string()), cause));
}

}  // namespace

void back_up_show(const Options& options) {
  const bool to_file = options.name != "-";
  if (std::error_code ignored; to_file && fs::exists(options.name, ignored)) {
    if (!fs::is_regular_file(options.name, ignored))
      throw config::Error(config::escaped(options.name) + " is not a file; give - to print the backup");
    if (!options.overwrite)
      throw config::Error(config::escaped(options.name) + " exists; give --overwrite, or another name");
  }
  const auto response = connect(options).call<v1::BackUpShowResponse>(v1::BackUpShowRequest());
  if (to_file) write_whole(options.name, response.text());
  if (options.json) return print_json(response);
  print(to_file ? "Wrote " + config::escaped(options.name) + ".\n" : response.text());
  for (const std::string& warning : response.warnings()) note("warning: " + warning);
}

void restore_show(const Options& options) {
  v1::RestoreShowRequest request;
  request.set_content(config::read_bytes(options.name == "-" ? "/dev/stdin" : options.name, kMostBytes));
  if (request.content().size() > kMostBytes)
    throw config::Error(config::escaped(options.name) + " is over 2 MiB, so it is no show's backup");
  make_change<v1::RestoreShowResponse>(
      request, options, [](const auto& response, const Options& /*options*/) {
        return fmt::format("Scenes: {}, rooms: {}, presets: {}", response.scenes(), response.rooms(),
                           response.presets());
      });
}

}  // namespace sectord::ctl
