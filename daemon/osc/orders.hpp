#pragma once

#include <optional>

#include "daemon/osc/edit.hpp"

namespace sectord::osc {

inline constexpr const char* kSceneAddress = "/sectord/scene";
inline constexpr const char* kUpcomingAddress = "/sectord/scene/upcoming";

/// What one call does: it makes edits, recalls a scene, or else is any other request.
struct Step {
  [[nodiscard]] bool is_edits() const { return !scene && !request; }

  std::vector<Edit> edits{};
  std::optional<std::string> scene{};  ///< Empty for the next one.
  std::optional<double> fade_s{};
  std::shared_ptr<const config::Message> request{};
};

/// What one packet asks for.
struct Orders {
  struct Subscription {
    bool begins;
    std::optional<int> port;  ///< In place of the one that the packet came from.
  };

  std::vector<Step> steps;
  std::vector<Key> queries;
  bool asks_for_scenes = false;
  std::vector<Subscription> subscriptions;
};

/// Throws std::invalid_argument, naming the address, if any of the messages is bad.
[[nodiscard]] Orders orders_of(const std::vector<Message>& messages, double max_gain_db);

}  // namespace sectord::osc
