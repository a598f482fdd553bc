#include "config/mapping/take_settings.hpp"

#include <google/protobuf/util/json_util.h>

#include "config/mapping/core_array.hpp"
#include "config/schema/arrays.hpp"
#include "config/schema/microphone.hpp"
#include "config/schema/print.hpp"
#include "core/sphere/harmonics.hpp"
#include "sectord/v1/takes.pb.h"

namespace sectord::config {
namespace {

constexpr unsigned kFormatVersion = 1;

}  // namespace

Keys rotation_keys() { return {"mounting.yaw_deg", "mounting.pitch_deg", "mounting.roll_deg"}; }

v1::Settings without_rotation(const v1::Settings& microphone) {
  return with_keys(microphone, {}, rotation_keys());
}

v1::Settings microphone_of(const v1::Settings& settings) {
  Keys keys{"input", "mounting.position"};
  keys.merge(rotation_keys());
  const bool is_array = !settings.has_input() || active_array(settings) != nullptr;
  keys.merge(is_array ? Keys{"capsule_trims_db", "excluded_capsules", "capsule_eq"} : Keys{"input_order"});
  if (settings.input() == kCustomArray) keys.insert("custom_array");
  v1::Settings microphone = with_keys({}, settings, keys);
  if (!is_array) microphone.set_input_order(ambisonic_order(settings));
  return microphone;
}

int input_channels(const v1::Settings& settings) {
  const v1::MicrophoneArray* array = active_array(settings);
  return array != nullptr ? array->capsules_size() : harmonic_count(ambisonic_order(settings));
}

std::string take_tag(const v1::Settings& settings) {
  v1::StoredTake stored;
  stored.set_format_version(kFormatVersion);
  *stored.mutable_microphone() = microphone_of(settings);
  *stored.mutable_spots() = settings.spots();
  return to_json(stored);
}

std::string loudspeakers_tag() {
  v1::StoredTake stored;
  stored.set_format_version(kFormatVersion);
  stored.set_holds_loudspeakers(true);
  return to_json(stored);
}

bool is_loudspeakers_tag(const std::string& tag) {
  v1::StoredTake stored;
  return google::protobuf::util::JsonStringToMessage(tag, &stored).ok() && stored.holds_loudspeakers();
}

std::optional<v1::Settings> microphone_in(const std::string& tag) {
  if (tag.empty()) return std::nullopt;
  if (is_loudspeakers_tag(tag)) throw Error("it holds loudspeaker signals, which are rendered already");
  v1::StoredTake stored;
  if (!google::protobuf::util::JsonStringToMessage(tag, &stored).ok() ||
      stored.format_version() != kFormatVersion || !stored.microphone().has_input())
    throw Error("its note of the microphone is damaged, or from a later release");
  return microphone_of(stored.microphone());
}

v1::Settings spots_in(const std::string& tag) {
  v1::StoredTake stored;
  v1::Settings settings;
  if (google::protobuf::util::JsonStringToMessage(tag, &stored).ok())
    *settings.mutable_spots() = stored.spots();
  return settings;
}

v1::Settings with_microphone(v1::Settings settings, const v1::Settings& microphone) {
  if (!microphone.has_input()) return settings;
  const v1::Settings wanted = with_keys({}, settings, {"sector_order", "sector_orders"});
  Update update{microphone,
                {"capsule_trims_db", "excluded_capsules", "input_order", "sector_order", "sector_orders"}};
  // A capsule may have failed during the take, after its note was written.
  if (settings.input() == microphone.input() && !selects_another_array(settings, microphone))
    update.settings.mutable_excluded_capsules()->MergeFrom(settings.excluded_capsules());
  settings = updated(settings, update);
  const v1::MicrophoneArray* array = active_array(settings);
  const int order = array != nullptr ? core_array(*array).order : ambisonic_order(settings);
  if (wanted.has_sector_order()) settings.set_sector_order(std::min(wanted.sector_order(), order));
  for (const v1::SectorOrderRange& range : wanted.sector_orders())
    (*settings.add_sector_orders() = range).set_order(std::min(range.order(), order));
  return settings;
}

}  // namespace sectord::config
