#include "io/sound/adm.hpp"

#include <algorithm>
#include <map>

#include "io/sound/wave_header.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::io {
namespace {

// The last digits of the common definitions' IDs.
const std::map<std::string, int> kPacks{{"0+2+0", 0x02}, {"0+5+0", 0x03}, {"2+5+0", 0x04}, {"4+5+0", 0x05},
                                        {"4+5+1", 0x10}, {"3+7+0", 0x07}, {"4+9+0", 0x08}, {"9+10+3", 0x09},
                                        {"0+7+0", 0x0f}, {"4+7+0", 0x17}};
const std::map<std::string, int> kChannels{
    {"M+030", 0x01}, {"M-030", 0x02}, {"M+000", 0x03}, {"LFE", 0x04},   {"M+110", 0x05}, {"M-110", 0x06},
    {"M+180", 0x09}, {"M+090", 0x0a}, {"M-090", 0x0b}, {"T+000", 0x0c}, {"U+030", 0x0d}, {"U+000", 0x0e},
    {"U-030", 0x0f}, {"U+110", 0x10}, {"U+180", 0x11}, {"U-110", 0x12}, {"U+090", 0x13}, {"U-090", 0x14},
    {"B+000", 0x15}, {"B+045", 0x16}, {"B-045", 0x17}, {"M+060", 0x18}, {"M-060", 0x19}, {"M+135", 0x1c},
    {"M-135", 0x1d}, {"U+135", 0x1e}, {"U-135", 0x1f}, {"LFE1", 0x20},  {"LFE2", 0x21},  {"U+045", 0x22},
    {"U-045", 0x23}, {"M+SC", 0x24},  {"M-SC", 0x25},  {"UH+180", 0x28}};

constexpr const char* kDocument = R"(<?xml version="1.0" encoding="UTF-8"?>
<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2017" xml:lang="en">
<coreMetadata><format><audioFormatExtended version="ITU-R_BS.2076-2">
<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="{0}">
<audioContentIDRef>ACO_1001</audioContentIDRef>
</audioProgramme>
<audioContent audioContentID="ACO_1001" audioContentName="{0}">
<audioObjectIDRef>AO_1001</audioObjectIDRef>
</audioContent>
<audioObject audioObjectID="AO_1001" audioObjectName="{0}">
<audioPackFormatIDRef>{1}</audioPackFormatIDRef>
{2}</audioObject>
{3}</audioFormatExtended></format></coreMetadata>
</ebuCoreMain>
)";

}  // namespace

std::string adm_chunks(const std::string& system, const std::vector<std::string>& speakers) {
  if (!kPacks.contains(system)) {
    std::vector<std::string> systems;
    systems.reserve(kPacks.size());
    for (const auto& [name, id] : kPacks) systems.push_back(name);
    fail("ADM needs a built-in layout of ITU-R BS.2051: {}", alternatives(systems));
  }
  const std::string pack = fmt::format("AP_0001{:04x}", kPacks.at(system));
  const bool one_subwoofer = std::ranges::count(speakers, "LFE2") == 0;
  std::string table = little_endian_bytes(speakers.size(), 2) + little_endian_bytes(speakers.size(), 2);
  std::string references;
  std::string tracks;
  int number = 0;
  for (const std::string& speaker : speakers) {
    const std::string uid = fmt::format("ATU_{:08x}", ++number);
    const std::string format =
        fmt::format("AT_0001{:04x}_01", kChannels.at(speaker == "LFE1" && one_subwoofer ? "LFE" : speaker));
    table.append(little_endian_bytes(number, 2)).append(uid).append(format).append(pack).push_back('\0');
    references += fmt::format("<audioTrackUIDRef>{}</audioTrackUIDRef>\n", uid);
    tracks += fmt::format(
        "<audioTrackUID UID=\"{}\"><audioTrackFormatIDRef>{}</audioTrackFormatIDRef>"
        "<audioPackFormatIDRef>{}</audioPackFormatIDRef></audioTrackUID>\n",
        uid, format, pack);
  }
  return riff_chunk("chna", table) +
         riff_chunk("axml", fmt::format(kDocument, system, pack, references, tracks));
}

}  // namespace sectord::io
