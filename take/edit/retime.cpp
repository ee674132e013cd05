#include "take/edit/retime.h"

#include <algorithm>
#include <cmath>

namespace pitchwell {
namespace {

constexpr double neighbour_stretch = 2;
constexpr double least_pause_share = 0.05;
constexpr double endless_seconds = 1e5;
/// A long pause gives way first within this time of a note, so that the rest of it stays as it is.
constexpr double pause_reach_seconds = 0.6;
/// Places nearer than this are one.
constexpr double least_distance_seconds = 0.001;

/// A place at which the map may bend.
struct WarpNode {
  /// In rising order of who decides where two fall together.
  enum class Kind { border, anchor, wish, firm };

  double sung_seconds = 0;
  Kind kind = Kind::border;
  double wished_seconds = 0;
  double now_seconds = 0;
  double heard_seconds = 0;
  /// The least and the most time that can lie between the take's start and here.
  double least_seconds = 0;
  double most_seconds = 0;
};

std::vector<WarpNode> find_nodes(const Plan& plan, std::span<const Placement> placements) {
  using enum WarpNode::Kind;
  const Timeline& timeline = plan.timeline;
  std::vector<WarpNode> nodes;
  const auto add = [&](double sung_seconds, WarpNode::Kind kind, double wished_seconds = 0) {
    // The take's own ends stay, so what lies on them stands just inside.
    const double inside = 2 * least_distance_seconds;
    const double rounded =
        rounded_seconds(std::min(std::max(sung_seconds, inside), timeline.seconds() - inside));
    nodes.push_back({rounded, kind, wished_seconds + rounded - sung_seconds});
  };
  double pause_start = 0;
  const auto add_pause = [&](double pause_end) {
    if (pause_end - pause_start < 3 * pause_reach_seconds) return;
    add(pause_start + pause_reach_seconds, border);
    add(pause_end - pause_reach_seconds, border);
  };
  for (const EditedNote& note : plan.notes) {
    add_pause(timeline.seconds_at(note.points.begin));
    add(timeline.seconds_at(note.points.begin), border);
    add(pause_start = timeline.seconds_at(note.points.end), border);
  }
  add_pause(timeline.seconds());
  for (const TimeWarp::Knot& knot : plan.warp.anchors()) {
    if (knot.sung_frame > 0 && knot.sung_frame < timeline.frames)
      add(timeline.seconds_of(knot.sung_frame), anchor);
  }
  for (const Placement& placement : placements) {
    add(placement.start.sung_seconds, firm, placement.start.heard_seconds);
    add(placement.end.sung_seconds, placement.holds_end ? firm : wish, placement.end.heard_seconds);
  }
  std::ranges::sort(nodes, {}, &WarpNode::sung_seconds);

  std::vector<WarpNode> distinct{{0, firm, 0}};
  for (const WarpNode& node : nodes) {
    if (node.sung_seconds - distinct.back().sung_seconds >= least_distance_seconds) {
      distinct.push_back(node);
    } else if (node.kind > distinct.back().kind) {
      distinct.back() = node;
    }
  }
  distinct.push_back({timeline.seconds(), firm, timeline.seconds()});
  return distinct;
}

/// Fills in where each node is, where it would like to be, and how far the sound before it can stretch.
void weigh(const Plan& plan, std::span<const Placement> placements, std::vector<WarpNode>& nodes) {
  const double rate_hz = plan.timeline.format.sample_rate_hz;
  for (std::size_t index = 1; index < nodes.size(); ++index) {
    const WarpNode& before = nodes[index - 1];
    WarpNode& node = nodes[index];
    node.now_seconds = plan.warp.heard_seconds(node.sung_seconds);
    if (node.kind < WarpNode::Kind::wish) node.wished_seconds = node.now_seconds;
    const double length = node.now_seconds - before.now_seconds;
    double stretch = neighbour_stretch;

    const double middle = (before.sung_seconds + node.sung_seconds) / 2;
    while (!placements.empty() && placements.front().end.sung_seconds < middle)
      placements = placements.subspan(1);
    if (!placements.empty() && placements.front().start.sung_seconds < middle) {
      const auto& [start, end, holds_end] = placements.front();
      const double from = plan.warp.heard_seconds(start.sung_seconds);
      const double scale =
          (end.heard_seconds - start.heard_seconds) / (plan.warp.heard_seconds(end.sung_seconds) - from);
      if (node.kind < WarpNode::Kind::wish && std::isfinite(scale))
        node.wished_seconds = start.heard_seconds + scale * (node.now_seconds - from);
      // What is only moved stays whole, also where it cannot go all the way.
      if (holds_end) stretch = std::abs(scale - 1) < 1e-6 ? 0 : most_stretch;
    }

    const SoundFrames held(sounds_within(plan.sounds, {std::llround(before.sung_seconds * rate_hz),
                                                       std::llround(node.sung_seconds * rate_hz)}));
    double least = length;
    double most = length;
    if (stretch > 0 && held.vowel + held.pause > 0) {
      const double pause_share = held.vowel > 0 ? 1 / stretch : least_pause_share;
      least = std::min(least, (held.consonant + held.vowel / stretch + held.pause * pause_share) / rate_hz);
      most = std::max(most, held.vowel > 0 ? (held.consonant + (held.vowel + held.pause) * stretch) / rate_hz
                                           : endless_seconds);
    }
    node.least_seconds = before.least_seconds + least;
    node.most_seconds = before.most_seconds + most;
  }
}

/// Puts `node` as near its wish as the sound between it and two settled nodes allows.
void settle(const WarpNode& before, WarpNode& node, const WarpNode& after) {
  const double earliest = std::max(before.heard_seconds + (node.least_seconds - before.least_seconds),
                                   after.heard_seconds - (after.most_seconds - node.most_seconds));
  const double latest = std::min(before.heard_seconds + (node.most_seconds - before.most_seconds),
                                 after.heard_seconds - (after.least_seconds - node.least_seconds));
  node.heard_seconds = std::min(std::max(node.wished_seconds, earliest), latest);
}

}  // namespace

std::vector<Edit> retime(const Plan& plan, std::span<const Placement> placements,
                         const std::function<void(const Anchor&)>& tell_shortfall) {
  std::vector<WarpNode> nodes = find_nodes(plan, placements);
  weigh(plan, placements, nodes);
  nodes.back().heard_seconds = nodes.back().sung_seconds;
  for (std::size_t settled = 0, firm = 1; firm < nodes.size(); ++firm) {
    if (nodes[firm].kind != WarpNode::Kind::firm) continue;
    if (firm + 1 < nodes.size()) settle(nodes[settled], nodes[firm], nodes.back());
    if (tell_shortfall &&
        std::abs(nodes[firm].heard_seconds - nodes[firm].wished_seconds) > least_distance_seconds)
      tell_shortfall({nodes[firm].sung_seconds, nodes[firm].heard_seconds});
    for (++settled; settled < firm; ++settled) settle(nodes[settled - 1], nodes[settled], nodes[firm]);
  }

  std::vector<Edit> edits;
  bool is_in_edit = false;
  for (std::size_t index = 1; index + 1 < nodes.size(); ++index) {
    const WarpNode& node = nodes[index];
    const bool moves = rounded_seconds(node.heard_seconds - node.now_seconds) != 0;
    if (moves && !is_in_edit) edits.push_back(Edit::of(EditKind::warp, nodes[index - 1].sung_seconds, 0));
    is_in_edit = moves;
    if (!moves) continue;
    Edit& edit = edits.back();
    edit.end_seconds = nodes[index + 1].sung_seconds;
    // What comes back to within rounding comes back exactly, and so gets its samples again.
    const bool is_back = std::abs(node.heard_seconds - node.sung_seconds) < 2e-4;
    const double heard_seconds = is_back ? node.sung_seconds : rounded_seconds(node.heard_seconds);
    if (edit.anchors.empty() || heard_seconds > edit.anchors.back().heard_seconds)
      edit.anchors.push_back({node.sung_seconds, heard_seconds});
  }
  return edits;
}

std::vector<Placement> place_on_grid(const Plan& plan, std::span<const PointRange> points, const Bars& bars,
                                     int division, double strength) {
  constexpr double blip_seconds = 0.06;
  const Timeline& timeline = plan.timeline;
  const auto anchor_at = [&](std::size_t point, double delay_seconds) {
    const double sung_seconds = timeline.seconds_at(point);
    return Anchor{sung_seconds, plan.warp.heard_seconds(sung_seconds) + delay_seconds};
  };
  std::vector<Placement> placements;
  double last_line = -HUGE_VAL;
  double last_distance = 0;
  for (const PointRange range : points) {
    for (const EditedNote& note : notes_overlapping(plan.notes, range)) {
      if (note.points.begin < range.begin || note.points.size() < timeline.points_in(blip_seconds)) continue;
      const double now = anchor_at(note.points.begin, 0).heard_seconds;
      const double line = bars.nearest_seconds(now, division);
      if (std::abs(line - last_line) < least_distance_seconds) {
        if (std::abs(line - now) >= last_distance) continue;
        placements.pop_back();
      }
      last_line = line;
      last_distance = std::abs(line - now);
      const double delay = strength * (line - now);
      const bool touches_next = &note != &plan.notes.back() && (&note)[1].points.begin == note.points.end;
      placements.push_back(
          {anchor_at(note.points.begin, delay), anchor_at(note.points.end, touches_next ? 0 : delay), false});
    }
  }
  return placements;
}

void add_warps(std::vector<Edit>& edits, std::span<const Edit> warps) {
  for (const Edit& warp : warps) {
    for (std::size_t index = edits.size(); index-- > 0;) {
      const Edit& old = edits[index];
      if (old.kind != EditKind::warp || old.end_seconds <= warp.start_seconds ||
          old.start_seconds >= warp.end_seconds)
        continue;
      // The ends of one that reaches further may rest on those before it.
      if (old.start_seconds < warp.start_seconds || old.end_seconds > warp.end_seconds) break;
      edits.erase(edits.begin() + static_cast<std::ptrdiff_t>(index));
    }
    const auto is_still = [](Anchor anchor) { return anchor.heard_seconds == anchor.sung_seconds; };
    const auto is_under = [&warp](const Edit& old) {
      return old.kind == EditKind::warp && old.end_seconds > warp.start_seconds &&
             old.start_seconds < warp.end_seconds;
    };
    if (!std::ranges::all_of(warp.anchors, is_still) || std::ranges::any_of(edits, is_under))
      edits.push_back(warp);
  }
}

}  // namespace pitchwell
