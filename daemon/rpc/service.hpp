#pragma once

#include "daemon/rpc/method.hpp"
#include "daemon/rpc/status_board.hpp"
#include "daemon/state/show.hpp"
#include "sectord/v1/renderer.pb.h"

namespace sectord::rpc {

/// What the service stands on. It must all outlive it.
struct Backend {
  control::Controller& controller;
  const state::Keeper& keeper;
  state::Show& show;
  takes::Deck& deck;
  StatusBoard& board;
  access::Access& access;
  /// The tablet page's addresses, with that token.
  std::function<v1::GetPairingResponse(const std::string&)> pairing;
  std::function<void()> on_revoked;
  double max_rebuilds_per_s;
};

inline const std::string kRenderer = "sectord.v1.Renderer.";

template <typename Message>
Message to_message(const control::Snapshot& snapshot) {
  Message message;
  *message.mutable_settings() = snapshot.settings;
  message.set_revision(snapshot.revision);
  return message;
}

/// sectord.v1.Renderer, with reflection and the standard health service. Those two need no token: they tell
/// only what the published schema does, and whether JACK runs.
[[nodiscard]] Methods service_methods(const Backend& backend);

// Its parts.
void add_change_methods(Methods& methods, const Backend& backend);
void add_take_methods(Methods& methods, const Backend& backend);
void add_stream_methods(Methods& methods, const Backend& backend);
void add_standard_methods(Methods& methods, const Backend& backend);

}  // namespace sectord::rpc
