#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "config/schema/keys.hpp"
#include "sectord/v1/effect.pb.h"

namespace sectord {
class Feed;
}

namespace sectord::control {

/// What the renderer hears. It is no setting, so that no undo, preset or reload can open the microphone.
struct Source {
  std::shared_ptr<Feed> feed{};  ///< Null for the input ports.
  v1::Settings microphone{};     ///< If it has an input, it takes the place of the settings' own.
};

struct Snapshot {
  v1::Settings settings;
  std::uint64_t revision = 1;
};

/// What a change is to the history.
enum class Step { kNew, kUndo, kRedo };

struct Change {
  config::Update update;
  bool dry_run = false;
  std::optional<std::uint64_t> expected_revision{};
  std::string author{};  ///< For the log.
  /// Whether its caller has gone. A change that is abandoned while it waits its turn is never made.
  std::function<bool()> abandoned = [] { return false; };
  /// Called once, if it needs a new renderer. It may refuse by throwing.
  std::function<void()> before_rebuild = [] {};
  /// If set, it makes whole settings from the present ones, and `update` applies to those. The daemon itself
  /// vouches for the files that they name.
  std::function<v1::Settings(const v1::Settings&)> replacement{};
  /// Called when it is made, even if nothing differs, and before any later change. It must not wait.
  std::function<void()> on_commit = [] {};

  double fade_s = 0;
  /// Besides those of `update`: keys whose fades it takes over, even if it leaves their ends as they are.
  config::Keys takes_over{};
  Step step = Step::kNew;
  std::string title{};                 ///< Such as "scene 'Act 2'". Without one, the history names its keys.
  std::string gesture{};               ///< As in UpdateSettingsRequest.
  std::optional<std::string> scene{};  ///< Becomes the present scene.
  std::optional<Source> source{};
  bool can_be_undone = true;
};

struct ChangeResult {
  Snapshot snapshot;
  v1::Settings before;
  v1::Effect effect{};
  std::string title{};  ///< Of the step that it undid or redid.
  std::vector<std::string> warnings{};
  bool audible = false;
};

/// The change was valid, but is out of date.
class Outdated : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request was valid, but something else is in the way.
class Busy : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// There is no step to undo or redo, no next scene, or no measurement.
class NothingLeft : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sectord::control
