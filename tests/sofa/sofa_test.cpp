// SOFA files, from the bytes to the controller and the calibration. The tests write them with netCDF.

#include "io/sofa/sofa.hpp"

#include <gmock/gmock.h>
#include <netcdf.h>

#include <numeric>

#include "config/schema/load.hpp"
#include "core/calibration/calibration.hpp"
#include "core/output/head_check.hpp"
#include "daemon/control/controller.hpp"
#include "tests/harness/folder.hpp"
#include "tests/harness/jack_server.hpp"

namespace sectord::config {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

struct Variable {
  std::vector<std::size_t> shape;
  std::vector<double> values;
  std::string type{};
  std::string units{};
  std::string letters{};  ///< The names of its dimensions.
};
using Content = std::map<std::string, Variable>;

void check(int status) {
  if (status != NC_NOERR) throw std::runtime_error(nc_strerror(status));
}

/// Two measurements, from the left and from above, at two receivers.
Content small() {
  return {{"Data.IR", {{2, 2, 2}, {1, 2, 3, 4, 5, 6, 7, 8}}},
          {"Data.SamplingRate", {{1}, {44100}}},
          {"SourcePosition", {{2, 3}, {90, 0, 2, 0, 90, 2}, "spherical"}}};
}

/// An em32 with `gains`, measured without the directions below -40 degrees.
Content measured_em32(const std::vector<double>& gains, int sample_rate) {
  constexpr int kTaps = 256;
  std::vector<Vec3> directions = spiral_grid(120);
  std::erase_if(directions, [](Vec3 direction) { return elevation_deg(direction) < -40; });
  std::vector<AngularResponse> model;
  for (int bin = 0; bin <= kTaps / 2; ++bin) model.emplace_back(em32(), 1.0 * bin * sample_rate / kTaps);
  Variable positions{{directions.size(), 3}, {}, "cartesian"};
  Variable responses{{directions.size(), 32, kTaps}, {}};
  const std::vector<Vec3> capsules = capsule_directions(em32());
  scene::Fft fft(kTaps);
  for (const Vec3 direction : directions) {
    positions.values.insert(positions.values.end(), {direction.x, direction.y, direction.z});
    for (int capsule = 0; capsule < 32; ++capsule) {
      scene::Spectrum spectrum(model.size());
      for (int bin = 0; bin <= kTaps / 2; ++bin)
        spectrum[bin] = gains[capsule] * std::polar(1.0, -kPi * bin / 2) *
                        model[bin].at(dot(direction, capsules[capsule]));
      std::ranges::copy(fft.inverse(spectrum), std::back_inserter(responses.values));
    }
  }
  return {{"Data.IR", responses},
          {"Data.SamplingRate", {{1}, {1.0 * sample_rate}}},
          {"SourcePosition", positions}};
}

class Sofa : public testing::Test {
 protected:
  /// In small compressed chunks of floats, or plainly in doubles.
  std::string write(const Content& content, bool packed = false) const {
    int file = 0;
    check(nc_create(path.c_str(), NC_NETCDF4, &file));
    for (const auto& [name, variable] : content) {
      std::vector<int> dimensions;
      std::vector<std::size_t> chunk;
      for (const std::size_t length : variable.shape) {
        const std::string label = variable.letters.empty() ? name + std::to_string(dimensions.size())
                                                           : variable.letters.substr(dimensions.size(), 1);
        if (nc_inq_dimid(file, label.c_str(), &dimensions.emplace_back()) != NC_NOERR)
          check(nc_def_dim(file, label.c_str(), length, &dimensions.back()));
        chunk.push_back((length + 1) / 2);
      }
      int id = 0;
      check(nc_def_var(file, name.c_str(), packed ? NC_FLOAT : NC_DOUBLE, static_cast<int>(dimensions.size()),
                       dimensions.data(), &id));
      if (packed) check(nc_def_var_chunking(file, id, NC_CHUNKED, chunk.data()));
      if (packed) check(nc_def_var_deflate(file, id, 1, 1, 4));
      if (!variable.type.empty())
        check(nc_put_att_text(file, id, "Type", variable.type.size(), variable.type.data()));
      if (!variable.units.empty())
        check(nc_put_att_text(file, id, "Units", variable.units.size(), variable.units.data()));
      if (!variable.values.empty()) check(nc_put_var_double(file, id, variable.values.data()));
    }
    check(nc_close(file));
    return path;
  }

  std::string write_with(Content changes) const {
    changes.merge(small());
    return write(changes);
  }

  void expect_directions(const Content& changes, const std::vector<Vec3>& wanted) const {
    const std::vector<Vec3> found = io::read_sofa(write_with(changes)).directions;
    ASSERT_EQ(found.size(), wanted.size());
    for (std::size_t i = 0; i < found.size(); ++i)
      EXPECT_LT(length(found[i] - normalised(wanted[i])), 1e-9) << i;
  }

