#include "core/render/band_renderer.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// Below this (-200 dB) there is nothing to analyse, and the last matrix stays.
constexpr float kSilentEnergy = 1e-20F;
constexpr float kGreatestPowerGain = 2;

std::unique_ptr<BandAnalyser> make_analyser(const Plan& plan, const BandPlan& band, const OrderPlan& order) {
  if (order.sectors) return std::make_unique<SectorAnalyser>(*order.sectors, order.grid);
  return std::make_unique<CapsuleAnalyser>(band.capsules.value(), order.grid,
                                           plan.timing.update_hops / plan.timing.observe_hops);
}

double diffuse_intensity(const OrderPlan& order) {
  return order.sectors ? order.sectors->diffuse_intensity : 0;
}

float mean_diagonal(simd::ConstView matrix) {
  float trace = 0;
  for (int i = 0; i < matrix.rows; ++i) trace += matrix[i][i];
  return trace / static_cast<float>(matrix.rows);
}

}  // namespace

Workspace::Workspace(const Plan& plan, int order)
    : target(plan.panner, plan.orders.at(order).grid.centre_rows.cols(), plan.settings.direct_diffuse_balance,
             plan.square_gains),
      solver(plan.orders.at(order).prototype.rows(), plan.panner.speaker_count()),
      directions(plan.orders.at(order).grid.centre_rows),
      covariance(plan.orders.at(order).prototype.rows(), plan.orders.at(order).prototype.rows()) {
  if (order > 0) fit.emplace(order, directions.cols());
}

BandRenderer::BandRenderer(const Plan& plan, const BandPlan& band, Workspace& workspace, StageTimes& times)
    : plan_(plan),
      band_(band),
      order_(plan.orders.at(band.band.order)),
      workspace_(workspace),
      times_(times),
      analyser_(make_analyser(plan, band, order_)),
      history_(2 * band.band.bin_count * (plan.timing.lookahead_hops + 1), order_.prototype.rows()),
      covariance_(history_.cols(), history_.cols()),
      mixing_(history_.cols() + 1, order_.prototype.cols()),
      mixing_step_(mixing_),
      reported_(simd::kFlowRows, analyser_->sectors().cols),
      phase_(band.update_phase) {
  // The capsules' prototype knows no gains by direction, so with any it waits for the first solve.
  if (band.band.order > 0 || plan.square_gains.empty())
    simd::scale(mixing_.view().slice(0, history_.cols()), 1, order_.prototype);
  // Many capsules are incoherent enough as they are. In the deep bass, delayed copies would comb the level.
  if ((band.band.order > 0 || history_.cols() < 12) && band.band.first_bin > 0 &&
      plan.settings.decorrelation > 0) {
    decorrelator_.emplace(plan.framing, band.band, mixing_.cols());
  }
}

simd::View BandRenderer::next_frame() {
  return history_.view().bins(slot_ * band().bin_count, band().bin_count);
}

void BandRenderer::analyse() {
  if (phase_ % plan_.timing.observe_hops == 0) {
    const simd::ConstView frame = next_frame();
    if (plan_.settings.parametric_share() > 0) simd::multiply_transposed(covariance_, frame, frame, 1);
    times_.charge(Stage::kCovariance);
    analyser_->observe(frame);
    if (phase_ == 0) analyser_->conclude();
    times_.charge(order_.sectors ? Stage::kSectors : Stage::kCapsules);
  }
  if (phase_ == 0) update();
  phase_ = (phase_ + 1) % plan_.timing.update_hops;
  slot_ = (slot_ + 1) % (plan_.timing.lookahead_hops + 1);
}

void BandRenderer::update() {
  const simd::ConstView sectors = analyser_->sectors();
  const int observations = plan_.timing.update_hops / plan_.timing.observe_hops;
  simd::scale(reported_, (1 - band_.kept) / static_cast<float>(observations), sectors);
  if (plan_.settings.parametric_share() > 0) {
    DiffusenessSum sum(diffuse_intensity(order_));
    for (int j = 0; j < sectors.cols; ++j)
      sum.add({sectors[0][j], sectors[1][j], sectors[2][j]}, sectors[simd::kFlowEnergy][j]);
    solve(level(), static_cast<float>(sum.diffuseness()));
  }
  analyser_->forget(band_.kept);
  simd::scale(covariance_, band_.kept, covariance_);
}

