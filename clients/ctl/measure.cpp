#include <fmt/format.h>

#include <fstream>

#include "clients/ctl/changes.hpp"
#include "clients/ctl/failure.hpp"
#include "config/schema/channel_lists.hpp"
#include "config/schema/measurement_text.hpp"

namespace sectord::ctl {
namespace {

constexpr int kLastChannel = 256;

v1::GetMeasurementRequest result_request(const MeasureOptions& asked) {
  v1::RoomOptions options;
  if (!asked.room.empty()) options.set_room(asked.room);
  if (asked.front) options.set_front_channel(*asked.front);
  if (!asked.distance.empty()) config::set_distance(options, asked.distance);
  if (asked.tilt) options.set_tilt_db_per_octave(*asked.tilt);
  if (asked.no_eq) options.set_equalise(false);
  if (asked.no_repatch) options.set_repatch(false);
  v1::GetMeasurementRequest request;
  if (options.ByteSizeLong() > 0) *request.mutable_options() = options;
  // So that a slip of the hand replaces no show or layout.
  if (!asked.report.empty() && !config::lower_case(asked.report).ends_with(".html"))
    throw config::Error("--report: the name must end in .html");
  request.set_with_report(!asked.report.empty());
  return request;
}

void play_sweeps(const Connection& daemon, const Options& options) {
  const MeasureOptions& asked = options.measure;
  v1::MeasureRequest request;
  if (!asked.channels.empty()) {
    for (const int channel : config::parse_channels("--channels", asked.channels, kLastChannel))
      request.add_channels(channel);
  }
  request.set_purpose(asked.verify ? "verify" : asked.position ? "position" : "room");
  int shown = -1;
  daemon.watch(request, [&](const v1::MeasureResponse& news) {
    if (options.json || shown == news.channel()) return true;
    if (shown < 0) note("The programme is faded out. Keep the room quiet; Ctrl-C stops it.");
    if (news.channel() > 0)
      note(fmt::format("channel {} ({} of {})", news.channel(),
                       std::min(news.speakers_size() + 1, news.channel_count()), news.channel_count()));
    shown = news.channel();
    return true;
  });
}

void print_verification(const v1::Verification& verification) {
  print(config::verification_summary(verification) + '\n');
  for (const std::string& miss : verification.misses()) print("  " + miss + '\n');
}

void apply_or_offer(const Connection& daemon, const v1::Measurement& measurement, const Options& options) {
  v1::ApplyMeasurementRequest request;
  *request.mutable_options() = measurement.options();
  request.set_dry_run(!options.measure.apply);
  if (request.dry_run() && (options.json || !measurement.proposal().has_settings())) return;
  const auto response = daemon.call<v1::ApplyMeasurementResponse>(request);
  for (const std::string& warning : response.warnings()) note("warning: " + warning);
  if (options.json) return;
  if (response.effect().louder_db() > 0)
    print(fmt::format("Up to {:.1f} dB louder than before.\n", response.effect().louder_db()));
  print(request.dry_run()
            ? "Nothing was changed. To play it, repeat the command with --last --apply in place of "
              "--channels.\n"
            : "It plays now. `sectorctl measure --verify` checks it, and `sectorctl undo` takes it back.\n");
}

}  // namespace

void measure(const Options& options) {
  const MeasureOptions& asked = options.measure;
  const v1::GetMeasurementRequest request = result_request(asked);
  const Connection daemon = connect(options);
  if (!asked.last) play_sweeps(daemon, options);
  const auto response = daemon.call<v1::GetMeasurementResponse>(request);
  const v1::Measurement& measurement = response.measurement();
  if (measurement.speakers().empty())
    throw Failure(Cause::kOther, "nothing has been measured since sectord started");
  if (options.json) print_json(measurement);
  if (!options.json && !asked.verify) print(config::measurement_text(measurement));
  if (!options.json && measurement.has_verification()) print_verification(measurement.verification());
  if (!asked.report.empty() && !(std::ofstream(asked.report) << response.report() << std::flush))
    throw Failure(Cause::kOther,
                  "cannot write " + config::escaped(asked.report) + "; --last --report tries again");
  if (!asked.verify) apply_or_offer(daemon, measurement, options);
}

}  // namespace sectord::ctl
