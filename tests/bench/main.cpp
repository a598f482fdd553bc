#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "sections.hpp"

int main(int argc, char** argv) {
  using namespace sectord::bench;
  const std::vector<std::pair<std::string, void (*)()>> sections{
      {"load", report_load},         {"stages", report_stages},   {"solvers", report_solvers},
      {"periods", report_periods},   {"growth", report_growth},   {"daemon", report_daemon},
      {"controls", report_controls}, {"measure", report_measure}, {"takes", report_takes},
      {"sources", report_sources},   {"files", report_files}};
  const std::vector<std::string> wanted(argv + 1, argv + argc);
  for (const std::string& name : wanted) {
    if (std::ranges::any_of(sections, [&](const auto& section) { return section.first == name; })) continue;
    std::fputs("Usage: ./run bench [SECTION]...\nSections:", stderr);
    for (const auto& section : sections) std::fprintf(stderr, " %s", section.first.c_str());
    std::fputs("\n", stderr);
    return 2;
  }
  try {
    for (const auto& [name, report] : sections) {
      if (!wanted.empty() && std::ranges::count(wanted, name) == 0) continue;
      std::printf("\n== %s: ", name.c_str());
      report();
      std::fflush(stdout);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
