#include "core/plan/control_tables.hpp"

#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"
#include "core/sectors/spatial_filter_bank.hpp"

namespace sectord {
namespace {

/// Gives each loudspeaker its nearest capsule (Politis et al. 2015, eq. 36), or those that tie for it.
RealMatrix nearest_capsules(const std::vector<Vec3>& capsules, const std::vector<Vec3>& speakers) {
  RealMatrix mapping(static_cast<int>(capsules.size()), static_cast<int>(speakers.size()));
  for (int l = 0; l < mapping.cols(); ++l) {
    const double tie_cosine = std::cos(radians(std::min(nearest_deg(capsules, speakers[l]) + 1.5, 180.0)));
    for (int q = 0; q < mapping.rows(); ++q)
      mapping(q, l) = dot(capsules[q], speakers[l]) > tie_cosine ? 1 : 0;
  }
  return with_unit_energy(mapping);
}

/// Puts the rotation and the gains by direction ahead of decoders of any order.
class DecoderSteering {
 public:
  DecoderSteering(int order, const Mounting& angles, const std::vector<DirectionGain>& gains)
      : gains_(gains) {
    if (angles != Mounting{}) rotation_ = harmonic_rotation(angles, order);
  }

  [[nodiscard]] RealMatrix turned(const RealMatrix& decoder) const {
    if (!rotation_) return decoder;
    // A rotation mixes no two orders, so its first rows and columns serve a lower one.
    RealMatrix rotation(decoder.rows(), decoder.rows());
    for (int row = 0; row < rotation.rows(); ++row)
      std::ranges::copy(rotation_->row(row).first(rotation.cols()), rotation.row(row).begin());
    return rotation * decoder;
  }

  [[nodiscard]] RealMatrix weighted_and_turned(const RealMatrix& decoder) {
    if (!changes_anything(gains_)) return turned(decoder);
    const int order = order_of(decoder.rows() - 1);
    if (!filters_.contains(order)) filters_[order] = directional_filter(gains_, order);
    return turned(filters_[order] * decoder);
  }

 private:
  const std::vector<DirectionGain>& gains_;
  std::optional<RealMatrix> rotation_;
  std::map<int, RealMatrix> filters_;
};

std::vector<double> capsule_gains(const Plan& plan, const RenderSettings& settings) {
  const std::vector<double>& trims_db = settings.microphone.trims_db;
  std::vector<double> gains;
  gains.reserve(plan.channels.size());
  for (const int channel : plan.channels)
    gains.push_back(plan.array && channel < std::ssize(trims_db) ? db_to_gain(trims_db[channel]) : 1);
  return gains;
}

}  // namespace

Steering::Steering(const Plan& plan, const Mounting& angles,
                   const std::vector<DirectionGain>& direction_gains)
    : turn(Turn::of(angles)),
      turn_rows(direction_rows({turn({1, 0, 0}), turn({0, 1, 0}), turn({0, 0, 1})})),
      gains(direction_gains) {
  DecoderSteering steering(plan.order, angles, direction_gains);
  for (const auto& [order, shared] : plan.orders) {
    if (order > 0) prototypes.at(order) = to_float(steering.weighted_and_turned(shared.decoder));
  }
  if (plan.orders.contains(0)) {
    std::vector<Vec3> capsules = capsule_directions(plan.array.value());
    std::ranges::transform(capsules, capsules.begin(), turn);
    prototypes[0] = to_float(nearest_capsules(capsules, directions_of(plan.speakers)));
  }
  std::vector<RealMatrix> decoders = plan.linear.decoders;
  for (RealMatrix& decoder : decoders) decoder = steering.weighted_and_turned(decoder);
  linear = stacked(decoders);
  for (int bus = 0; bus < kBusCount; ++bus) {
    if (const auto& tap = plan.taps[bus]) taps[bus] = to_float(steering.turned(tap->decoders.front()));
  }
}

ControlTables design_controls(const Plan& plan, const RenderSettings& settings,
                              std::shared_ptr<const Steering> steering) {
  const Controls controls(settings);
  if (!steering) steering = std::make_shared<Steering>(plan, controls.angles, controls.direction_gains);
  ControlTables tables{
      .steering = std::move(steering),
      .balance = Balance::of(controls.direct_diffuse_balance),
      .parametric_share = std::clamp(static_cast<float>(settings.parametric_share()), 0.0F, 1.0F),
      .capsule_gains = {1, static_cast<int>(plan.channels.size())},
      .feed_gains = plan.room.gains(settings.layout),
      .gain_learning = design_gain_learning(plan, settings),
      .spots = settings.spots,
      .beams = settings.beams,
      .source_gains = settings.source_gains};
  std::ranges::copy(capsule_gains(plan, settings), tables.capsule_gains[0]);
  return tables;
}

std::optional<GainLearning> design_gain_learning(const Plan& plan, const RenderSettings& settings) {
  if (!settings.microphone.learn_gains || !plan.array || plan.has_measured_gains()) return std::nullopt;
  return GainLearning(*plan.array, capsule_gains(plan, settings), plan.framing);
}

}  // namespace sectord
