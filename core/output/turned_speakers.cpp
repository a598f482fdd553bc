#include "core/output/turned_speakers.hpp"

#include <utility>

#include "core/layout/speakers.hpp"
#include "core/output/binaural.hpp"

namespace sectord {
namespace {

constexpr double kLeastGapDeg = 14;
/// Longer than any head's response.
constexpr int kTailHops = 16;

std::vector<Vec3> fillers_for(const std::vector<Vec3>& speakers) {
  std::vector<Vec3> fillers = directions_of(headphone_layout().speakers);
  std::erase_if(fillers, [&](Vec3 filler) { return nearest_deg(speakers, filler) < kLeastGapDeg; });
  return fillers;
}

std::vector<Vec3> joined(std::vector<Vec3> first, const std::vector<Vec3>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

int first_filler(const TurningTables& tables) {
  return simd::padded(static_cast<int>(tables.speakers.size()));
}

}  // namespace

TurningTables::TurningTables(const Head& head, std::vector<Vec3> loudspeakers)
    : speakers(std::move(loudspeakers)),
      fillers(fillers_for(speakers)),
      panner(joined(speakers, fillers)),
      folding(panner.mesh().folding.rows(), first_filler(*this) + static_cast<int>(fillers.size())) {
  const int count = static_cast<int>(speakers.size());
  for (int vertex = 0; vertex < folding.rows(); ++vertex) {
    for (int l = 0; l < panner.speaker_count(); ++l)
      folding[vertex][l < count ? l : first_filler(*this) + l - count] =
          static_cast<float>(panner.mesh().folding(vertex, l));
  }
  if (!fillers.empty()) filler_filters = head.filters(fillers);
}

TurnedSpeakers::TurnedSpeakers(const TurningTables& tables, int hop)
    : tables_(tables),
      resting_hops_(kTailHops),
      pans_(tables.speakers.size()),
      now_(static_cast<int>(pans_.size()), tables.folding.cols()),
      before_(now_),
      turned_(hop, now_.cols()),
      mix_(now_.rows(), now_.cols(), hop) {
  if (tables.filler_filters) fillers_.emplace(*tables.filler_filters);
  aim();
}

void TurnedSpeakers::aim() {
  if (head_.is_none()) {
    now_.clear();
    for (int l = 0; l < now_.rows(); ++l) now_[l][l] = 1;
    return;
  }
  const Turn to_head = head_.inverse();
  for (int l = 0; l < now_.rows(); ++l) pans_[l] = tables_.panner.pan(to_head(tables_.speakers[l]));
  simd::blend_rows(now_, tables_.folding, pans_.data());
  // Near neighbours add up in phase at the ears, so it is their amplitudes that must make 1.
  for (int l = 0; l < now_.rows(); ++l) {
    const simd::View row = now_.view().slice(l, 1);
    simd::scale(row, 1 / simd::sum(row), row);
  }
}

simd::ConstView TurnedSpeakers::process(simd::ConstView samples, const Turn& head) {
  const bool moves = std::exchange(head_, head) != head;
  resting_hops_ = head.is_none() ? std::min(resting_hops_ + 1, kTailHops) : 0;
  if (resting_hops_ == kTailHops) return samples;
  if (moves) {
    std::swap(before_, now_);
    aim();
  }
  mix_.apply(turned_, 0, samples, moves ? before_ : now_, now_);
  return turned_.view().columns(0, now_.rows());
}

void TurnedSpeakers::add_fillers(simd::View ears) {
  if (!fillers_ || resting_hops_ == kTailHops) return;
  const simd::ConstView samples =
      turned_.view().columns(first_filler(tables_), static_cast<int>(tables_.fillers.size()));
  simd::combine(ears, 1, ears, 1, fillers_->process(samples));
}

}  // namespace sectord
