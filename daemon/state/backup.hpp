#pragma once

#include "config/schema/data_dirs.hpp"
#include "daemon/state/show.hpp"

/// A whole show in one file.
namespace sectord::state {

[[nodiscard]] v1::BackUpShowResponse back_up(Show& show, const v1::Settings& present);

/// A show's file, checked and fitted to this server.
class Backup {
 public:
  /// The SOFA files that it names are looked for in `dirs`, and left out with a warning if they are not
  /// there. Throws config::Error.
  Backup(std::string content, const v1::Settings& present, const config::DataDirs& dirs);

  [[nodiscard]] const v1::StoredShow& content() const { return show_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Adds its scenes, rooms and presets. One that differs from a namesake has that renamed first, which the
  /// returned warnings tell. A dry run only warns.
  [[nodiscard]] std::vector<std::string> add_to(Show& show, bool dry_run) const;

 private:
  v1::StoredShow show_;
  std::vector<std::string> warnings_;
};

}  // namespace sectord::state
