#pragma once

#include "core/bands/framing.hpp"
#include "core/sphere/turn.hpp"

namespace sectord {

/// How the listener's head is turned, hop by hop. It eases back to the front when its tracker falls silent.
class HeadPose {
 public:
  explicit HeadPose(const Framing& framing)
      : patience_hops_(framing.hops_in(2000)), easing_hops_(framing.hops_in(1000)) {}

  /// `reported` is null if there is no news.
  const Turn& step(const Turn* reported) {
    constexpr int kFollowingHops = 3;
    if (reported != nullptr) {
      goal_ = *reported;
      hops_left_ = kFollowingHops;
      patience_left_ = patience_hops_;
    } else if (patience_left_ > 0 && --patience_left_ == 0) {
      goal_ = {};
      hops_left_ = easing_hops_;
    }
    if (hops_left_ > 0) now_ = hops_left_ == 1 ? goal_ : now_.toward(goal_, 1.0 / hops_left_);
    hops_left_ = std::max(hops_left_ - 1, 0);
    return now_;
  }

 private:
  int patience_hops_, easing_hops_;
  int hops_left_ = 0, patience_left_ = 0;
  Turn now_, goal_;
};

}  // namespace sectord
