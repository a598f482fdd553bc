#include "core/calibration/radius.hpp"

#include <gmock/gmock.h>

#include <random>

namespace sectord {
namespace {

/// What an em32's finder makes of plane waves on `real`, with noise of that RMS on every capsule.
FoundRadius found_on(const Array& real, const std::vector<Vec3>& sources, double noise = 0) {
  RadiusFinder finder(em32(), 48000);
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (int step = 0; step < 36; ++step) {
    const double frequency_hz = finder.lowest_hz() * std::exp2((step + 0.5) / 12);
    for (const Vec3 source : sources) {
      std::vector<std::complex<double>> capsules = plane_wave_response(real, source, frequency_hz);
      for (std::complex<double>& value : capsules)
        value += std::polar(noise * std::abs(normal(random)), 9 * normal(random));
      finder.add(frequency_hz, capsules);
    }
  }
  return finder.result(std::vector<double>(32, 1));
}

TEST(Radius, IsFoundFromOneWaveOrMany) {
  for (const double radius_m : {0.021, 0.042, 0.049}) {
    Array real = em32();
    real.radius_m = radius_m;
    for (const std::vector<Vec3>& sources : {std::vector{unit_vector(70, 20)}, spiral_grid(30)}) {
      const FoundRadius found = found_on(real, sources, 0.01);
      EXPECT_NEAR(found.radius_m / radius_m, 1, 0.015) << radius_m;
      EXPECT_EQ(found.differs_from(0.042), radius_m != 0.042);
    }
  }
}

TEST(Radius, WideCapsulesRaiseNoAlarm) {
  Array real = em32();
  real.capsule_diameter_m = 0.014;
  const FoundRadius found = found_on(real, spiral_grid(30));
  EXPECT_NEAR(found.radius_m, 0.042, 0.001);
  EXPECT_FALSE(found.differs_from(0.042));
}

TEST(Radius, NoiseOrSilenceCannotTell) {
  for (const FoundRadius& found : {found_on(em32(), spiral_grid(30), 30), found_on(em32(), {})}) {
    EXPECT_EQ(found.radius_m, 0);
    EXPECT_THAT(found.obstacle, testing::HasSubstr("above the noise"));
    EXPECT_FALSE(found.differs_from(0.042));
  }
}

}  // namespace
}  // namespace sectord
