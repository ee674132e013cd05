#include "apps/command/takes/figure.h"
#include "dsp/error.h"

namespace pitchwell::command {
namespace {

constexpr auto refusal = "this build cannot plot: install libcairo2-dev and build again";

}  // namespace

std::string picture_type(const std::string& /*path*/, const std::string& /*chosen*/) {
  throw Error(refusal);
}

std::string draw_figure(const Figure& /*figure*/, const AudioStore& /*before*/, const AudioStore* /*after*/,
                        ProgressBar& /*bar*/, double /*share*/) {
  throw Error(refusal);
}

}  // namespace pitchwell::command
