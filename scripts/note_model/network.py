"""The note model of dsp/notes, for many ticks at once and with gradients. Keep the two alike."""

import numpy as np
import torch
from contours import Contour
from torch import Tensor

# Each judge sees this many ticks past the one that it judges.
LAGS = [20, 7, 2, 0]
# What they see, as distances in ticks: the pitch and the level against the judged tick's, pauses, and the
# pitch against that of a cycle of vibrato before.
SIGHTS = {
    "pitch": [-34, -28, -23, -19, -16, -13, -10, -8, -6, -5, -4, -3, -2, -1]
    + [1, 2, 3, 4, 5, 7, 9, 11, 13, 15, 17, 20],
    "level": [-12, -6, -3, -1, 2, 4, 7, 12],
    "pause": [-16, -8, -4, -2, -1, 0, 1, 2, 4, 7],
    "surprise": [-12, -6, -3, -1, 0, 2, 4, 7, 12, 17],
}
# Before those: three numbers on the note so far, one on a leap, and the regularity.
CONTEXT = 5
WIDTHS = (32, 16)
MOST_KEPT = 0.995
LEAST_WEIGHT = 0.01


def squashed(semitones: Tensor) -> Tensor:
    limited = semitones.clamp(-4, 4)
    return limited / (limited.abs() + 0.05).sqrt()


def later(values: Tensor, ticks: int, fill: float = 0) -> Tensor:
    """At each tick, the value of so many ticks before."""
    return torch.nn.functional.pad(values, (ticks, -ticks), value=fill)


def against_last_cycle(pitch: Tensor) -> tuple[Tensor, Tensor]:
    """As in dsp/notes/cycle.cpp."""

    def recent_sums(values: Tensor) -> Tensor:
        return later(torch.nn.functional.pad(values, (15, 0)).unfold(0, 16, 1).sum(-1), 3)

    slopes = (pitch - pitch.roll(2)).clamp(-1.5, 1.5)
    misfits = [recent_sums((slopes - slopes.roll(ticks)).abs()) for ticks in range(11, 27)]
    misfit, cycle = torch.stack(misfits).min(0)
    regularity = (1 - (misfit + 0.8) / (recent_sums(slopes.abs()) + 0.8)).clamp(min=0)
    return regularity, regularity * (pitch - pitch[torch.arange(len(pitch)) - 11 - cycle]).clamp(-2, 2)


def sights_of(contour: Contour) -> tuple[Tensor, Tensor, Tensor]:
    """The pitch, held through pauses; whether it is voiced; and what the judges see at each tick."""
    voiced = np.isfinite(contour.pitch)
    last_voiced = np.maximum.accumulate(np.where(voiced, np.arange(len(voiced)), 0))
    pitch = torch.tensor(np.nan_to_num(contour.pitch[last_voiced]), dtype=torch.float32)
    level, is_voiced = (torch.tensor(each, dtype=torch.float32) for each in (contour.level_db, voiced))
    columns = [(1 - ((pitch - pitch.roll(1)).abs() - 12).abs() / 2).clamp(min=0)]
    regularity, surprise = against_last_cycle(pitch)
    columns += [regularity]
    columns += [squashed(pitch.roll(-at) - pitch) for at in SIGHTS["pitch"]]
    columns += [((level.roll(-at) - level) / 10).clamp(-2, 2) for at in SIGHTS["level"]]
    columns += [1 - is_voiced.roll(-at) for at in SIGHTS["pause"]]
    columns += [surprise.roll(-at) for at in SIGHTS["surprise"]]
    return pitch, is_voiced, torch.stack(columns, -1).half()


def scan(kept: Tensor, added: Tensor) -> Tensor:
    """sums[t] = kept[t] * sums[t - 1] + added[t], in a logarithmic number of passes."""
    reach = 1
    while reach < added.shape[-1]:
        added, kept = added + kept * later(added, reach), kept * later(kept, reach)
        reach *= 2
    return added


class Network(torch.nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.judges = torch.nn.ModuleList()
        distances = torch.tensor([0] * CONTEXT + [at for sights in SIGHTS.values() for at in sights])
        # Which inputs each judge has.
        self.seen = [distances <= lag for lag in LAGS]
        for seen in self.seen:
            inputs = len(seen)
            layers = [torch.nn.Linear(*shape) for shape in zip((inputs, *WIDTHS), (*WIDTHS, 4))]
            layers[-1].bias.data = torch.tensor([2.0, 2.0, -4.0, 0.0]) / 4
            self.judges.append(
                torch.nn.Sequential(layers[0], torch.nn.ReLU(), layers[1], torch.nn.ReLU(), layers[2])
            )

    def judge(self, index: int, context: Tensor, sights: Tensor) -> tuple[Tensor, ...]:
        """Each tick's verdict, as in dsp/notes/judge.h."""
        judge = self.judges[index]
        inputs = torch.cat([context, sights], -1)
        first = torch.nn.functional.linear(inputs, judge[0].weight * self.seen[index], judge[0].bias)
        kept, weight, doubt, lead = (4 * judge[1:](first)).unbind(-1)
        return MOST_KEPT * kept.sigmoid(), weight.clamp(-20, 6).exp(), doubt.clamp(-20, 2).exp(), lead

    def forward(self, pitch: Tensor, voiced: Tensor, sights: Tensor, ahead: int) -> tuple[Tensor, Tensor]:
        """The centre at each tick and its spread. `ahead` is one of LAGS, and the first means all ticks."""
        # Sums of the weighted pitch, and of the weights.
        values = torch.stack([pitch * voiced, voiced])
        kept, weight, doubt, _ = self.judge(0, torch.zeros(*pitch.shape, 3), sights)
        sums = scan(kept, weight * values)
        if ahead == LAGS[0]:
            coming = scan(later(kept.flip(-1), 1), (weight * values).flip(-1)).flip(-1)
            return estimate(sums + coming - weight * values, pitch, doubt)
        rise = pitch - later(pitch, 2)
        slope = later(rise.clamp(-1, 1) * (rise.abs() < 5) * voiced * later(voiced, 2), -ahead)
        lead = torch.zeros_like(pitch)
        for index in range(1, len(LAGS)):
            gap = LAGS[index - 1] - LAGS[index]
            if LAGS[index] < ahead:
                # The newest ticks, as the quickest judge sees them, draw on the one being played.
                context = context_of(later(sums, gap), pitch)
                kept, weight, _, _ = self.judge(index, context, sights)
                coming = torch.zeros_like(sums)
                for _ in range(gap):
                    coming = later(kept * (weight * values + coming), -1)
                sums = sums + coming
                break
            sums = later(sums, gap)
            kept, weight, doubt, lead = self.judge(index, context_of(sums, pitch), sights)
            added = weight * values
            for back in reversed(range(gap)):
                sums = later(kept, back) * sums + later(added, back)
        centre, spread = estimate(sums, pitch, doubt)
        return centre + lead * slope, spread


def estimate(sums: Tensor, pitch: Tensor, doubt: Tensor) -> tuple[Tensor, Tensor]:
    weight = sums[1] + LEAST_WEIGHT
    return (sums[0] + LEAST_WEIGHT * pitch) / weight, (1 / weight + doubt).sqrt()


def context_of(sums: Tensor, pitch: Tensor) -> Tensor:
    weight = sums[1] + LEAST_WEIGHT
    away = pitch - (sums[0] + LEAST_WEIGHT * pitch) / weight
    return torch.stack([squashed(away), (away.abs() / 6).clamp(max=2), weight.log() / 4], -1).detach()
