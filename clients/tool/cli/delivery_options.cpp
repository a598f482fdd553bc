#include "clients/tool/cli/delivery_options.hpp"

#include <numeric>

#include "config/schema/text.hpp"
#include "core/math/decibels.hpp"
#include "io/sound/adm.hpp"
#include "io/sound/channel_mask.hpp"
#include "io/sound/loudness.hpp"

namespace sectord::tool {
namespace {

constexpr double kDefaultCeilingDb = -1;

Layout written_layout(const RenderSettings& settings) {
  if (settings.binaural.use != Binaural::Use::kAsLayout) return settings.layout;
  return {"", {{"L", 1, 30}, {"R", 2, -30}}};
}

Layout reordered(Layout layout, const std::vector<int>& order) {
  for (Loudspeaker& speaker : layout.speakers)
    speaker.channel = static_cast<int>(std::ranges::find(order, speaker.channel - 1) - order.begin()) + 1;
  std::ranges::sort(layout.speakers, {}, &Loudspeaker::channel);
  return layout;
}

class ReorderedStream final : public Stream {
 public:
  ReorderedStream(Stream& source, std::vector<int> order) : source_(source), order_(std::move(order)) {}

  [[nodiscard]] Shape shape() const override { return source_.shape(); }
  int read(std::span<float* const> channels, int frames) override {
    std::vector<float*> places(channels.size());
    for (std::size_t c = 0; c < channels.size(); ++c) places[order_[c]] = channels[c];
    return source_.read(places, frames);
  }

 private:
  Stream& source_;
  std::vector<int> order_;
};

void write_scaled(PendingFile& draft, double gain_db, int channels, SoundWriter& writer) {
  const auto gain = static_cast<float>(db_to_gain(gain_db));
  std::vector<float> samples(static_cast<std::size_t>(channels) * Block::kFrames);
  draft.seek(0, SEEK_SET);
  while (const std::int64_t bytes =
             draft.read(samples.data(), std::ssize(samples) * static_cast<int>(sizeof(float)))) {
    const std::span piece = std::span(samples).first(bytes / sizeof(float));
    for (float& sample : piece) sample *= gain;
    writer.write(piece);
    stop_if_asked();
  }
}

}  // namespace

void DeliveryOptions::declare(Options& options) {
  options.text("--channel-order", "layout|wav", order_,
               "wav is WAV's own order, which its channel mask can label (layout)");
  options.flag("--adm", adm_,
               "Write BW64 with ADM metadata, for a layout of BS.2051; the ending .bw64 does so too");
  options.number("--loudness", "LUFS", target_lufs_, {-60, -5},
                 "Normalise to this integrated loudness, such as -23");
  options.number("--true-peak", "DBTP", ceiling_db_, {-20, 0}, "The most that normalising may reach (-1)");
}

std::vector<int> DeliveryOptions::file_order(const Layout& layout) const {
  std::vector<int> order(layout.channel_count());
  std::iota(order.begin(), order.end(), 0);
  if (config::lower_case(order_) == "layout") return order;
  if (config::lower_case(order_) != "wav")
    fail("--channel-order: {} is not allowed; give layout or wav", config::excerpt(order_));
  const std::vector<std::uint32_t> bits = io::speaker_bits(layout);
  if (bits.empty())
    fail(
        "--channel-order: WAV has no names for some of this layout's loudspeakers; for a layout of BS.2051, "
        "use --adm");
  std::ranges::sort(order, {}, [&](int channel) { return bits[channel]; });
  return order;
}

double DeliveryOptions::normalising_gain_db(const std::string& name, double lufs, double true_peak_db) const {
  if (!std::isfinite(lufs)) {
    warn(name + " is silent or too short to have a loudness, and is not normalised");
    return 0;
  }
  const double wanted_db = target_lufs_.value_or(lufs) - lufs;
  const double room_db = ceiling_db_.value_or(kDefaultCeilingDb) - true_peak_db;
  if (wanted_db > room_db + 0.05) {
    warn(fmt::format("{} stays {:.1f} LU under --loudness, as its true peak would pass {:g} dBTP", name,
                     wanted_db - room_db, ceiling_db_.value_or(kDefaultCeilingDb)));
  }
  return std::min(wanted_db, room_db);
}

void DeliveryOptions::write(const OutputOptions& output, const std::string& path, Stream& stream,
                            const RenderSettings& settings, const std::string& system,
                            Progress& progress) const {
  const std::string name = config::escaped(path);
  const std::vector<int> order = file_order(written_layout(settings));
  const Layout layout = reordered(written_layout(settings), order);
  const Shape shape = stream.shape();
  io::Labels labels{.mask = io::channel_mask(io::speaker_bits(layout)),
                    .mask_is_wanted = config::lower_case(order_) == "wav"};
  if (adm_ || config::lower_case(path).ends_with(".bw64")) {
    std::vector<std::string> speakers;
    for (const Loudspeaker& speaker : layout.speakers) speakers.push_back(speaker.name);
    labels.adm_chunks = io::adm_chunks(system, speakers);
  }
  if (ceiling_db_ && !target_lufs_) fail("--true-peak limits the normalising, and needs --loudness");
  std::optional<io::LoudnessMeter> meter;
  if (shape.channels <= io::LoudnessMeter::kMostChannels) meter.emplace(layout, shape.sample_rate);
  if (!meter && target_lufs_)
    fail("--loudness: at most 64 channels can be measured, and this has {}", shape.channels);

  const auto writer = output.open(path, shape, std::move(labels));
  std::optional<PendingFile> draft;  // IN may be a pipe, which cannot be rendered twice.
  if (target_lufs_)
    draft.emplace(path, shape.frames.value_or(0) * shape.channels * static_cast<int>(sizeof(float)));
  ReorderedStream ordered(stream, order);
  pump(ordered, progress, [&](Block& block, int frames) {
    const std::span<const float> samples = block.interleaved(frames);
    if (meter) meter->add(block.channels(), samples);
    if (!draft) return writer->write(samples);
    draft->write(samples.data(), static_cast<std::int64_t>(samples.size_bytes()));
    draft->check();
  });
  if (!meter) {
    writer->finish();
    return tell(name + ": the loudness of over 64 channels is not measured");
  }
  const double lufs = meter->integrated_lufs();
  const double true_peak_db = meter->true_peak_db();
  const double gain_db = draft ? normalising_gain_db(name, lufs, true_peak_db) : 0;
  if (draft) write_scaled(*draft, gain_db, shape.channels, *writer);
  writer->finish();
  const std::string loudness = std::isfinite(lufs)
                                   ? fmt::format("integrated loudness {:.1f} LUFS", lufs + gain_db)
                                   : "too short or quiet to have a loudness";
  tell(fmt::format("{}: {}, true peak {:.1f} dBTP{}", name, loudness, true_peak_db + gain_db,
                   draft ? fmt::format(", after a gain of {:+.1f} dB", gain_db) : ""));
}

}  // namespace sectord::tool
