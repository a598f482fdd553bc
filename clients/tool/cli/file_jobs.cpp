#include "clients/tool/cli/file_jobs.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <atomic>
#include <future>

#include "clients/tool/cli/output_options.hpp"
#include "config/schema/text.hpp"
#include "io/sound/take_files.hpp"

namespace sectord::tool {
namespace {

namespace fs = std::filesystem;

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// Each core may hold a take of 64 files.
void allow_many_files() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

std::string output_name(const std::string& input) {
  const fs::path path = fs::absolute(input).lexically_normal();
  if (!path.has_filename()) return path.parent_path().filename();
  return fs::is_directory(path) ? path.filename() : path.stem();
}

}  // namespace

void FileJobs::declare(Options& options) {
  options.several(
      "FILES", paths_,
      "IN... OUT\n"
      "IN: a recording of the capsules, or Ambisonics with --set input=ambix, n3d or fuma.\n"
      "It may be a folder or a list of mono files, or - for a pipe.\n"
      "OUT: the file to write (.wav, .rf64, .w64, .caf or .flac), or a folder for one file from each IN");
  input_.declare(options);
  options.text("--format", "ENDING", format_, "Of the files in a folder as OUT (wav)");
  options.number("--jobs", "N", jobs_, {1, 1024, true},
                 "How many of them are made at once (one for each core)");
}

void FileJobs::run(const Work& work) const {
  if (paths_.size() < 2) throw UsageError("IN and OUT are required; see --help");
  const std::vector inputs(paths_.begin(), paths_.end() - 1);
  const std::string& output = paths_.back();
  if (output.ends_with('/') || fs::is_directory(output)) return run_many(inputs, output, work);
  if (!format_.empty()) fail("--format is for a folder as OUT; a file's ending chooses its format");
  if (inputs.size() > 1 && io::is_same_series(inputs[0], output))
    fail("{} looks like one of the take's files, and would be replaced; give OUT after them",
         config::escaped(output));
  const std::unique_ptr<Take> take = input_.open(inputs);
  for (const std::string& file : take->files()) protect_input(file, output);
  Progress progress(take->shape().frames, take->shape().sample_rate);
  work(*take, output, progress);
}

void FileJobs::run_many(const std::vector<std::string>& inputs, const std::string& folder,
                        const Work& work) const {
  const std::string ending = format_.empty() ? ".wav" : format_.starts_with('.') ? format_ : "." + format_;
  std::vector<std::string> outputs;
  Shape total{.frames = 0};
  for (const std::string& input : inputs) {
    if (input == "-" || fs::is_fifo(input))
      fail("a pipe has no name for its file in {}; give that file as OUT", config::escaped(folder));
    const std::string output = fs::path(folder) / (output_name(input) + ending);
    if (std::ranges::count(outputs, output) > 0)
      fail("two takes would both become {}", config::escaped(output));
    for (const std::string& other : inputs) protect_input(other, output);
    outputs.push_back(output);
    try {
      const Shape shape = input_.open({input})->shape();
      total = {.sample_rate = shape.sample_rate,
               .frames = total.frames.value_or(0) + shape.frames.value_or(0)};
    } catch (const std::invalid_argument&) {
      continue;  // It is reported in its turn.
    }
  }
  fs::create_directories(folder);
  allow_many_files();

  Progress progress(total.frames, std::max(total.sample_rate, 1));
  std::atomic<std::size_t> next = 0;
  std::atomic<int> failures = 0;
  const auto work_on = [&] {
    for (std::size_t job = 0; (job = next++) < inputs.size();) {
      try {
        const std::unique_ptr<Take> take = input_.open({inputs[job]});
        for (const std::string& file : take->files()) protect_input(file, outputs[job]);
        work(*take, outputs[job], progress);
      } catch (const std::exception& failure) {
        report(config::escaped(outputs[job]) + " was not made: " + failure.what());
        ++failures;
      }
    }
  };
  std::vector<std::future<void>> workers(
      std::min<std::size_t>(inputs.size(), static_cast<int>(jobs_.value_or(usable_cores()))));
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work_on);
  for (std::future<void>& worker : workers) worker.get();
  if (failures > 0) fail("{} of {} files were not made", failures.load(), inputs.size());
}

}  // namespace sectord::tool
