#include "core/sources/path.hpp"

#include "core/math/curves.hpp"

namespace sectord {
namespace {

constexpr double squared(double value) { return value * value; }

constexpr double kFastestRadPerS = 8;
constexpr double kLeastVariance = squared(radians(1));
/// A sighting that is this vague says little about whether the source has moved.
constexpr double kVagueVariance = squared(radians(6));
/// In standard deviations. A newcomer pulls its neighbours far aside until it has a track of its own.
constexpr double kLargestOffset = 4;
constexpr int kFirstSightings = 4;

}  // namespace

void Path::advance(double step_s) {
  unseen_s_ += step_s;
  // A source that is not heard soon stops, and may be found again a little aside.
  const bool unseen = unseen_s_ > 0.15;
  const double kept = kept_after(step_s, unseen ? 0.2 : 3);
  direction_ = normalised(direction_ + step_s * velocity_);
  velocity_ = kept * (velocity_ - dot(velocity_, direction_) * direction_);
  direction_variance_ += step_s * (2 * covariance_ + step_s * velocity_variance_ + (unseen ? 1e-4 : 1e-6));
  covariance_ = kept * (covariance_ + step_s * velocity_variance_);
  velocity_variance_ = kept * kept * velocity_variance_ + step_s * 1e-5;
}

void Path::doubt(Vec3 offset, double deviation, double clarity) {
  const Vec3 surprise = clarity / deviation * offset;
  pull_ += 0.2 * clarity * (surprise - pull_);
  drift_ += 0.08 * clarity * (surprise - drift_);
  // A short pull is a jump, and only a lasting one is motion.
  const double scale = clarity * deviation * deviation;
  direction_variance_ += 0.3 * scale * std::max(dot(pull_, pull_) - 1, 0.0);
  velocity_variance_ += 100 * scale * std::max(dot(drift_, drift_) - 0.6, 0.0);
}

void Path::correct(Vec3 offset, double information) {
  const double variance = 1 / information + kLeastVariance;
  const double clarity = 1 / (1 + variance / kVagueVariance);
  if (clarity > 0.5) unseen_s_ = 0;
  const double miss = std::min(dot(offset, offset), 4 * kVagueVariance) - 4 * variance;
  // A new track starts from a rough guess, which says nothing of how well it can be followed.
  if (sightings_ >= 2) squared_miss_ += 0.1 * clarity * (std::max(miss, 0.0) - squared_miss_);
  const double deviation = std::sqrt(variance + direction_variance_);
  offset = std::min(kLargestOffset * deviation / (length(offset) + 1e-12), 1.0) * offset;
  doubt(offset, deviation, clarity);
  // A new source may be moving already, but only clear sightings can tell that so soon.
  if (sightings_ < kFirstSightings) {
    ++sightings_;
    velocity_variance_ = std::max(velocity_variance_, squared(kLeastVariance / variance));
  }

  const double direction_gain = direction_variance_ / (direction_variance_ + variance);
  const double velocity_gain = covariance_ / (direction_variance_ + variance);
  direction_ = normalised(direction_ + direction_gain * offset);
  velocity_ += velocity_gain * offset;
  if (const double speed = length(velocity_); speed > kFastestRadPerS)
    velocity_ = kFastestRadPerS / speed * velocity_;
  velocity_variance_ -= velocity_gain * covariance_;
  covariance_ *= 1 - direction_gain;
  direction_variance_ *= 1 - direction_gain;
}

}  // namespace sectord
