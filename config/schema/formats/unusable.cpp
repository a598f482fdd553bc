#include "config/schema/formats/unusable.hpp"

#include <fmt/core.h>

#include <sstream>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

struct Known {
  std::string_view mark;
  std::string_view what;
  std::string_view advice;
};

constexpr std::string_view kWriteTable =
    "list the loudspeakers in a table, under the heading azimuth,elevation";
constexpr std::string_view kGiveSetup = "give the speaker setup, which SpatGRIS saves as a file of its own";
constexpr std::string_view kDownloadRaw = "download the raw file";
constexpr std::string_view kAddMessage = "give one with a define_loudspeakers or /speakers/aed message";

constexpr Known kFileStarts[] = {
    {"\x89HDF", "a SOFA or other HDF5 file", "give a SOFA file as head_file or responses_file"},
    {"MATLAB ", "a MATLAB file", kWriteTable},
    {"%PDF-", "a PDF document", kWriteTable},
    {"bplist0", "a binary property list", kWriteTable},
    {"RIFF", "a sound file", kWriteTable},
    {"RF64", "a sound file", kWriteTable},
    {"BW64", "a sound file", kWriteTable},
};

constexpr Known kLineStarts[] = {
    {"#DECODERMATRIX", "an ambix decoder preset, without positions", kWriteTable},
    {"#N canvas ", "a Pd patch", kAddMessage},
    {"----------begin_max5_patcher", "a compressed Max patch",
     "copy the loudspeakers' message into a text file"},
    {"<REAPER_PROJECT", "a REAPER project", "export the layout from the decoder plug-in"},
    {"<!DOCTYPE html", "a web page", kDownloadRaw},
    {"<!doctype html", "a web page", kDownloadRaw},
    {"version https://git-lfs", "a Git LFS pointer", kDownloadRaw},
};

constexpr Known kXmlRoots[] = {
    {"SPAT_GRIS_PROJECT_DATA", "a SpatGRIS project", kGiveSetup},
    {"ServerGRIS_Preset", "a SpatGRIS project", kGiveSetup},
    {"arrayconfiguration", "a VISR file of gains and delays", "give the file with <panningConfiguration>"},
    {"AmbisonicsPreset", "an ICST preset without <Points>", "give a speaker preset of the AmbiDecoder"},
    {"asdf", "an SSR scene", "give the file with <reproduction_setup>"},
    {"ebuCoreMain", "ADM metadata", "give its BS.2051 system by name, as in layout=4+5+0"},
    {"Workbook", "a spreadsheet in XML", "save it as CSV"},
    {"plist", "a property list", kWriteTable},
    {"html", "a web page", kDownloadRaw},
};

constexpr Known kTopKeys[] = {
    {"patcher", "a Max patch", kAddMessage},
    {"capsules", "a microphone array", "give it as input"},
};

LineError refusal(const Known& known) {
  return {0, fmt::format("has no loudspeaker positions that sectord can read: it is {}; {}", known.what,
                         known.advice)};
}

}  // namespace

void refuse_known_binary(std::string_view bytes) {
  if (is_utf8(bytes) && bytes.find('\0') == std::string_view::npos) return;
  for (const Known& known : kFileStarts) {
    if (bytes.starts_with(known.mark)) throw refusal(known);
  }
}

void refuse_known_text(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    for (const Known& known : kLineStarts) {
      if (trimmed(line).starts_with(known.mark)) throw refusal(known);
    }
  }
}

void refuse_xml(const Value& document) {
  for (const Known& known : kXmlRoots) {
    if (same_key(document.key, known.mark)) throw refusal(known);
  }
  throw LineError(0, "has no loudspeaker positions that sectord can read: its root is " +
                         excerpt(document.key) + "; give the XML of SpatGRIS, VISR, ICST or SSR");
}

void refuse_yaml(const Value& document) {
  for (const Known& known : kTopKeys) {
    if (document.find(known.mark) != nullptr) throw refusal(known);
  }
  throw LineError(
      0,
      "has no loudspeaker positions; give YAML with \"speakers:\", a table, or a file of IEM, SPARTA, "
      "AmbDec, EAR, SSR, SpatGRIS, VISR, ICST, Spat or vbap");
}

}  // namespace sectord::config
