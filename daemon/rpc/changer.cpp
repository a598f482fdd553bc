#include "daemon/rpc/changer.hpp"

#include <fmt/core.h>

#include "daemon/control/log.hpp"

namespace sectord::rpc {

control::ChangeResult Changer::make(control::Change change, const Caller& caller) {
  change.author = caller.name + (change.title.empty() ? "" : " with " + change.title);
  if (change.fade_s > 0) change.author += fmt::format(" over {} s", change.fade_s);
  change.abandoned = caller.abandoned;
  change.on_commit = caller.committed;
  change.before_rebuild = [this] {
    if (!rebuilds_.allow())
      throw control::TooMany(fmt::format(
          "over {} rebuilds a second (max_rebuilds_per_s); try again in a moment", rebuilds_.per_second()));
  };
  control::ChangeResult result = controller_.apply(change);
  if (change.dry_run || change.step != control::Step::kNew) return result;
  try {
    const bool replaced = change.replacement != nullptr;
    if (const auto name = rooms_.keep_if_lost(result.before, result.snapshot.settings, replaced)) {
      result.warnings.push_back("the previous room was not saved, and is kept as " + config::escaped(*name));
      log::info("Kept the previous room as " + config::escaped(*name));
    }
  } catch (const std::runtime_error& failure) {
    result.warnings.push_back(std::string("only an undo brings the previous room back: ") + failure.what());
  }
  return result;
}

}  // namespace sectord::rpc
