#include "daemon/control/change_log.hpp"

#include <utility>

#include "config/schema/changes.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

/// Without the port, which is new with each connection.
std::string_view machine_of(std::string_view author) { return author.substr(0, author.rfind(':')); }

void write_line(const std::string& author, std::uint64_t revision,
                const std::vector<std::string>& differences) {
  std::string line = "Revision " + std::to_string(revision) + " by " + author;
  for (const std::string& difference : differences) line.append("; ").append(difference);
  log::info(line);
}

}  // namespace

void ChangeLog::write(const std::string& author, std::uint64_t revision,
                      const std::vector<std::string>& differences) {
  flush();
  write_line(author, revision, differences);
}

void ChangeLog::add_to_stream(const std::string& author, const v1::Settings& before, const Snapshot& after) {
  if (held_ && machine_of(held_->author) != machine_of(author)) flush();
  if (!held_) held_ = {author, before, {}};
  held_->after = after;
}

void ChangeLog::flush() {
  if (const std::optional<Stretch> held = std::exchange(held_, std::nullopt))
    write_line(held->author, held->after.revision,
               config::describe_changes(held->before, held->after.settings));
}

}  // namespace sectord::control
