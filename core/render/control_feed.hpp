#pragma once

#include "core/handover/mailbox.hpp"
#include "core/plan/control_tables.hpp"

namespace sectord {

/// Takes the controls to one renderer: designs their tables on a control thread, and hands the newest over.
class ControlFeed {
 public:
  ControlFeed(const Plan& plan, const Controls& controls);

  /// Control thread. Returns in how many hops, once it is fetched, the move has come out of the renderer; 0
  /// if nothing differs.
  int move(const Controls& controls);

  /// Audio thread, as Mailbox's. The first call gives the tables that it was built with.
  [[nodiscard]] const ControlTables* fetch() { return mailbox_.fetch(); }

 private:
  void post();

  const Plan& plan_;
  RenderSettings settings_;
  std::shared_ptr<const Steering> steering_;
  Mailbox<ControlTables> mailbox_;
};

}  // namespace sectord
