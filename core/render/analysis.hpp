#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/math/limits.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {

inline constexpr int kMaxSectorsPerBand = 96;

/// The analysis as it leaves the audio thread, about 90 times a second. It is large: keep it on the heap.
struct AnalysisFrame {
  struct Band {
    float low_hz, high_hz;
    int order;  ///< 0 above aliasing, where the capsules are analysed directly.
    int first_sector, sector_count;
    float diffuse_intensity;  ///< What a diffuse field leaves of a sector's vector, over its energy.

    bool operator==(const Band&) const = default;
  };
  /// `x`, `y` and `z` point at the source, and are as long as `energy` for a single plane wave. Energy is
  /// mean square pressure: the sectors of all bands add up to 0.5 for a full-scale sine.
  struct Sector {
    float x, y, z, energy;
  };

  struct Source {
    std::uint32_t id;
    float x, y, z;  ///< A unit vector.
    float energy;
  };

  std::uint64_t frame_time;      ///< Frames that the engine had taken in.
  std::uint64_t dropped_before;  ///< Analysis frames lost since the last one, because nobody read them.
  int band_count;
  std::array<Band, kMaxBands> bands;
  std::array<Sector, static_cast<std::size_t>(kMaxBands) * kMaxSectorsPerBand> sectors;
  int source_count;
  std::array<Source, kMaxSources> sources;
};

/// Sound that arrives in one sector, one band, or the whole field.
struct Arrival {
  double azimuth_deg = 0;
  double elevation_deg = 0;
  double diffuseness = 0;  ///< 0 for a plane wave, 1 for a diffuse field or silence.
  double energy = 0;
};

struct BandReport {
  double low_hz = 0;
  double high_hz = 0;
  int order = 0;
  Arrival total;
  std::vector<Arrival> sectors;
};

/// A lasting source. Its id, from 1, stays with it through pauses and swaps.
struct SourceReport {
  std::uint32_t id = 0;
  double azimuth_deg = 0;
  double elevation_deg = 0;
  double energy = 0;  ///< Of its direct sound.
};

struct AnalysisReport {
  std::uint64_t frame_time = 0;
  /// The direction of the strongest source, never a mean of two, with the directional energy near it.
  Arrival dominant;
  double diffuseness = 0;  ///< Of all sectors, weighted by energy.
  double energy = 0;
  std::vector<BandReport> bands;
  std::vector<SourceReport> sources{};  ///< Oldest first, and where they were last.
};

/// Averages analysis frames down to a reader's own rate, so that a short sound between reports still shows.
class AnalysisAverager {
 public:
  /// Starts afresh if the frame's bands differ from those gathered so far.
  void add(const AnalysisFrame& frame);
  [[nodiscard]] bool empty() const { return frame_count_ == 0; }
  /// The mean since the last call.
  [[nodiscard]] AnalysisReport take();

 private:
  struct Sum {
    Vec3 intensity;
    double energy = 0;
  };

  std::uint64_t frame_time_ = 0;
  int frame_count_ = 0;
  std::vector<AnalysisFrame::Band> bands_;
  std::vector<Sum> sectors_;
  std::vector<SourceReport> sources_;  ///< With their energies summed.
};

}  // namespace sectord