float BandRenderer::level() const {
  const auto mean_of = [&](int channels) { return mean_diagonal(covariance_.view().slice(0, channels)); };
  if (std::holds_alternative<Array>(plan_.settings.input)) return mean_of(band_.level_channels);
  // Ambisonics that a microphone recorded lack their higher orders in the bass, and at last the first too.
  return std::max({mean_of(band_.level_channels), 0.9F * mean_of(4), 0.7F * mean_of(1)});
}

void BandRenderer::solve(float energy, float diffuseness) {
  EnergyMap& map = analyser_->map();
  if (!(energy > kSilentEnergy && map.total_energy() > kSilentEnergy)) return mixing_step_.clear();
  simd::scale(workspace_.covariance, 1 / energy, covariance_);
  level_over_mean_ = std::max(1 / mean_diagonal(workspace_.covariance), 1.0F);
  map.directions(workspace_.directions);
  // The lowest orders have the most to correct, and the cheapest steps.
  const int fit_steps = band().order < 3 ? 2 : 1;
  for (int i = 0; workspace_.fit && i < fit_steps; ++i)
    workspace_.fit->step(map, workspace_.directions, workspace_.covariance);
  times_.charge(Stage::kMapFit);
  const simd::ConstView target = workspace_.target.build(map, workspace_.directions, diffuseness);
  times_.charge(Stage::kTarget);
  workspace_.solver.solve(mixing_step_, workspace_.covariance, target, order_.prototype,
                          decorrelator_ ? static_cast<float>(plan_.settings.decorrelation) : 0);
  const float share = 1.0F / static_cast<float>(plan_.timing.update_hops);
  simd::combine(mixing_step_, share, mixing_step_, -share, mixing_);
  if (!std::isfinite(simd::sum_of_squares(mixing_step_))) mixing_step_.clear();
  times_.charge(Stage::kSolver);
}

void BandRenderer::mix(simd::View speakers) {
  const simd::ConstView frame = next_frame();
  simd::combine(mixing_, 1, mixing_, 1, mixing_step_);
  simd::multiply(speakers, frame, mixing_.view().slice(0, frame.cols));
  // A new source meets a matrix that was made for others, and may fall where that raises weak components.
  const float allowed = kGreatestPowerGain * plan_.greatest_power * level_over_mean_ *
                        simd::sum_of_squares(frame) / static_cast<float>(frame.cols);
  const float mixed = simd::sum_of_squares(speakers);
  if (mixed > allowed) simd::scale(speakers, std::sqrt(allowed / mixed), speakers);
  times_.charge(Stage::kMixing);
  if (!decorrelator_) return;
  simd::multiply(decorrelator_->next_frame(), frame, order_.prototype);
  decorrelator_->add_to(speakers, mixing_[frame.cols]);
  times_.charge(Stage::kDecorrelator);
}

void BandRenderer::report(AnalysisFrame& frame) const {
  const int index = frame.band_count++;
  const int first =
      index == 0 ? 0 : frame.bands[index - 1].first_sector + frame.bands[index - 1].sector_count;
  frame.bands[index] = {.low_hz = static_cast<float>(plan_.framing.edge_hz(band().first_bin)),
                        .high_hz = static_cast<float>(plan_.framing.edge_hz(band().end_bin())),
                        .order = band().order,
                        .first_sector = first,
                        .sector_count = reported_.cols(),
                        .diffuse_intensity = static_cast<float>(diffuse_intensity(order_))};
  for (int j = 0; j < reported_.cols(); ++j) {
    frame.sectors[first + j] = {reported_[0][j], reported_[1][j], reported_[2][j],
                                reported_[simd::kFlowEnergy][j]};
  }
}

}  // namespace sectord
