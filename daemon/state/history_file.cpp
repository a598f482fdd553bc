#include "daemon/state/history_file.hpp"

#include <algorithm>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"

namespace sectord::state {
namespace {

constexpr unsigned kFormatVersion = 1;

/// Their ids start again at 1, and would mean other sources.
void forget_sources(google::protobuf::RepeatedPtrField<v1::StoredStep>& steps) {
  for (auto step = steps.begin(); step != steps.end();) {
    auto& keys = *step->mutable_keys();
    keys.erase(std::remove(keys.begin(), keys.end(), "source_gains"), keys.end());
    step = keys.empty() && !step->has_scene_before() ? steps.erase(step) : step + 1;
  }
}

}  // namespace

HistoryFile::HistoryFile(const std::filesystem::path& folder)
    : file_(folder / "history.json"), history_(std::make_shared<control::History>(read())) {}

v1::StoredHistory HistoryFile::read() {
  v1::StoredHistory stored;
  if (std::error_code ignored; !std::filesystem::exists(file_, ignored)) return stored;
  std::string problem;
  try {
    load(file_, stored, kFormatVersion);
    for (const auto* steps : {&stored.undo(), &stored.redo()}) {
      for (const v1::StoredStep& step : *steps) {
        for (const std::string& key : step.keys()) std::ignore = config::field_of(key);
      }
    }
    forget_sources(*stored.mutable_undo());
    forget_sources(*stored.mutable_redo());
    return stored;
  } catch (const Unreadable& failure) {
    problem = failure.what();
  } catch (const config::Error& failure) {
    problem = config::escaped(file_.string()) + " is damaged: " + failure.what();
  }
  log::warning("There is nothing to undo, and no present scene, because " + problem);
  unreadable_ = true;
  return {};
}

std::optional<std::string> HistoryFile::save() {
  const std::lock_guard lock(mutex_);
  const std::uint64_t edits = history_->edits();
  if (edits == saved_edits_) return std::nullopt;
  v1::StoredHistory stored = history_->stored();
  stored.set_format_version(kFormatVersion);
  try {
    if (unreadable_) set_aside(file_);
    unreadable_ = false;
    store(file_, stored, Spacing::kCompact);
  } catch (const DiskError& failure) {
    return std::string("The steps to undo are not saved: ") + failure.what();
  }
  saved_edits_ = edits;
  return std::nullopt;
}

}  // namespace sectord::state
