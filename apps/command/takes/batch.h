#pragma once

#include <functional>
#include <string>
#include <vector>

namespace pitchwell::command {

/// One take of a run.
struct BatchJob {
  std::string input;
  std::string output;
  /// Why it must not be run, as a line for the user; usually empty.
  std::string refusal;
};

struct Batch {
  std::vector<BatchJob> jobs;
  /// Where the outputs go; empty when one take goes to a file that was named.
  std::string folder;
};

/// Pairs inputs with outputs. `output` is a folder if it exists as one or ends in a slash, or if there are
/// several takes; then each keeps its name, and its place within an input folder. `type` replaces the
/// extensions, and a type that cannot be written becomes WAV. No output is an input or another's output.
Batch plan_batch(const std::vector<std::string>& inputs, const std::string& output, const std::string& type);

/// Runs the jobs on up to `threads` threads. One that throws is reported and does not stop the others.
/// Returns how many failed.
int run_jobs(const std::vector<BatchJob>& jobs, int threads,
             const std::function<void(const BatchJob&)>& work);

}  // namespace pitchwell::command
