#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/layout/layout.hpp"

namespace sectord::io {

/// Integrated loudness and true peak by ITU-R BS.1770, in memory that does not grow.
class LoudnessMeter {
 public:
  static constexpr int kMostChannels = 64;  // libebur128's.

  /// The loudspeakers' places give their channels' weights. Subwoofers have none.
  LoudnessMeter(const Layout& layout, int sample_rate);
  ~LoudnessMeter();
  LoudnessMeter(const LoudnessMeter&) = delete;
  LoudnessMeter& operator=(const LoudnessMeter&) = delete;

  /// Takes the same samples in both forms.
  void add(std::span<float* const> channels, std::span<const float> interleaved);

  /// Minus infinity for silence, and for less than 0.4 s.
  [[nodiscard]] double integrated_lufs() const;
  /// Call it once, at the end.
  [[nodiscard]] double true_peak_db();

 private:
  struct Library;

  void look_for_peak(std::vector<float>& recent, std::span<const float> fresh);
  void oversample(std::span<const float> stretch);

  std::unique_ptr<Library> library_;
  std::vector<std::vector<float>> recent_;  // Each channel's last samples.
  std::vector<float> joined_, faded_;
  double true_peak_ = 0;
};

}  // namespace sectord::io
