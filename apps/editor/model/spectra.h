#pragma once

#include <memory>

#include "apps/editor/model/job.h"
#include "draw/spectral_summary.h"
#include "draw/spectrogram.h"
#include "take/edit/plan.h"

namespace pitchwell::editor {

/// Spectra of a part of the take, before and after, made in the background. The last ones stay on show
/// until new ones are ready.
class Spectra {
 public:
  struct Result {
    draw::SpectralSummary before;
    draw::SpectralSummary after;
    draw::Spectrogram before_picture;
    draw::Spectrogram after_picture;
  };

  /// `take` must outlive this.
  explicit Spectra(const AudioStore& take) : take_(take) {}

  /// Drops the work on any other request.
  void request(std::shared_ptr<const Plan> plan, draw::TimeRange time);
  /// Moves the work on, and tells whether there is a new result. Throws what the work threw.
  bool poll();
  bool working() const noexcept { return job_ != nullptr || !started_; }
  /// Null at first.
  const Result* result() const noexcept { return result_.get(); }

 private:
  const AudioStore& take_;
  std::shared_ptr<const Plan> plan_;
  draw::TimeRange time_;
  bool started_ = true;
  std::shared_ptr<const Result> result_;
  std::unique_ptr<Job> job_;
};

}  // namespace pitchwell::editor
