#include "core/render/band_renderer.hpp"

#include <numeric>
#include <utility>

#include "core/math/curves.hpp"
#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// Below this (-200 dB) there is nothing to analyse, and the last matrix stays.
constexpr float kSilentEnergy = 1e-20F;
constexpr float kGreatestPowerGain = 2;
/// Sound that has been steady for this long is taken for held notes.
constexpr float kHeldMs = 100;
/// The averages lengthen from here on, ahead of the hold.
constexpr float kLongerAveragingFromMs = 140;
/// A solve is skipped while the flows have changed by less than this share of their squares.
constexpr float kSectorsMoved = 0.008F;
constexpr float kCapsulesMoved = 0.002F;
constexpr float kLeastRoomDiffuseness = 0.15F;
constexpr int kMostSkippedSolves = 2;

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
    : target(plan.panner, plan.orders.at(order).grid.centre_rows.cols(), order),
      solver(plan.orders.at(order).channel_count, plan.panner.speaker_count()),
      directions(plan.orders.at(order).grid.centre_rows),
      turned_directions(directions),
      covariance(plan.orders.at(order).channel_count, plan.orders.at(order).channel_count),
      flows(simd::kFlowRows, order > 0 ? plan.orders.at(order).sectors->coverage.rows() : 1) {
  if (order > 0) fit.emplace(order, directions.cols());
}

BandRenderer::BandRenderer(const Plan& plan, const BandPlan& band, Workspace& workspace,
                           const SourceScene& scene, const LiveControls& controls, StageTimes& times)
    : plan_(plan),
      band_(band),
      order_(plan.orders.at(band.band.order)),
      workspace_(workspace),
      controls_(controls),
      times_(times),
      analyser_(make_analyser(plan, band, order_)),
      steadiness_(band.band.bin_count, order_.channel_count, band.band.first_bin == 0, order_.to_first_order,
                  plan.timing.observe_hops * plan.framing.hop_ms()),
      sources_(plan, band, scene),
      history_(2 * band.band.bin_count * (plan.timing.lookahead_hops + 1), order_.channel_count),
      covariance_(history_.cols(), history_.cols()),
      mixing_(history_.cols() + 1, plan.panner.speaker_count()),
      mixing_step_(mixing_),
      reported_(simd::kFlowRows, analyser_->sectors().cols),
      calm_mixing_(static_cast<int>(band.calm_gains.size()), mixing_.cols()),
      solved_flows_(reported_),
      phase_(band.update_phase) {
  // Many capsules are incoherent enough as they are. In the deep bass, delayed copies would comb the level.
  if ((band.band.order > 0 || history_.cols() < 12) && band.band.first_bin > 0 &&
      plan.settings.decorrelation > 0) {
    decorrelator_.emplace(plan.framing, band.band, mixing_.cols());
  }
  follow_controls();
  set_parametric(controls.parametric);
}

void BandRenderer::follow_controls() {
  may_be_calm_ =
      calm_mixing_.rows() > 0 && controls_.steering().gains.empty() && controls_.tables->balance == Balance();
  for (int k = 0; may_be_calm_ && k < calm_mixing_.rows(); ++k)
    simd::scale(calm_mixing_.view().slice(k, 1), band_.calm_gains[k], prototype().slice(k, 1));
}

void BandRenderer::set_parametric(bool runs) {
  sources_.set_share(runs ? static_cast<float>(plan_.settings.source_separation) : 0);
  write_first_matrix(mixing_);
  mixing_step_.clear();
  if (decorrelator_) decorrelator_->clear();
}

void BandRenderer::write_first_matrix(simd::View mixing) const {
  std::fill(mixing[0], mixing[mixing.rows], 0.0F);
  // The capsules' prototype knows no gains by direction, so with any it waits for the first solve.
  if (band().order > 0 || controls_.steering().gains.empty())
    simd::scale(mixing.slice(0, history_.cols()), 1, prototype());
}

// Even the matrix of a held note has to follow the controls.
float BandRenderer::mobility() const { return controls_.moving ? 1 : steadiness_.mobility(); }

simd::View BandRenderer::next_frame() {
  return history_.view().bins(slot_ * band().bin_count, band().bin_count);
}

void BandRenderer::watch_for_held_notes(const BandRenderer* below) {
  steadiness_.observe(next_frame());
  // The capsules have no intensity that would show a note's motion, so the tracker has a say until the note
  // is held. After that, a track that moves is only catching up.
  const bool is_settling = steadiness_.steady_ms() > kHeldMs && steadiness_.mobility() > 0;
  if (band().order == 0 && is_settling && sources_.is_moving()) steadiness_.restart();
  leader_ = below != nullptr && below->leader_ != nullptr ? below->leader_ : below;
  const bool follows = leader_ != nullptr && leader_->band().order > 0 &&
                       leader_->band().order <= band().order && leader_->steadiness_.steady_ms() > kHeldMs &&
                       steadiness_.echoes(leader_->steadiness_);
  if (!follows) leader_ = nullptr;
}

