#pragma once

#include "daemon/control/history.hpp"
#include "daemon/state/shelf.hpp"

namespace sectord::state {

/// Those that recalling it sets.
[[nodiscard]] config::Keys keys_of(const v1::StoredScene& scene);

/// What recalling `scene` makes of the `present` settings, unchecked.
[[nodiscard]] v1::Settings with_scene(const v1::StoredScene& scene, const v1::Settings& present);

/// `with_scene`, for a Change. A spot that is muted while that waits stays muted.
[[nodiscard]] std::function<v1::Settings(const v1::Settings&)> recalling(const v1::StoredScene& scene);

/// The scenes and their order. A damaged scene keeps its place, so that Go never skips one without a word.
class Scenes : public Shelf<v1::StoredScene> {
 public:
  /// The present scene of `history` follows a renaming or a deletion.
  Scenes(const std::filesystem::path& state_dir, control::History& history);

  v1::Scene save(const v1::SaveSceneRequest& request, const v1::Settings& present);
  v1::Scene edit(const v1::EditSceneRequest& request, const v1::Settings& present);
  void remove(const std::string& name);
  /// These come first, and the others follow as they stand.
  void lead_with(std::vector<std::string> names);

  [[nodiscard]] v1::Scene describe(const std::string& name, const v1::Settings& present) const;
  /// It also takes note of files that others have added or removed.
  [[nodiscard]] std::vector<std::string> order();
  /// The one after `name`, or the first if there is no such scene. Empty after the last. It does not touch
  /// the disk, nor do the next two.
  [[nodiscard]] std::string after(const std::string& name) const;
  [[nodiscard]] std::uint64_t edits() const { return Shelf::edits() + reorderings_; }
  [[nodiscard]] std::string warning() const;

 private:
  [[nodiscard]] std::vector<std::string> completed(std::vector<std::string> order) const;
  [[nodiscard]] std::vector<std::string> known_order() const;
  void store_order(std::vector<std::string> order);

  const std::filesystem::path order_file_;
  control::History& history_;
  std::mutex editing_mutex_;  // Taken first.
  std::atomic<std::uint64_t> reorderings_ = 0;
  mutable std::mutex mutex_;
  std::vector<std::string> order_;
  std::string warning_;
};

}  // namespace sectord::state
