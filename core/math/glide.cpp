#include "core/math/glide.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// sin²(π n / 8) / 4.
constexpr std::array<float, kGlideHops> kWeights{0.03661165F, 0.125F, 0.21338835F, 0.25F,
                                                 0.21338835F, 0.125F, 0.03661165F};

simd::Matrix single(float value) {
  simd::Matrix matrix(1, 1);
  matrix[0][0] = value;
  return matrix;
}

}  // namespace

Glide::Glide(simd::ConstView start)
    : target_(start.rows, start.cols),
      now_(target_),
      before_(target_),
      history_(kGlideHops * start.rows, start.cols) {
  jump_to(start);
}

Glide::Glide(float start) : Glide(single(start).view()) {}

simd::View Glide::past(int slot) { return history_.view().slice(slot * now_.rows(), now_.rows()); }

bool Glide::go_to(simd::ConstView target) {
  bool is_new = false;
  for (int row = 0; row < target_.rows(); ++row) {
    if (std::equal(target_[row], target_[row] + target_.cols(), target[row])) continue;
    std::copy_n(target[row], target_.cols(), target_[row]);
    is_new = true;
  }
  if (is_new) hops_left_ = kGlideHops;
  return is_new;
}

bool Glide::go_to(float target) { return go_to({&target, 1, 1, 0}); }

void Glide::jump_to(simd::ConstView rows, int first_row) {
  for (simd::Matrix* gains : {&target_, &now_, &before_})
    simd::scale(gains->view().slice(first_row, rows.rows), 1, rows);
  for (int slot = 0; slot < kGlideHops; ++slot) simd::scale(past(slot).slice(first_row, rows.rows), 1, rows);
}

void Glide::scale_column(int column, float gain) {
  for (simd::Matrix* gains : {&now_, &before_, &history_}) {
    for (int row = 0; row < gains->rows(); ++row) (*gains)[row][column] *= gain;
  }
  hops_left_ = kGlideHops;
}

void Glide::step() {
  moving_ = hops_left_ > 0;
  if (!moving_) return;
  std::swap(before_, now_);
  simd::scale(past(slot_), 1, target_);
  slot_ = (slot_ + 1) % kGlideHops;
  if (--hops_left_ == 0) return simd::scale(now_, 1, target_);
  simd::scale(now_, kWeights[0], past(slot_));
  for (int i = 1; i < kGlideHops; ++i)
    simd::combine(now_, 1, now_, kWeights[i], past((slot_ + i) % kGlideHops));
}

float Glide::greatest(int column) const {
  float most = std::max(std::abs(before()[0][column]), std::abs(target_[0][column]));
  for (int slot = 0; slot < kGlideHops; ++slot) most = std::max(most, std::abs(history_[slot][column]));
  return most;
}

void Glide::apply(simd::View out, int column, simd::ConstView in) const {
  const float from = before()[0][column];
  const float to = now_[0][column];
  if (from == to) return simd::scale(out, to, in);
  const float slope = (to - from) / static_cast<float>(out.cols);
  for (int row = 0; row < out.rows; ++row) {
    for (int t = 0; t < out.cols; ++t)
      out[row][t] = in[row][t] * (to - slope * static_cast<float>(out.cols - 1 - t));
  }
}

}  // namespace sectord