void BandRenderer::analyse(const BandRenderer* below) {
  const simd::View frame = next_frame();
  const bool observes = phase_ % plan_.timing.observe_hops == 0;
  if (observes) {
    watch_for_held_notes(below);
  } else {
    steadiness_.glance(frame);
  }
  times_.charge(Stage::kSectors);
  // In the lowest band a real microphone's errors are as strong as its first order, so a held note stays
  // whole.
  const bool shut = band().first_bin == 0 && steadiness_.steady_ms() > kHeldMs;
  sources_.separate(frame, steadiness_.mobility(), shut, leader_ != nullptr ? &leader_->sources_ : nullptr);
  times_.charge(Stage::kSeparation);
  if (observes) {
    if (controls_.parametric) simd::multiply_transposed(covariance_, frame, frame, 1);
    times_.charge(Stage::kCovariance);
    analyser_->observe(frame);
    if (phase_ == 0) analyser_->conclude();
    times_.charge(order_.sectors ? Stage::kSectors : Stage::kCapsules);
  }
  if (phase_ == 0) update();
  phase_ = (phase_ + 1) % plan_.timing.update_hops;
  slot_ = (slot_ + 1) % (plan_.timing.lookahead_hops + 1);
}

void BandRenderer::head_for_matrix_of(const BandRenderer& leader) {
  const float share = 1.0F / static_cast<float>(plan_.timing.update_hops);
  simd::scale(mixing_step_, -share, mixing_);
  for (int k = 0; k < leader.history_.cols(); ++k) {
    const simd::View row = mixing_step_.view().slice(k, 1);
    simd::combine(row, 1, row, share * leader.band_.input_gains[0][k] / band_.input_gains[0][k],
                  leader.mixing_.view().slice(k, 1));
  }
}

float BandRenderer::diffuseness() const {
  const simd::ConstView sectors = analyser_->sectors();
  DiffusenessSum sum(diffuse_intensity(order_));
  for (int j = 0; j < sectors.cols; ++j)
    sum.add({sectors[0][j], sectors[1][j], sectors[2][j]}, sectors[simd::kFlowEnergy][j]);
  return static_cast<float>(sum.diffuseness());
}

bool BandRenderer::needs_solve() {
  const float total = simd::sum(reported_.view().slice(simd::kFlowEnergy, 1)) + kSilentEnergy;
  const simd::View change = workspace_.flows;
  simd::combine(change, 1 / total, reported_, -1, solved_flows_);
  const float moved = simd::sum_of_squares(change) / (simd::sum_of_squares(solved_flows_) + kSilentEnergy);
  // In a room small changes are chance, but in the open they are motion, which would go in steps. Without a
  // sure source the sector method carries everything, and there is time to spare.
  const auto is_sure = [](const TrackedSource& source) { return source.presence * source.trust > 0.5F; };
  const bool may_skip = !controls_.moving && std::ranges::any_of(sources_.sources(), is_sure) &&
                        diffuseness() > kLeastRoomDiffuseness;
  if (may_skip && moved < (band().order == 0 ? kCapsulesMoved : kSectorsMoved) &&
      ++skipped_solves_ <= kMostSkippedSolves)
    return false;
  skipped_solves_ = 0;
  simd::scale(solved_flows_, 1 / total, reported_);
  return true;
}

void BandRenderer::head_for_own_matrix() {
  const float calm = may_be_calm_ && !controls_.treatments.any() ? smooth_step(sources_.calm(), 0, 0.97F) : 0;
  const float share = mobility() / static_cast<float>(plan_.timing.update_hops);
  const bool calm_has_changed = std::abs(calm - last_calm_) > 0.02F;
  if (!calm_has_changed && calm < 1 && !needs_solve()) return mixing_step_.clear();
  last_calm_ = calm;
  if (share == 0) return mixing_step_.clear();
  if (calm < 1 && !solve()) {
    if (!controls_.moving) return mixing_step_.clear();
    write_first_matrix(mixing_step_);  // The sound that ends a silence is not to meet the old controls.
  }
  simd::combine(mixing_step_, share * (1 - calm), mixing_step_, -share, mixing_);
  const simd::View matrix = mixing_step_.view().slice(0, calm_mixing_.rows());
  if (calm > 0) simd::combine(matrix, 1, matrix, share * calm, calm_mixing_);
  if (!std::isfinite(simd::sum_of_squares(mixing_step_))) mixing_step_.clear();
  times_.charge(Stage::kSolver);
}

