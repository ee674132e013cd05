#include "apps/editor/model/job.h"

#include <algorithm>

namespace pitchwell::editor {

Progress Job::Control::stage(double from, double to, std::int64_t frames) {
  const double share_a_frame = (to - from) / static_cast<double>(std::max<std::int64_t>(frames, 1));
  return [this, from, to, share_a_frame](std::int64_t frames_done) {
    share_ = std::min(to, from + share_a_frame * static_cast<double>(frames_done));
    return !cancelled_;
  };
}

void Job::Control::check() const {
  if (cancelled_) throw Cancelled();
}

Job::Job(Work work)
    : thread_([this, task = std::move(work)] {
        try {
          ending_ = task(control_);
        } catch (...) {
          failure_ = std::current_exception();
        }
        done_ = true;
      }) {}

Job::~Job() {
  cancel();
  if (thread_.joinable()) thread_.join();
}

void Job::finish() {
  thread_.join();
  if (failure_) std::rethrow_exception(failure_);
  if (ending_) ending_();
}

}  // namespace pitchwell::editor
