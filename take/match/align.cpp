#include "take/match/align.h"

#include <algorithm>
#include <cmath>

#include "dsp/error.h"
#include "take/analyse/median.h"
#include "take/analyse/notes.h"
#include "take/edit/note_shape.h"
#include "take/edit/retime.h"
#include "take/match/delay_path.h"

namespace pitchwell {
namespace {

constexpr double hop_seconds = DelayPath::hop_seconds;
constexpr double most_convincing_mismatch = 0.62;
/// In the middle of so long a pause the take is left where it is, and a new edit begins.
constexpr double parting_pause_seconds = 2;
/// Against the path's certainty, which is about 1 where a sound changes.
constexpr double stiffness = 6;
/// How far the edit's straight lines may be from the path.
constexpr double tolerance_seconds = 0.004;

/// A moment of the take on its way to the lead.
struct Sample {
  /// How much vowel and pause lies between the take's start and here. Only those can change the delay.
  double yielding_seconds = 0;
  /// How far the delay can fall and rise from the sample before.
  double most_fall_seconds = 0;
  double most_rise_seconds = 0;
  double delay_seconds = 0;
  double certainty = 0;
};

std::vector<Sample> samples_of(const DelayPath& path, const Plan& plan) {
  const double rate_hz = plan.timeline.format.sample_rate_hz;
  std::vector<Sample> samples;
  double yielding_seconds = 0;
  for (const DelayPath::Point& point : path.points) {
    const double seconds = static_cast<double>(samples.size()) * hop_seconds;
    const SoundFrames held(sounds_within(
        plan.sounds, {std::llround((seconds - hop_seconds) * rate_hz), std::llround(seconds * rate_hz)}));
    yielding_seconds += (held.vowel + held.pause) / rate_hz;
    samples.push_back({yielding_seconds, (0.5 * held.vowel + 0.9 * held.pause) / rate_hz,
                       (held.vowel + 10 * held.pause) / rate_hz, point.delay_seconds, point.certainty});
  }
  return samples;
}

/// The delays that keep nearest to the certain ones while they change least, and are 0 at both ends. That is
/// a chain of springs, solved in one sweep each way. A consonant is all but rigid in it.
void smooth(std::span<Sample> samples) {
  const auto spring_before = [&](std::size_t index) {
    return stiffness /
           ((samples[index].yielding_seconds - samples[index - 1].yielding_seconds) / hop_seconds + 1e-4);
  };
  samples.front().delay_seconds = samples.back().delay_seconds = 0;
  std::vector<double> follows(samples.size());
  for (std::size_t index = 1; index + 1 < samples.size(); ++index) {
    Sample& sample = samples[index];
    const double before = spring_before(index);
    const double total = sample.certainty + before * (1 - follows[index - 1]) + spring_before(index + 1);
    follows[index] = spring_before(index + 1) / total;
    sample.delay_seconds =
        (sample.certainty * sample.delay_seconds + before * samples[index - 1].delay_seconds) / total;
  }
  for (std::size_t index = samples.size() - 1; index-- > 1;)
    samples[index].delay_seconds += follows[index] * samples[index + 1].delay_seconds;
}

/// Keeps every vowel within half and twice its length.
void limit_stretch(std::span<Sample> samples) {
  for (std::size_t index = 1; index + 1 < samples.size(); ++index) {
    Sample& sample = samples[index];
    const double before = samples[index - 1].delay_seconds;
    sample.delay_seconds = std::clamp(sample.delay_seconds, before - sample.most_fall_seconds,
                                      before + sample.most_rise_seconds);
  }
  for (std::size_t index = samples.size() - 1; index-- > 1;) {
    const Sample& after = samples[index + 1];
    samples[index].delay_seconds =
        std::clamp(samples[index].delay_seconds, after.delay_seconds - after.most_rise_seconds,
                   after.delay_seconds + after.most_fall_seconds);
  }
}

/// The fewest samples between `first` and `last`, in order, through which straight lines keep near them all.
/// Each line is as long as it can be.
std::vector<std::size_t> find_corners(const std::vector<Sample>& samples, std::size_t first,
                                      std::size_t last) {
  std::vector<std::size_t> corners;
  while (first < last) {
    const Sample& from = samples[first];
    double least_slope = -HUGE_VAL;
    double most_slope = HUGE_VAL;
    std::size_t reached = first + 1;
    for (std::size_t index = first + 1; index <= last && least_slope <= most_slope; ++index) {
      const double run = std::max(samples[index].yielding_seconds - from.yielding_seconds, 1e-9);
      const double rise = samples[index].delay_seconds - from.delay_seconds;
      if (rise >= least_slope * run && rise <= most_slope * run) reached = index;
      least_slope = std::max(least_slope, (rise - tolerance_seconds) / run);
      most_slope = std::min(most_slope, (rise + tolerance_seconds) / run);
    }
    if ((first = reached) < last) corners.push_back(first);
  }
  return corners;
}

/// The samples at which the take stays where it is, from the first to the last.
std::vector<std::size_t> find_partings(const Plan& plan, std::size_t count) {
  std::vector<std::size_t> partings{0};
  for (std::size_t index = 1; index < plan.notes.size(); ++index) {
    const double start = plan.timeline.seconds_at(plan.notes[index - 1].points.end);
    const double end = plan.timeline.seconds_at(plan.notes[index].points.begin);
    if (end - start >= parting_pause_seconds)
      partings.push_back(std::llround((start + end) / 2 / hop_seconds));
  }
  partings.push_back(count - 1);
  return partings;
}

Edit warp_of(const std::vector<Sample>& samples, std::size_t first, std::size_t last, double strength) {
  const auto seconds_at = [](std::size_t index) {
    return rounded_seconds(static_cast<double>(index) * hop_seconds);
  };
  Edit edit = Edit::of(EditKind::warp, seconds_at(first), seconds_at(last));
  for (const std::size_t corner : find_corners(samples, first, last)) {
    const double sung_seconds = seconds_at(corner);
    edit.anchors.push_back(
        {sung_seconds, rounded_seconds(sung_seconds + strength * samples[corner].delay_seconds)});
  }
  return edit;
}

/// Gives the take's notes the lead's, and cuts one that lasts through several of those.
std::vector<Edit> follow_pitch(const Plan& plan, const Lead& lead, const std::vector<Sample>& samples) {
  const Timeline& timeline = plan.timeline;
  const auto lead_point = [&](std::size_t point) {
    const double seconds = timeline.seconds_at(point);
    const Sample& sample =
        samples[std::min<std::size_t>(std::llround(seconds / hop_seconds), samples.size() - 1)];
    return lead.timeline.points_in(std::max(seconds + sample.delay_seconds, 0.0));
  };
  const std::size_t least_points = timeline.points_in(0.1);
  std::vector<Edit> edits;
  std::vector<float> distances;
  for (const EditedNote& note : plan.notes) {
    std::vector<float> heard;
    for (std::size_t point = note.points.begin, begin = point; point < note.points.end; ++point) {
      const std::size_t other = lead_point(point);
      heard.push_back(other < lead.notes.size() ? lead.notes[other] : 0);
      const auto next = std::ranges::upper_bound(lead.note_starts, other);
      const bool lead_changes = next != lead.note_starts.end() && *next <= lead_point(point + 1) &&
                                heard.size() >= least_points && note.points.end - point > least_points;
      if (!lead_changes && point + 1 < note.points.end) continue;
      const auto own = centre_of(plan.wanted_notes({begin, point + 1}), timeline);
      const auto centre = centre_of(heard, timeline);
      if (own && centre && 3 * std::ranges::count(heard, 0.0F) < 2 * std::ssize(heard)) {
        edits.push_back(Edit::of(EditKind::note, rounded_seconds(timeline.seconds_at(begin)),
                                 rounded_seconds(timeline.seconds_at(point + 1))));
        edits.back().centre = centre;
        distances.push_back(static_cast<float>(*centre - *own));
      }
      heard.clear();
      begin = point + 1;
    }
  }
  if (edits.empty()) return edits;
  std::vector<float> sorted = distances;
  const double usual = median_of(sorted);
  // No harmony lies further than a sixth away.
  const double octaves = std::abs(usual) > 10 ? std::round(usual / 12) : 0;
  std::vector<Edit> needed;
  for (std::size_t index = 0; index < edits.size(); ++index) {
    if (std::abs(distances[index] - 12 * octaves) < 0.01) continue;
    Edit& edit = needed.emplace_back(std::move(edits[index]));
    edit.centre = std::clamp(std::round(1000 * (edit.centre.value_or(0) - 12 * octaves)) / 1000, 0.0, 127.0);
  }
  return needed;
}

void measure_distance(const Plan& plan, const std::vector<Sample>& samples, Alignment& alignment) {
  std::vector<float> distances;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    const std::size_t point = plan.timeline.points_in(static_cast<double>(index) * hop_seconds);
    if (point < plan.sung_hz.size() && plan.sung_hz[point] > 0)
      distances.push_back(static_cast<float>(std::abs(samples[index].delay_seconds)));
  }
  if (distances.empty()) return;
  alignment.widest_seconds = std::ranges::max(distances);
  alignment.median_seconds = median_of(distances);
}

}  // namespace

