#include "core/sources/separator.hpp"

#include <numeric>

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr float kSilentEnergy = 1e-20F;
constexpr int kMeasuringHops = 2;
constexpr double kAveragingMs = 10;
/// The gate shuts at once, and opens in this time.
constexpr double kOpeningMs = 20;
/// Noise this far under the recent peak is a pause, and no reason to let go of the sources.
constexpr float kPauseShare = 0.003F;
constexpr float kLearningRate = 0.1F;

}  // namespace

Separator::Separator(const Zone& zone, SeparationWorkspace& workspace, double hop_ms)
    : zone_(zone),
      workspace_(workspace),
      filters_(zone, workspace, hop_ms),
      kept_(kept_after(kMeasuringHops * hop_ms, kAveragingMs)),
      opening_(1 - kept_after(kMeasuringHops * hop_ms, kOpeningMs)),
      peak_(kMeasuringHops * hop_ms),
      usual_error_(std::inner_product(zone.errors[0], zone.errors[0] + zone.errors.cols(),
                                      filters_.weights()[0], 0.0F) /
                   static_cast<float>(zone.parts())),
      channel_count_(simd::sum(filters_.weights()) * simd::sum(filters_.weights()) /
                     simd::sum_of_squares(filters_.weights()) / static_cast<float>(zone.parts())),
      room_allowed_((zone.capsules ? 0.7F : 0.25F) * smooth_step(channel_count_, 8, 16)),
      squares_(1, 2 * kMaxSources),
      phase_(zone.design_phase) {}

void Separator::design(const TrackedSources& sources, float mobility) {
  // A source's output over its resolution is the likeliest power for it (MacKay's update).
  PerSource powers{};
  for (int k = 0; k < filters_.used(); ++k)
    powers[k] =
        std::min(energies_[k] / (std::max(filters_.resolutions()[k], 0.05F) * level_ + kSilentEnergy), 2.0F);
  filters_.design(sources, powers, diffuse_, mobility);
  std::fill(energies_.begin() + filters_.used(), energies_.end(), 0.0F);

  float taken_up = 0;
  float confused = 0;
  float trusted = 0;
  float total = kSilentEnergy;
  for (int k = 0; k < filters_.used(); ++k) {
    taken_up += filters_.resolutions()[k];
    confused += energies_[k] * filters_.crosstalk()[k];
    trusted += energies_[k] * sources[k].trust;
    total += energies_[k];
  }
  free_share_ = std::max(1 - taken_up / channel_count_, 0.15F);
  confusion_ = std::lerp(confusion_, confused / total, 0.3F);
  trust_ = trusted / total;
}

void Separator::measure(simd::ConstView frame, simd::ConstView signals, simd::ConstView rest,
                        float mobility) {
  level_ = std::lerp(simd::weighted_energy(frame, filters_.weights()[0]), level_, kept_);
  rest_level_ = std::lerp(simd::weighted_energy(rest, filters_.weights()[0]), rest_level_, kept_);
  peak_.follow(level_);
  float* squares = squares_[0];
  simd::column_dots(squares, signals, signals);
  PerSource rates{};
  for (int k = 0; k < filters_.used(); ++k) {
    const float energy = zone_.capsules ? squares[2 * k] + squares[2 * k + 1] : squares[k];
    energies_[k] = std::lerp(energy, energies_[k], kept_);
    // A source teaches its pattern only while it stands over the others and far over the rest.
    rates[k] = mobility * kLearningRate /
               (std::max(energy, energies_[k]) + 0.3F * level_ + 10 * rest_level_ + kSilentEnergy);
  }
  if (gate_ > 0.9F && mobility > 0 && rest_level_ < 0.2F * level_) filters_.learn(signals, rest, rates);
}

void Separator::move_gate(const Restraint& restraint) {
  const float level = level_ + kPauseShare * peak_.energy() + kSilentEnergy;
  const float unexplained = rest_level_ / level;
  diffuse_ = std::max(unexplained / free_share_ - 2 * usual_error_, 0.0F);
  // A wave that the filters can only explain as a difference of theirs would come out too loud.
  const float loudness = std::accumulate(energies_.begin(), energies_.end(), 0.0F) / level;
  const float wanted = restraint.shut
                           ? 0
                           : smooth_step(diffuse_, 0.3F + 1.2F * room_allowed_, 0.05F + room_allowed_) *
                                 smooth_step(loudness, 3, 1.8F) * smooth_step(confusion_, 0.07F, 0.02F) *
                                 smooth_step(trust_, 0.4F, 0.9F);
  const auto approach = [&](float& value, float goal) {
    value += restraint.mobility * (goal < value ? 1 : opening_) * (goal - value);
  };
  approach(gate_, wanted);
  if (wanted == 0 && gate_ < 0.01F && restraint.mobility == 1) gate_ = 0;
  approach(calm_, smooth_step(share_ * gate_, 0.9F, 0.99F) *
                      smooth_step(unexplained - 2 * usual_error_, 0.06F, 0.02F));
}

bool Separator::process(simd::View frame, simd::View signals, const TrackedSources& sources,
                        const Restraint& restraint) {
  const Separator* leader = restraint.leader;
  const bool measures = phase_ % kMeasuringHops == 0;
  if (leader != nullptr) {
    filters_.imitate(leader->filters_);
    gate_ = leader->gate_;
    calm_ = leader->calm_;
  } else if (phase_ == 0) {
    design(sources, restraint.mobility);
  }
  phase_ = (phase_ + 1) % zone_.design_hops;
  if (filters_.used() == 0) gate_ = calm_ = 0;
  if (filters_.used() == 0 || (!measures && share_ * gate_ == 0)) return false;

  frame = zone_.rows_of(frame);
  const simd::View found =
      workspace_.signals.view().slice(0, frame.rows).columns(0, zone_.parts() * filters_.used());
  filters_.find(found, frame);
  if (measures) {
    const simd::View rest{workspace_.rest[0], frame.rows, frame.cols, frame.stride};
    simd::scale(rest, 1, frame);
    filters_.take_out(rest, found);
    measure(frame, found, rest, leader != nullptr ? 0 : restraint.mobility);
    if (leader == nullptr) move_gate(restraint);
    if (share_ * gate_ == 0) return false;
    simd::combine(frame, 1 - share_ * gate_, frame, share_ * gate_, rest);
  }
  simd::scale(found, share_ * gate_, found);
  if (!measures) filters_.take_out(frame, found);
  for (int k = 0; k < filters_.used(); ++k) zone_.write(signals, k, filters_.gains()[k], found);
  return true;
}

}  // namespace sectord