  /// The numbers of the measurements that are kept, of those at these azimuths, elevations and distances.
  [[nodiscard]] std::vector<float> kept_of(const std::vector<double>& positions) const {
    const std::size_t count = positions.size() / 3;
    Variable responses{{count, 1, 1}, std::vector<double>(count)};
    std::iota(responses.values.begin(), responses.values.end(), 1);
    return io::read_sofa(
               write_with({{"Data.IR", responses}, {"SourcePosition", {{count, 3}, positions, "spherical"}}}))
        .samples;
  }

  static void expect_refusal(const std::string& file, const std::string& cause) {
    EXPECT_THAT([&] { return io::read_sofa(file); },
                testing::ThrowsMessage<std::invalid_argument>(HasSubstr(cause)));
  }

  harness::Folder folder;
  std::string path = folder.path("a.sofa");
};

TEST_F(Sofa, ReadsPlainAndPackedFiles) {
  for (const bool packed : {false, true}) {
    const ImpulseResponses responses = io::read_sofa(write(small(), packed));
    EXPECT_EQ(std::tuple(responses.sample_rate, responses.capsule_count, responses.tap_count),
              std::tuple(44100, 2, 2));
    EXPECT_THAT(responses.samples, ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
    ASSERT_EQ(responses.directions.size(), 2U);
    EXPECT_NEAR(responses.directions[0].y, 1, 1e-9);
    EXPECT_NEAR(responses.directions[1].z, 1, 1e-9);
  }
}

TEST_F(Sofa, DirectionsAreAsTheListenerSeesThem) {
  const ImpulseResponses turned =
      io::read_sofa(write_with({{"SourcePosition", {{1, 3}, {3, 0, 1}, "cartesian"}},
                                {"ListenerPosition", {{1, 3}, {0, 0, 1}, "cartesian"}},
                                {"ListenerView", {{2, 3}, {0, 0, 1, 90, 0, 1}, "spherical"}}}));
  EXPECT_NEAR(turned.directions[0].x, 1, 1e-9);
  EXPECT_NEAR(turned.directions[1].y, -1, 1e-9);
}

TEST_F(Sofa, TheUpVectorTakesTheViewsTypeUnlessItIsTheToolboxsDefault) {
  const Variable turning{{2, 3}, {0, 0, 1, 90, 0, 1}, "spherical"};
  const Variable ahead{{1, 3}, {1, 0, 0}, "cartesian"};
  for (const std::vector<double>& up : {std::vector<double>{0, 90, 1}, {0, 0, 1}}) {
    expect_directions({{"SourcePosition", ahead}, {"ListenerView", turning}, {"ListenerUp", {{1, 3}, up}}},
                      {{1, 0, 0}, {0, -1, 0}});
  }
  // Facing the floor, with the top of the head forward.
  expect_directions(
      {{"ListenerView", {{1, 3}, {0, -90, 1}, "spherical"}}, {"ListenerUp", {{1, 3}, {0, 0, 1}}}},
      {{0, 1, 0}, {-1, 0, 0}});
}

TEST_F(Sofa, UnitsCount) {
  expect_directions(
      {{"SourcePosition", {{2, 3}, {kPi, 0, 1, 0, kPi / 2, 1}, "Spherical ", "radian, radian, metre"}}},
      {{-1, 0, 0}, {0, 0, 1}});
  expect_directions({{"SourcePosition", {{2, 3}, {100, 100, 0, 100, -100, 0}, "cartesian", "centimetre"}},
                     {"ListenerPosition", {{1, 3}, {1, 0, 0}, "cartesian", "meter"}}},
                    {{0, 1, 0}, {0, -1, 0}});
}

TEST_F(Sofa, AnEmitterIsPlacedInItsSourcesCoordinates) {
  const Variable origin{{1, 3}, {0, 0, 0}, "spherical"};
  // Emitter by coordinate by measurement.
  expect_directions(
      {{"SourcePosition", origin}, {"EmitterPosition", {{1, 3, 2}, {0, -1, 1, 0, 0, 0}, "cartesian"}}},
      {{0, 1, 0}, {-1, 0, 0}});
  expect_directions({{"SourcePosition", {{1, 3}, {2, 0, 0}, "cartesian"}},
                     {"SourceView", {{2, 3}, {1, 0, 0, -1, 0, 0}, "cartesian"}},
                     {"EmitterPosition", {{1, 3, 1}, {90, 0, 2}, "spherical"}}},
                    {{1, 1, 0}, {1, -1, 0}});
}

TEST_F(Sofa, EachEmitterIsADirectionInBothOrdersOfTheDimensions) {
  Content content{{"Data.SamplingRate", {{1}, {48000}}},
                  {"SourcePosition", {{1, 3}, {0, 0, 0}, "spherical"}},
                  {"EmitterPosition", {{2, 3, 1}, {90, 0, 2, 0, 90, 2}, "spherical", "", "ECI"}},
                  {"Data.Delay", {{1, 2, 2}, {0, 1, 0, 0}, "", "", "IRE"}}};
  for (const Variable& responses : {Variable{{1, 2, 2, 2}, {1, 5, 2, 6, 3, 7, 4, 8}, "", "", "MRNE"},
                                    Variable{{1, 2, 2, 2}, {1, 2, 5, 6, 3, 4, 7, 8}, "", "", "MREN"}}) {
    content["Data.IR"] = responses;
    expect_directions(content, {{0, 1, 0}, {0, 0, 1}});
    EXPECT_THAT(io::read_sofa(path).samples, ElementsAre(1, 2, 0, 3, 4, 0, 0, 5, 6, 7, 8, 0));
  }
  content["EmitterPosition"].type = "Spherical Harmonics";
  expect_refusal(write(content), "spherical harmonics in place of directions");
  content["EmitterPosition"] = {{1, 3, 1}, {1, 0, 0}, "cartesian"};
  expect_refusal(write(content), "three numbers for each emitter");
}

TEST_F(Sofa, TheFarthestDistanceThatCoversTheDirectionsIsKept) {
  EXPECT_THAT(kept_of({0, 0, 0.2, 0, 0, 1.5, 90, 0, 1.48, 100, 0, 0.2, 5, 0, 0.7}), ElementsAre(2, 3));
  EXPECT_THAT(kept_of({0, 0, 3, 0, 0, 1, 90, 0, 1, 180, 0, 1}), ElementsAre(2, 3, 4));
  EXPECT_THAT(kept_of({0, 0, 1, 0, 0, 1.01, 0, 0, 1.02}), ElementsAre(3));
  EXPECT_THAT(kept_of({0, 0, 1, 90, 0, 2, 180, 0, 3}), ElementsAre(1, 2, 3));
}

TEST_F(Sofa, TheEarsAreExchangedOnlyIfTheirPositionsAndTheSoundAgree) {
  const auto ears = [&](double first_y, const std::vector<double>& taps) {
    return io::read_sofa(
               write_with({{"Data.IR", {{2, 2, 1}, taps}},
                           {"SourcePosition", {{2, 3}, {90, 0, 1, 270, 0, 1}, "spherical"}},
                           {"ReceiverPosition", {{2, 3, 1}, {0, first_y, 0, 0, -first_y, 0}, "cartesian"}}}))
        .samples;
  };
  EXPECT_THAT(ears(-0.09, {1, 4, 3, 1}), ElementsAre(4, 1, 1, 3));
  EXPECT_THAT(ears(-0.09, {4, 1, 1, 3}), ElementsAre(4, 1, 1, 3));
  EXPECT_THAT(ears(0.09, {1, 4, 3, 1}), ElementsAre(1, 4, 3, 1));
}

TEST_F(Sofa, DelaysAreAppliedFractionsIncluded) {
  EXPECT_THAT(io::read_sofa(write_with({{"Data.Delay", {{1, 2}, {10, 11}}}})).samples,
              ElementsAre(1, 2, 0, 0, 3, 4, 5, 6, 0, 0, 7, 8));
  const ImpulseResponses moved = io::read_sofa(
      write_with({{"Data.IR", {{2, 2, 1}, {1, 1, 1, 1}}}, {"Data.Delay", {{2, 2}, {0, 0, 0, 2.3}}}}));
  const auto transfer = [&](int response) {  // At one radian a sample
    std::complex<double> sum;
    for (int tap = 0; tap < moved.tap_count; ++tap)
      sum +=
          std::polar(1.0, -1.0 * tap) * static_cast<double>(moved.samples[response * moved.tap_count + tap]);
    return sum;
  };
  EXPECT_LT(std::abs(transfer(3) / transfer(0) - std::polar(1.0, -2.3)), 1e-3);
}

TEST_F(Sofa, BadFilesAreRefusedWithTheCause) {
  expect_refusal(folder.path("gone.sofa"), "No such file");
  expect_refusal(folder.path(""), "is not a plain file");
  expect_refusal(folder.write("text.sofa", "RIFF"), "is not a SOFA file");
  expect_refusal(write({{"Data.Real", {{1}, {1}}}}), "holds transfer functions, not impulse responses");
  expect_refusal(write({{"Data.SOS", {{1}, {1}}}}), "holds no impulse responses");
  expect_refusal(write_with({{"Data.IR", {{2, 2, 2}, {}}}}), "missing, NaN or infinite");
  expect_refusal(write_with({{"Data.IR", {{2, 1, 1}, {0, 0}}}}), "holds only silence");
  expect_refusal(write_with({{"Data.IR", {{2, 1 << 20, 1 << 20}, {}}}}), "is too large");
  expect_refusal(write_with({{"Data.SamplingRate", {{1}, {48}}}}), "sample rate");
  expect_refusal(write_with({{"Data.Delay", {{3}, {1, 2, 3}}}}), "Data.Delay");
  expect_refusal(write_with({{"SourcePosition", {{1, 3}, {1, 2, 3}}}}), "spherical or cartesian");
  expect_refusal(write_with({{"SourcePosition", {{2}, {1, 2}, "cartesian"}}}), "three numbers for each");
  const std::uintmax_t size = fs::file_size(write(small()));
  for (const std::uintmax_t length : {size - 1, size / 2, std::uintmax_t{20}}) {
    fs::resize_file(path, length);
    expect_refusal(path, "is cut short");
  }
  fs::resize_file(path, size);  // As a download that reserved its space
  expect_refusal(path, "is damaged");
}

TEST_F(Sofa, AKemarHearsTheLeftLouderInItsLeftEar) {
  const std::string kemar = "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa";
  if (!fs::exists(kemar)) GTEST_SKIP() << kemar << " is absent";
  const ImpulseResponses head = io::read_sofa(kemar);
  ASSERT_EQ(std::tuple(head.directions.size(), head.capsule_count, head.sample_rate),
            std::tuple(710U, 2, 44100));
  const auto left = std::ranges::max_element(head.directions, {}, &Vec3::y) - head.directions.begin();
  const auto energy = [&](int ear) {
    const float* taps = &head.samples[(2 * left + ear) * head.tap_count];
    return std::inner_product(taps, taps + head.tap_count, taps, 0.0);
  };
  EXPECT_GT(energy(0), 4 * energy(1));
  EXPECT_THAT(head_warnings(head), testing::IsEmpty());
}

TEST_F(Sofa, AFileIsSharedUntilItChanges) {
  const auto first = io::shared_sofa(write(small()));
  EXPECT_EQ(io::shared_sofa(folder.path("./a.sofa")), first);
  fs::last_write_time(path, fs::last_write_time(path) + std::chrono::seconds(1));
  EXPECT_NE(io::shared_sofa(path), first);
}

TEST_F(Sofa, TheControllerTakesAFileFromItsDataDirsAndThenDoesWithoutTheDisk) {
  harness::claim_jack_server_name();
  control::Controller controller(default_settings(), {}, control::LoadLimit(0), {folder.path("")});
  const auto set = [&](const std::string& assignment) {
    return controller.apply({parse_update({assignment})});
  };
  const auto refusal = [](const char* cause) { return testing::ThrowsMessage<Error>(HasSubstr(cause)); };
  write(small());
  EXPECT_THAT([&] { set("responses_file=a.sofa"); }, refusal("wrong number of receivers: 2, where 32"));
  EXPECT_THAT([&] { set("responses_file=" + harness::Folder().write("b.sofa", "")); }, refusal("data_dirs"));

  write(measured_em32(std::vector<double>(32, 1), 44100));
  EXPECT_EQ(set("responses_file=a.sofa").snapshot.settings.encoder(), "measured");
  EXPECT_EQ(set("responses_file=a.sofa").snapshot.revision, 2U);
  fs::last_write_time(path, fs::last_write_time(path) + std::chrono::seconds(1));
  EXPECT_EQ(set("responses_file=a.sofa").snapshot.revision, 3U);
  fs::remove(path);
  EXPECT_EQ(set("mute=true").snapshot.revision, 4U);
  EXPECT_EQ(set("layout=stereo").snapshot.revision, 5U);
  EXPECT_THAT(set("input=zm1").warnings,
              testing::Contains(HasSubstr("responses_file was set for the previous array")));
}

TEST_F(Sofa, CalibrationRecoversMismatchWithoutTheBottomDirections) {
  std::vector<double> gains(32);
  for (int capsule = 0; capsule < 30; ++capsule) gains[capsule] = std::pow(10, (capsule % 5 - 2) / 20.0);
  gains[31] = -1;
  const Calibration found = calibrate(em32(), io::read_sofa(write(measured_em32(gains, 48000), true)));
  for (int capsule = 0; capsule < 30; ++capsule) EXPECT_NEAR(found.trims_db[capsule], 2 - capsule % 5, 0.02);
  EXPECT_THAT(found.dead, ElementsAre(31));
  EXPECT_THAT(found.inverted, ElementsAre(32));
  EXPECT_LT(found.unevenness_db, 0.1);
  EXPECT_NEAR(found.radius.radius_m, 0.042, 0.0005);
}

}  // namespace
}  // namespace sectord::config
