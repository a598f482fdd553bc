#include "daemon/control/capsule_watch.hpp"

#include <utility>

#include "config/mapping/core_array.hpp"
#include "config/mapping/core_settings.hpp"
#include "config/schema/arrays.hpp"
#include "core/plan/front_end.hpp"
#include "daemon/control/controller.hpp"
#include "daemon/control/log.hpp"

namespace sectord::control {
namespace {

constexpr std::chrono::milliseconds kPause{100};
/// Where more than one capsule in this many seem faulty, the cause is more likely elsewhere.
constexpr int kCapsulesPerExclusion = 8;

/// Throws std::invalid_argument if too few capsules would be left.
bool lowers_order(RenderSettings settings, const std::vector<int>& more_excluded) {
  const Framing framing = Framing::at_rate(kAssumedSampleRate);
  const int present_order = FrontEnd(settings, framing).order;
  std::ranges::copy(more_excluded, std::back_inserter(settings.microphone.excluded));
  return FrontEnd(settings, framing).order < present_order;
}

}  // namespace

CapsuleWatch::CapsuleWatch(Controller& controller) : controller_(controller) {
  follow_settings();
  controller_.telemetry().meters().subscribe(*this);
  ticker_.emplace(kPause, [this] { tick(); });
}

CapsuleWatch::~CapsuleWatch() {
  ticker_.reset();
  controller_.telemetry().meters().unsubscribe(*this);
}

void CapsuleWatch::on_event(const Timed<MeterFrame>& meters) {
  const std::lock_guard lock(mutex_);
  if (monitor_) monitor_->add(meters.frame);
}

CapsuleReport CapsuleWatch::report() {
  follow_settings();
  const std::lock_guard lock(mutex_);
  if (!monitor_) return {};
  return {monitor_->health(), excluded_, why_not_excluded_};
}

void CapsuleWatch::follow_settings() {
  const Snapshot now = controller_.current();
  const bool is_live = controller_.is_live();
  const std::lock_guard lock(mutex_);
  if (!is_live) {  // A take says nothing of the microphone that is there now.
    monitor_.reset();
    revision_ = 0;
    return;
  }
  if (now.revision <= revision_) return;
  revision_ = now.revision;
  const v1::MicrophoneArray* source = config::active_array(now.settings);
  if (source == nullptr) {
    monitor_.reset();
    return;
  }
  if (const Array array = config::core_array(*source); !monitor_ || monitor_->array() != array)
    monitor_.emplace(array);
  monitor_->set_trims({now.settings.capsule_trims_db().begin(), now.settings.capsule_trims_db().end()});
  excluded_.assign(now.settings.excluded_capsules().begin(), now.settings.excluded_capsules().end());
}

void CapsuleWatch::tick() {
  if (controller_.status().jack.state == audio::JackState::kWaiting) {
    const std::lock_guard lock(mutex_);
    if (monitor_) monitor_->forget();
  }
  // Read first, so that a change after it makes the exclusion outdated.
  const Snapshot settings = controller_.current();
  const CapsuleReport now = report();
  const CapsuleNews news = news_between(std::exchange(logged_, now), now);
  for (const std::string& line : news.bad) log::warning(line);
  for (const std::string& line : news.good) log::info(line);

  const std::vector<int> harmful = settings.settings.auto_exclude() ? now.harmful() : std::vector<int>{};
  // Capsules that fail together are excluded together, or not at all.
  if (!harmful.empty() && !now.health.settled) return;
  if (const std::pair attempt{settings.revision, harmful}; std::exchange(last_attempt_, attempt) != attempt) {
    std::string why_not = harmful.empty() ? "" : exclude(settings, harmful);
    const std::lock_guard lock(mutex_);
    why_not_excluded_ = std::move(why_not);
  }
}

std::string CapsuleWatch::exclude(const Snapshot& settings, const std::vector<int>& capsules) {
  const std::string refusal = "auto_exclude leaves the faulty capsules in: ";
  Change change{.update = {}, .expected_revision = settings.revision, .author = "auto_exclude"};
  auto& list = *change.update.settings.mutable_excluded_capsules();
  list = settings.settings.excluded_capsules();
  list.Add(capsules.begin(), capsules.end());
  try {
    const RenderSettings render = config::render_settings(settings.settings);
    if (lowers_order(render, capsules)) return refusal + "without them the order would drop";
    const int most = (channel_count(render.input) + kCapsulesPerExclusion - 1) / kCapsulesPerExclusion;
    if (list.size() > most)
      return refusal + "it stops at " + std::to_string(most) + " excluded capsules; exclude more by hand";
    controller_.apply(change);
  } catch (const Outdated&) {
    return "";  // The new revision gets an attempt of its own.
  } catch (const std::exception& failure) {
    return refusal + failure.what();
  }
  return "";
}

}  // namespace sectord::control