void BandRenderer::update() {
  const int observations = plan_.timing.update_hops / plan_.timing.observe_hops;
  updates_averaged_ += 1;
  simd::scale(reported_, 1 / (updates_averaged_ * static_cast<float>(observations)), analyser_->sectors());
  if (leader_ != nullptr) {
    head_for_matrix_of(*leader_);
  } else if (controls_.parametric) {
    head_for_own_matrix();
  }

  // Steady sound is averaged for longer until it is held, and forgotten as soon as it ends.
  const double update_ms = plan_.timing.update_hops * plan_.framing.hop_ms();
  const float steady_ms = mobility() > 0 ? steadiness_.steady_ms() : 0;
  const float averaging_ms = std::max(band_.averaging_ms, steady_ms - kLongerAveragingFromMs);
  const float usual = kept_after(update_ms, averaging_ms);
  const float kept = std::min(usual, usual / (1 - usual) / updates_averaged_);
  updates_averaged_ *= kept;
  analyser_->forget(kept);
  simd::scale(covariance_, kept, covariance_);
}

float BandRenderer::level() const {
  const auto mean_of = [&](int channels) { return mean_diagonal(covariance_.view().slice(0, channels)); };
  if (std::holds_alternative<Array>(plan_.settings.input)) return mean_of(band_.level_channels);
  // Ambisonics that a microphone recorded lack their higher orders in the bass, and at last the first too.
  return std::max({mean_of(band_.level_channels), 0.9F * mean_of(4), 0.7F * mean_of(1)});
}

simd::ConstView BandRenderer::target(const EnergyMap& map, const PerSource& shares) {
  const Steering& steering = controls_.steering();
  const auto build = [&](simd::ConstView directions, const TrackedSources& tracked) {
    return workspace_.target.build(map, directions, diffuseness(), tracked, shares, controls_.tables->balance,
                                   steering.gains, controls_.treatments);
  };
  if (steering.turn.is_none()) return build(workspace_.directions, sources_.sources());
  simd::multiply(workspace_.turned_directions, steering.turn_rows, workspace_.directions);
  TrackedSources tracked = sources_.sources();
  for (TrackedSource& source : tracked) source.direction = steering.turn(source.direction);
  return build(workspace_.turned_directions, tracked);
}

bool BandRenderer::solve() {
  const float energy = level();
  EnergyMap& map = analyser_->map();
  if (!(energy > kSilentEnergy && map.total_energy() > kSilentEnergy)) return false;
  simd::scale(workspace_.covariance, 1 / energy, covariance_);
  level_over_mean_ = std::max(1 / mean_diagonal(workspace_.covariance), 1.0F);
  map.directions(workspace_.directions);
  // The lowest orders have the most to correct, and the cheapest steps.
  const int fit_steps = band().order < 3 ? 2 : 1;
  for (int i = 0; workspace_.fit && i < fit_steps; ++i)
    workspace_.fit->step(map, workspace_.directions, workspace_.covariance);
  times_.charge(Stage::kMapFit);
  const PerSource shares = sources_.left_shares();
  const simd::ConstView wanted = target(map, shares);
  times_.charge(Stage::kTarget);
  // A tracked source stays coherent at the ears if less is decorrelated around it, and the matrix is calmer.
  const float tracked = std::min(std::accumulate(shares.begin(), shares.end(), 0.0F), 1.0F);
  const float decorrelation =
      decorrelator_ ? static_cast<float>(plan_.settings.decorrelation) * (1 - 0.7F * tracked) : 0;
  workspace_.solver.solve(mixing_step_, workspace_.covariance, wanted, prototype(), decorrelation,
                          0.06F * tracked);
  return true;
}

void BandRenderer::mix(simd::View outputs) {
  const simd::View speakers = outputs.columns(0, mixing_.cols());
  if (plan_.source_columns > 0) std::fill(outputs[0], outputs[outputs.rows], 0.0F);
  const simd::ConstView frame = next_frame();
  simd::combine(mixing_, 1, mixing_, 1, mixing_step_);
  simd::multiply(speakers, frame, mixing_.view().slice(0, frame.cols));
  // A new source meets a matrix that was made for others, and may fall where that raises weak components.
  const float allowed = kGreatestPowerGain * controls_.steering().gains.greatest_power() *
                        controls_.treatments.greatest_power() * level_over_mean_ *
                        simd::sum_of_squares(frame) / static_cast<float>(frame.cols);
  const float mixed = simd::sum_of_squares(speakers);
  if (mixed > allowed) simd::scale(speakers, std::sqrt(allowed / mixed), speakers);
  times_.charge(Stage::kMixing);
  if (decorrelator_) {
    simd::multiply(decorrelator_->next_frame(), frame, prototype());
    decorrelator_->add_to(speakers, mixing_[frame.cols]);
    times_.charge(Stage::kDecorrelator);
  }
  sources_.add_to(outputs);
  times_.charge(Stage::kSeparation);
}

void BandRenderer::report(AnalysisFrame& frame, PerSource& source_energies) const {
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
  sources_.report(source_energies, std::span(frame.sectors).subspan(first, reported_.cols()),
                  order_.sectors ? &order_.sectors->beams : nullptr);
}

}  // namespace sectord
