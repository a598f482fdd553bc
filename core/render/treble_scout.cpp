#include "core/render/treble_scout.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {

TrebleScout::TrebleScout(const Plan& plan)
    : plan_(plan),
      energies_(plan.framing.bins()),
      weights_(1, static_cast<int>(plan.channels.size())),
      probe_(2, 2 * weights_.cols()) {
  std::fill_n(weights_[0], weights_.cols(), 1 / static_cast<float>(weights_.cols()));
  int widest_grid = 0;
  for (const BandPlan& band : plan.bands) {
    if (band.capsules) widest_grid = std::max(widest_grid, band.capsules->widest_grid());
  }
  beams_ = simd::Matrix(2, widest_grid);
}

void TrebleScout::listen(int band, simd::ConstView frame) {
  const std::optional<CapsuleTables>& capsules = plan_.bands[band].capsules;
  if (rests_ || !capsules) return;
  for (const CapsuleTables::Strip& strip : capsules->strips) {
    if (!strip.search) continue;
    simd::bin_energies(energies_.data(), frame.bins(strip.first_bin, strip.bin_count), weights_[0]);
    for (int bin = 0; bin < strip.bin_count; ++bin) {
      energy_ += energies_[bin];
      if (energies_[bin] <= loudest_) continue;
      loudest_ = energies_[bin];
      search_ = &*strip.search;
      simd::pair_up(probe_, frame.bins(strip.first_bin + bin, 1));
    }
  }
}

void TrebleScout::report(Tracker& tracker) {
  // The tracker observes every other hop.
  rests_ = !rests_;
  if (!rests_ || beams_.cols() == 0) return;
  CapsuleSearch::Arrival arrival{{1, 0, 0}, 0};
  if (search_ != nullptr) {
    search_->steer(beams_, probe_);
    arrival = search_->locate(probe_, beams_);
  }
  tracker.observe_treble(arrival.direction, arrival.directness, energy_);
  search_ = nullptr;
  loudest_ = energy_ = 0;
}

}  // namespace sectord
