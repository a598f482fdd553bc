#include "daemon/audio/change_queue.hpp"

#include <algorithm>
#include <utility>

namespace sectord::audio {

void ChangeQueue::change(std::shared_ptr<const Plan> plan, const Levels& levels, double crossfade_s,
                         std::shared_ptr<Feed> feed) {
  const std::lock_guard lock(mutex_);
  latest_ = {levels, latest_.number + 1};
  if (plan) {
    waiting_plan_ = std::move(plan);
    waiting_feed_ = std::move(feed);
    waiting_crossfade_s_ = crossfade_s;
  }
  if (!waiting_plan_) for_engine_plan_ = latest_;
  step();
}

void ChangeQueue::play_noise(const TestNoise& noise) {
  const std::lock_guard lock(mutex_);
  engine_.play_noise(noise);
}

void ChangeQueue::measure(const Measuring& measuring) {
  const std::lock_guard lock(mutex_);
  engine_.measure(measuring);
}

std::uint64_t ChangeQueue::asked() {
  const std::lock_guard lock(mutex_);
  return latest_.number;
}

std::uint64_t ChangeQueue::advance() {
  const std::lock_guard lock(mutex_);
  if (engine_.swapped()) swapping_ = false;
  step();
  if (waiting_plan_ && !swapping_ && engine_.can_swap()) {
    // Its warming up outlasts the cuts that came with it.
    engine_.swap(std::exchange(waiting_plan_, nullptr), latest_.levels.controls, waiting_crossfade_s_,
                 std::move(waiting_feed_));
    given_.controls = latest_.levels.controls;
    for_engine_plan_ = latest_;
    swapping_ = true;
  }
  for (; !unheard_.empty() && unheard_.front().due <= engine_.heard_time(); unheard_.pop_front())
    audible_ = unheard_.front().number;
  return audible_;
}

bool ChangeQueue::is_clear_for(Stage stage) const {
  // A stage's own glide goes straight from one value to the next. The guards are several in a row.
  for (int other = 0; other < kStageCount; ++other) {
    if ((other != stage || stage == kGuards) && steep_due_[other] > engine_.heard_time()) return false;
  }
  return true;
}

void ChangeQueue::step() {
  give(without_rises(latest_.levels, given_));
  const bool holds_field =
      is_steep(kField, given_, latest_.levels) && (waiting_plan_ || swapping_ || !is_clear_for(kField));
  if (!holds_field) give(with_stage(given_, kField, latest_.levels));
  if (swapping_ || (holds_field && !waiting_plan_)) return;

  // What was held back for the last swap is due. A further rise belongs to the next.
  const Levels allowed = without_rises(latest_.levels, for_engine_plan_.levels);
  bool complete = true;
  for (const Stage stage : {kGuards, kMaster, kSpeakers}) {
    const Levels raised = with_stage(given_, stage, allowed);
    if (is_clear_for(stage)) give(raised);
    complete = complete && given_ == raised;
  }
  const std::uint64_t last = unheard_.empty() ? audible_ : unheard_.back().number;
  if (!complete || for_engine_plan_.number == last) return;
  // While JACK stalls, the clock stands still and all have the same time.
  if (!unheard_.empty() && unheard_.back().due == all_due_) unheard_.pop_back();
  unheard_.push_back({for_engine_plan_.number, all_due_});
}

void ChangeQueue::give(const Levels& levels) {
  if (levels == given_) return;
  const std::uint64_t output_due = levels.output != given_.output ? engine_.set_output(levels.output) : 0;
  const std::uint64_t move_due = levels.controls != given_.controls ? engine_.move(levels.controls) : 0;
  for (const Stage stage : {kGuards, kMaster, kSpeakers, kField}) {
    if (is_steep(stage, given_, levels)) steep_due_[stage] = stage <= kMaster ? output_due : move_due;
  }
  all_due_ = std::max({all_due_, output_due, move_due});
  given_ = levels;
}

}  // namespace sectord::audio
