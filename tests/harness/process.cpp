#include "tests/harness/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <sstream>

#include "tests/harness/eventually.hpp"

namespace sectord::harness {
namespace {

pid_t spawn(Command command, const std::string& output_path) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const int output = open(output_path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  const pid_t id = fork();
  if (id == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    execvp(arguments[0], arguments.data());
    _exit(127);
  }
  close(output);
  if (id < 0) throw std::runtime_error("cannot start " + command.front());
  return id;
}

std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

}  // namespace

Process::Process(Command command) : id_(spawn(std::move(command), folder_.path("output"))) {}

Process::~Process() {
  signal(SIGTERM);
  signal(SIGCONT);
  if (eventually([this] { return !running(); })) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) {
  if (running()) kill(id_, number);
}

bool Process::running() {
  int status = 0;
  if (!exit_code_ && waitpid(id_, &status, WNOHANG) != 0) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !exit_code_;
}

int Process::wait() {
  if (!eventually([this] { return !running(); }))
    throw std::runtime_error("still running after:\n" + output());
  return exit_code_.value_or(-1);
}

std::string Process::output() const { return read_file(folder_.path("output")); }

std::string Process::wait_for_line(const std::string& text) {
  std::optional<std::string> rest;
  const bool over = eventually([&] {
    const bool ended = !running();
    const std::string so_far = output();
    const std::size_t start = so_far.find(text);
    const std::size_t end = so_far.find('\n', start);
    if (end != std::string::npos) rest = so_far.substr(start + text.size(), end - start - text.size());
    return rest || ended;
  });
  if (!over || !rest) throw std::runtime_error("no line with '" + text + "' in:\n" + output());
  return *rest;
}

long Process::kernel_figure(const std::string& field) const {
  const std::string status = read_file("/proc/" + std::to_string(id_) + "/status");
  const std::size_t start = status.find("\n" + field + ":");
  if (start == std::string::npos) throw std::runtime_error("the kernel reports no " + field);
  return std::stol(status.substr(start + field.size() + 2));
}

bool maps_file(pid_t id, const std::string& text) {
  return read_file("/proc/" + std::to_string(id) + "/maps").find(text) != std::string::npos;
}

Outcome run(Command command) {
  Process process(std::move(command));
  const int exit_code = process.wait();
  return {exit_code, process.output()};
}

}  // namespace sectord::harness
