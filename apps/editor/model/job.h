#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

#include "take/audio.h"

namespace pitchwell::editor {

/// Long work on a thread of its own, which the owner's thread polls.
class Job {
 public:
  /// The working thread's side.
  class Control {
   public:
    /// For a stage of `frames` that takes the work from the share `from` to the share `to`.
    Progress stage(double from, double to, std::int64_t frames);
    /// Throws Cancelled if the work should stop.
    void check() const;

   private:
    friend Job;
    std::atomic<double> share_ = 0;
    std::atomic<bool> cancelled_ = false;
  };

  /// What remains to be done on the owner's thread, such as storing the result.
  using Ending = std::function<void()>;
  using Work = std::function<Ending(Control&)>;

  explicit Job(Work work);
  /// Cancels the work and waits for it.
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// From 0 to 1.
  double share_done() const noexcept { return control_.share_; }
  bool done() const noexcept { return done_; }
  void cancel() noexcept { control_.cancelled_ = true; }
  /// Waits for the work, and then runs its ending or throws what it threw, Cancelled included. Call it once.
  void finish();

 private:
  Control control_;
  Ending ending_;
  std::exception_ptr failure_;
  std::atomic<bool> done_ = false;
  std::thread thread_;
};

}  // namespace pitchwell::editor
