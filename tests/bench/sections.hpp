#pragma once

/// Each prints one table.
namespace sectord::bench {

void report_load();
void report_stages();
void report_solvers();
void report_periods();
void report_growth();
void report_daemon();
void report_controls();
void report_measure();
void report_takes();
void report_sources();
void report_files();

}  // namespace sectord::bench
