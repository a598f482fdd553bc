#pragma once

#include <memory>
#include <vector>

#include "core/array/measured.hpp"
#include "core/sphere/rotation.hpp"

namespace sectord {

enum class Encoding { kTikhonov, kZotter, kMeasured };

/// How the input becomes harmonics. Only `mounting` also applies to Ambisonic input.
struct MicrophoneSettings {
  Encoding encoding = Encoding::kTikhonov;
  std::vector<double>
      cut_on_hz{};  ///< Zotter's, for orders 1 and up. If empty, they follow from the noise boost.
  std::shared_ptr<const MeasuredResponses> responses{};  ///< For kMeasured. Compared by identity.
  bool em32_equaliser = false;
  std::vector<double> trims_db{};  ///< By capsule; missing ones are 0.
  std::vector<int> excluded{};     ///< Capsules, counted from 1.
  Mounting mounting{};
  bool learn_gains = false;  ///< Of the capsules without a trim, from the programme.

  bool operator==(const MicrophoneSettings&) const = default;
};

}  // namespace sectord