Lead Lead::of(const AudioStore& audio, const AnalysisSettings& settings, const Progress& progress) {
  StoreSource source(audio);
  const Contour contour = analyse_take(source, settings, half_of(progress, 0, audio.frames()));
  Lead lead{contour.timeline, notes_from_hz(contour.hz), {}, {}};
  for (const SungNote& note : find_notes(contour)) lead.note_starts.push_back(note.points.begin);
  lead.articulation =
      hear_articulation(audio, lead.timeline, lead.notes, half_of(progress, 1, audio.frames()));
  return lead;
}

void Alignment::add_to(std::vector<Edit>& edits) const {
  add_warps(edits, warps);
  edits.insert(edits.end(), notes.begin(), notes.end());
}

Alignment align_take(const AudioStore& take, const Plan& plan, const Lead& lead, const AlignOptions& options,
                     const Progress& progress) {
  if (plan.notes.empty()) throw Error("nothing is sung in the take");
  if (lead.note_starts.empty()) throw Error("nothing is sung in the lead");
  const Articulation own =
      hear_articulation(take, plan.timeline, *plan.sung_notes, half_of(progress, 0, take.frames()));
  const Progress searching = half_of(progress, 1, take.frames());
  const DelayPath path =
      find_delay_path(own, lead.articulation, options.reach_seconds, [&](std::int64_t points) {
        return searching(
            std::llround(static_cast<double>(points) * hop_seconds * take.format().sample_rate_hz));
      });
  std::vector<Sample> samples = samples_of(path, plan);
  Alignment alignment;
  alignment.is_convincing = path.mismatch <= most_convincing_mismatch;
  const std::vector<std::size_t> partings = find_partings(plan, samples.size());
  for (std::size_t index = 1; index < partings.size() && samples.size() > 1; ++index) {
    const auto part =
        std::span(samples).subspan(partings[index - 1], partings[index] + 1 - partings[index - 1]);
    smooth(part);
    limit_stretch(part);
    alignment.warps.push_back(warp_of(samples, partings[index - 1], partings[index], options.strength));
  }
  if (options.with_pitch) alignment.notes = follow_pitch(plan, lead, samples);
  measure_distance(plan, samples, alignment);
  return alignment;
}

}  // namespace pitchwell
