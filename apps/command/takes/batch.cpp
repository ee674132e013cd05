#include "apps/command/takes/batch.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <set>
#include <thread>

#include "apps/command/cli/arguments.h"
#include "apps/command/cli/console.h"
#include "apps/io/audio/output_encoding.h"
#include "apps/io/files/paths.h"

namespace pitchwell::command {
namespace {

std::string within(const std::string& folder, const std::string& name) {
  return folder + (folder.ends_with('/') ? "" : "/") + name;
}

std::string output_name_for(const std::string& name, const std::string& type) {
  if (type.empty() && io::can_write_type(io::extension_of(name))) return name;
  return io::without_extension(name) + "." + (type.empty() ? "wav" : type);
}

void add_folder(const std::string& input, const std::string& type, Batch& batch) {
  try {
    const std::vector<std::string> names = io::list_recordings(input, batch.folder);
    if (names.empty()) throw Error(io::input_name(input) + ": holds no recordings");
    for (const std::string& name : names) {
      batch.jobs.push_back({within(input, name), within(batch.folder, output_name_for(name, type)), ""});
    }
  } catch (const Error& error) {
    batch.jobs.push_back({input, "", error.what()});
  }
}

void refuse_collisions(std::vector<BatchJob>& jobs) {
  std::set<io::FileIdentity> inputs;
  for (const BatchJob& job : jobs) {
    if (const auto identity = io::identity_of(job.input)) inputs.insert(*identity);
  }
  std::map<std::string, std::string> input_of_output;
  for (BatchJob& job : jobs) {
    if (!job.refusal.empty()) continue;
    const auto identity = io::identity_of(job.output);
    const auto [earlier, is_first] = input_of_output.emplace(job.output, job.input);
    if (identity && inputs.contains(*identity)) {
      job.refusal = io::output_name(job.output) + ": is an input, and an input is never overwritten";
    } else if (!is_first) {
      job.refusal = io::input_name(job.input) + ": left out, because " + io::output_name(job.output) +
                    " is already the output of " + io::input_name(earlier->second);
    }
  }
}

}  // namespace

Batch plan_batch(const std::vector<std::string>& inputs, const std::string& output, const std::string& type) {
  const bool is_many = inputs.size() > 1 || io::is_folder(inputs.front());
  if (!is_many && !io::is_folder(output) && !output.ends_with('/'))
    return {{{inputs.front(), output, ""}}, ""};

  const std::string extension = io::extension_of(output);
  const bool is_named_as_file =
      !output.ends_with('/') && (io::can_write_type(extension) || io::is_video_type(extension));
  if (output == io::standard_stream || (!io::is_folder(output) && (is_named_as_file || io::exists(output)))) {
    throw UsageError(io::output_name(output) + ": several takes need a folder as their output");
  }
  Batch batch{{}, output};
  for (const std::string& input : inputs) {
    if (input == io::standard_stream)
      throw UsageError("standard input has no name to give a file in a folder");
    if (io::is_folder(input)) {
      add_folder(input, type, batch);
    } else {
      batch.jobs.push_back({input, within(output, output_name_for(io::file_name(input), type)), ""});
    }
  }
  refuse_collisions(batch.jobs);
  return batch;
}

int run_jobs(const std::vector<BatchJob>& jobs, int threads,
             const std::function<void(const BatchJob&)>& work) {
  std::atomic<std::size_t> next = 0;
  std::atomic<int> failures = 0;
  const auto work_through = [&] {
    for (std::size_t index = next++; index < jobs.size(); index = next++) {
      try {
        if (!jobs[index].refusal.empty()) throw Error(jobs[index].refusal);
        work(jobs[index]);
      } catch (const Error& error) {
        tell(error.what());
        ++failures;
      } catch (const std::exception& error) {
        tell(io::input_name(jobs[index].input) + ": " + error.what());
        ++failures;
      }
    }
  };
  std::vector<std::jthread> helpers;
  while (std::ssize(helpers) + 1 < std::min<std::ptrdiff_t>(threads, std::ssize(jobs)))
    helpers.emplace_back(work_through);
  work_through();
  helpers.clear();
  return failures;
}

}  // namespace pitchwell::command
