#!/usr/bin/python3 -B
"""Fits the judges of the note model, and writes dsp/notes/judge_weights.inc.

NOTES is a folder of solo takes, each a FLAC file with a CSV of `onset,offset,sung_midi,score_midi` beside it.
TRACER is the program that `ninja -C build scripts/note_model/trace` builds. This needs the packages of
`scripts/packages train`, and takes about ten minutes on one core.
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from contours import Contour, joined, phrase, read_take, varied
from network import LAGS, SIGHTS, Network, later, scan, sights_of
from torch import Tensor

# The ticks that each mode sees ahead. A mixdown sees about as much as matters.
AHEAD = {"live": 0, "studio": 2, "mixdown": LAGS[0], "take": LAGS[0]}
RUN_TICKS = 256
REAL_RUNS = 14
SYNTHETIC_RUNS = 14
# A run starts in mid-phrase, so its ends are not scored.
MARGIN_TICKS = 24
# What it costs to change a note's shape, by the square since a little goes unheard; and to leave it worse
# than it was sung.
BEND_COST = 3
HARM_COST = 2.5
# What it costs that the same singing, begun half a tick later, is corrected differently.
WAVER_COST = 2.5
# In one tick, at the default `retune`.
RETUNED_SHARE = 0.31
WEIGHTS_PATH = Path(__file__).parents[2] / "dsp/notes/judge_weights.inc"
HEADING = """\
// Made by scripts/note_model/train.py: do not edit.
// Fitted on synthetic phrases and on HUST_Solfege (MIT licence, 2019, Internet Technology and Engineering
// Center, Huazhong University of Science and Technology), with the notes that SSVD v2.0's researchers marked.
"""


class Material:
    def __init__(self, contour: Contour) -> None:
        self.pitch, self.voiced, self.sights = sights_of(contour)
        starts = np.diff(np.where(contour.part > 0, contour.part, -1), prepend=0) != 0
        self.part = torch.tensor(np.cumsum(starts) * (contour.part > 0))
        self.sung, self.centre = (torch.tensor(each).float() for each in (contour.sung, contour.centre))

    def runs(self, starts: Tensor) -> list[Tensor]:
        ticks = starts[:, None] + torch.arange(RUN_TICKS)
        columns = (self.pitch, self.voiced, self.sights, self.sung, self.part, self.centre)
        return [each[ticks] for each in columns]

    def some_starts(self, count: int) -> Tensor:
        return torch.randint(len(self.pitch) - RUN_TICKS, (count,))


def expected_target(centre: Tensor, spread: Tensor) -> Tensor:
    nearest = centre.detach().round()
    off = centre - nearest
    return nearest + (1.7 * (off - 0.5) / spread).sigmoid() - (1.7 * (-off - 0.5) / spread).sigmoid()


def retuned_shares(centre: Tensor) -> Tensor:
    """How much of an error the default `retune` has taken away since each note began."""
    first, share, shares = np.zeros(len(centre)), np.zeros(len(centre)), []
    for now in centre.detach().numpy().T:
        is_new = np.abs(now - first) > 0.8
        first, share = np.where(is_new, now, first), np.where(is_new, 0, share + RETUNED_SHARE * (1 - share))
        shares.append(share)
    return torch.tensor(np.array(shares).T).float()


def corrections(sung: Tensor, voiced: Tensor, centre: Tensor, spread: Tensor, age_ticks: float) -> Tensor:
    """What dsp/correct makes of an estimate on the chromatic scale: for `natural`, and at the defaults."""
    soft_target = expected_target(centre, spread.clamp(max=0.25))
    aims = torch.stack([expected_target(centre, spread) - centre, soft_target])
    centre_error, target = aims.lerp(later(aims, 1), age_ticks * later(voiced, 1))
    in_phrase = sum(later(voiced, back) for back in range(1, 5)) > 0
    share = 0.45 * voiced / (1 + (spread / 0.3) ** 4)
    natural = scan((1 - share) * in_phrase, share * centre_error)
    revision = retuned_shares(centre) * (natural - later(natural, 1)) * in_phrase
    share = RETUNED_SHARE * voiced
    default = scan((1 - share) * in_phrase, share * (target - sung).clamp(-2, 2) + (1 - share) * revision)
    return torch.stack([natural, default])


@dataclass
class Outcome:
    """In semitones."""

    # One number for all the notes. The others have one for each, and `left` a row for each of corrections().
    waver: Tensor
    misfit: Tensor
    wanted: Tensor
    left: Tensor
    bend: Tensor
    # 0 for a slide, and for a note half way between two targets.
    clearness: Tensor
    # For a slide: how far it is taken for a note.
    mistaken: Tensor

    def cost(self) -> Tensor:
        harm = (self.left - self.wanted.abs() - 0.03).clamp(0, 0.3)
        centring = self.clearness * ((self.left**2 + 0.07**2).log() / 8 + HARM_COST * harm)
        each = 0.07 * self.misfit + centring[0] + centring[1] + BEND_COST * self.bend**2 + self.mistaken
        return each.mean() + WAVER_COST * self.waver

    def __str__(self) -> str:
        natural, default = 100 * (self.clearness * (self.left < 0.1)).sum(1) / self.clearness.sum()
        bend_cents = 100 * self.bend.mean()
        return f"{natural:.1f}% centred, bent by {bend_cents:.1f} cents; {default:.1f}% at the defaults"


def outcome(network: Network, runs: list[Tensor], ahead: int, twins: int) -> Outcome:
    """The first so many runs are followed by their twins, which begin half a tick later."""
    pitch, voiced, sights, sung, part, truth = runs
    # Any tuning is as likely as another.
    moved = torch.rand(len(pitch), 1) - pitch.median(1, keepdim=True).values
    moved[twins : 2 * twins] = moved[:twins]
    pitch, sung, truth = pitch + moved, sung + moved, truth + moved
    centre, spread = network(pitch, voiced, sights.float(), ahead)
    # Without look-ahead an estimate serves until the next tick, so on average it is half a tick old.
    shifts = corrections(sung.nan_to_num(), voiced * sung.isfinite(), centre, spread, 0.5 * (ahead == 0))

    scored = (part > 0) & ((pitch - sung).abs() < 3)
    scored[:, :MARGIN_TICKS] = scored[:, -MARGIN_TICKS:] = False
    late = shifts[:, twins : 2 * twins]
    apart = (shifts[:, :twins] - (late + later(late, -1)) / 2)[:, scored[:twins] & scored[twins : 2 * twins]]
    waver = (apart.abs() - 0.03).clamp(0, 0.25).mean(1) @ torch.tensor([0.25, 0.75])
    _, note, ticks = (part * len(part) + torch.arange(len(part))[:, None])[scored].unique(True, True, True)
    centre, spread, sung, truth = (each[scored] for each in (centre, spread, sung, truth))
    shifts = shifts[:, scored]

    def means(values: Tensor) -> Tensor:
        return torch.zeros(*values.shape[:-1], len(ticks)).index_add(-1, note, values) / ticks

    def medians(values: Tensor) -> Tensor:
        """With the gradient of the mean of the values near it."""
        order = (values.detach().double() + 1000 * note).argsort(-1)
        middle = values.detach().gather(-1, order[..., ticks.cumsum(0) - (ticks + 1) // 2])
        nearness = 1 / (1 + ((values.detach() - middle[..., note]) / 0.1) ** 2)
        return middle + means(nearness * (values - values.detach())) / means(nearness)

    known = truth.isfinite()
    truth = truth.nan_to_num()
    # Student's distribution, so that a note whose marks are off does not count for too much.
    width = (spread**2 + 0.03**2).sqrt()
    misfit = means(known * (width.log() + 2 * (((centre - truth) / width) ** 2 / 3).log1p()))
    wanted = means(truth.round() - truth)
    # From the note's own centre, which a part of a vibrato does not have as its median.
    after = medians(sung + shifts)
    left = torch.stack([after[0] - medians(sung) - wanted, after[1] - means(truth.round())]).abs()
    bend = (means((shifts[0] - means(shifts[0])[note]) ** 2) + 1e-4).sqrt()
    clearness = means(known.float()) * (torch.cos(np.pi * wanted) * 2.5).clamp(max=1)
    mistaken = means(~known / (1 + (spread / 0.3) ** 4))
    by_note = (misfit, wanted, left, bend, clearness, mistaken)
    return Outcome(waver, *(each[..., ticks >= 8] for each in by_note))


def score(network: Network, material: Material, ahead: int) -> Outcome:
    with torch.no_grad():
        starts = torch.arange(0, len(material.pitch) - RUN_TICKS, RUN_TICKS // 4)
        return outcome(network, material.runs(starts), ahead, 0)


def fit(network: Network, real: dict[str, list[Material]], synthetic: Material, steps: int) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.03)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.012, total_steps=steps, pct_start=0.1)
    for step in range(steps):
        optimiser.zero_grad()
        for mode in (("live", "studio")[step % 3 == 0], ("mixdown", "take")[step % 2]):
            starts = real[mode][0].some_starts(REAL_RUNS)
            sets = [twin.runs(starts) for twin in real[mode]]
            sets.append(synthetic.runs(synthetic.some_starts(SYNTHETIC_RUNS)))
            runs = [torch.cat(each) for each in zip(*sets)]
            outcome(network, runs, AHEAD[mode], REAL_RUNS).cost().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.3)
        optimiser.step()
        schedule.step()


def table(network: Network) -> str:
    """In the order that dsp/notes/judge.cpp gives."""
    text = HEADING
    for name, sights in SIGHTS.items():
        text += f"constexpr std::array {name}_sights{{{', '.join(map(str, sights))}}};\n"
    text += "alignas(64) constexpr float weights[] = {\n"
    pad = torch.nn.functional.pad
    for (first, _, second, _, last), seen in zip(network.judges, network.seen):
        rows = [first.bias, *pad(first.weight.T[seen], (0, 0, 0, -int(seen.sum()) % 4))]
        rows += [second.bias, *second.weight.T]
        rows += [*(4 * last.weight), pad(4 * last.bias, (0, last.in_features - 4))]
        for line in torch.cat(rows).reshape(-1, 16).tolist():
            text += " ".join(f"{value:.4f}F," for value in line) + "\n"
    return text + "};\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("notes", type=Path)
    parser.add_argument("tracer", type=Path)
    parser.add_argument("--keep-out", type=int, default=0, help="takes that are only scored, to try a design")
    parser.add_argument("--steps", type=int, default=4500)
    parser.add_argument("--output", type=Path, default=WEIGHTS_PATH)
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(1)
    random = np.random.default_rng(1)

    paths = sorted(options.notes.glob("*.flac"))
    kept_out = [paths[index * len(paths) // options.keep_out] for index in range(options.keep_out)]
    fitted = [
        [read_take(options.tracer, path, list(AHEAD), late_frames) for late_frames in (0, 256)]
        for path in paths
        if path not in kept_out
    ]
    real = {}
    for mode in AHEAD:
        pairs = [varied(random, [twin[mode] for twin in twins]) for twins in fitted * 8]
        real[mode] = [Material(joined(list(contours))) for contours in zip(*pairs)]
    network = Network()
    fit(network, real, Material(joined([phrase(random) for _ in range(5000)])), options.steps)
    options.output.write_text(table(network))
    scored = [read_take(options.tracer, path, list(AHEAD), 0) for path in kept_out or paths]
    for mode, ahead in AHEAD.items():
        print(f"{mode}: {score(network, Material(joined([take[mode] for take in scored])), ahead)}")


if __name__ == "__main__":
    main()
