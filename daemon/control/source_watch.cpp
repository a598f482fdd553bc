#include "daemon/control/source_watch.hpp"

#include "daemon/control/controller.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {

SourceWatch::SourceWatch(Controller& controller) : controller_(controller) {
  controller_.telemetry().analysis().subscribe(*this);
  ticker_.emplace(std::chrono::milliseconds(100), [this] { tick(); });
}

SourceWatch::~SourceWatch() {
  ticker_.reset();
  controller_.telemetry().analysis().unsubscribe(*this);
}

void SourceWatch::on_event(const Timed<AnalysisFrame>& analysis) {
  constexpr double kFadingBackS = 2;
  const std::lock_guard lock(mutex_);
  const double now_s = static_cast<double>(analysis.frame.frame_time) / analysis.sample_rate;
  if (now_s < std::exchange(time_s_, now_s)) {
    has_begun_anew_ = true;
    seen_at_s_.clear();
  }
  for (int i = 0; i < analysis.frame.source_count; ++i)
    seen_at_s_[static_cast<int>(analysis.frame.sources[i].id)] = now_s;
  std::erase_if(seen_at_s_, [&](const auto& entry) { return now_s - entry.second > kFadingBackS; });
}

void SourceWatch::tick() {
  if (controller_.measurer().running()) return;  // Any change would end it.
  std::unique_lock lock(mutex_);
  const std::map<int, double> seen =
      std::exchange(has_begun_anew_, false) ? std::map<int, double>() : seen_at_s_;
  lock.unlock();
  Change change{.update = {.settings = {}, .reset = {"source_gains"}},
                .author = "a source's end",
                .can_be_undone = false};
  const v1::Settings& present = change.update.based_on.emplace(controller_.current().settings);
  for (const v1::SourceGain& source : present.source_gains()) {
    if (seen.contains(source.id())) *change.update.settings.add_source_gains() = source;
  }
  if (change.update.settings.source_gains_size() == present.source_gains_size()) return;
  try {
    controller_.apply(change);
  } catch (const std::exception& failure) {
    log::refusal(std::string("A lost source keeps its gain for now: ") + failure.what());
  }
}

}  // namespace sectord::control
