"""The networks of dsp/notes, for many ticks at once and with gradients. A test holds the C++ to these."""

from typing import Any

import numpy as np
import torch
from contour import Values
from numpy.lib.stride_tricks import sliding_window_view
from torch import Tensor
from torch.nn import Linear

# After so many unvoiced ticks a passage is over, and the next is heard afresh.
REST_TICKS = 32
PITCH_AGES = (1, 2, 3, 5, 8, 12, 17, 24)
MEAN_TICKS = (8, 16, 32)
LEVEL_AGES = (1, 3, 8, 20)
# One more follows them, the pitch itself, which only the network for talk is told.
FEATURES = 24
UNITS = 64
TALK_UNITS = 32
# The running means of the pitch from which a centre is mixed, and the slopes by which it may lead them.
MEANS = 3
LEAD_AGES = (1, 2, 4)
MOST_KEPT = 0.995
LEAST_WEIGHT = 0.01
LEAST_SPREAD = 0.02
# A mean that is further from the pitch is of another note, and drops out of the mix.
FAR_SEMITONES = 2.8
# The second forecast is for the tick so many before the newest.
REVISED_AGE = 2
# What shows an onset: the memory so many ticks after it, and the pitch around it.
MEMORY_OFFSETS = (1, 5, 11, 20)
PITCH_OFFSETS = (-20, -15, -11, -8, -6, -4, -2, -1, 1, 2, 4, 6, 8, 11, 15, 20)


def squashed(semitones: Any) -> Any:
    limited = semitones.clip(-4, 4)
    return limited / (abs(limited) + 0.05) ** 0.5


def expected_shift(centre: Tensor, spread: Tensor, gap: Tensor) -> Tensor:
    """Toward targets that lie at the multiples of `gap`: as Quantizer::expected(), by Centre::certainty()."""
    off = centre - gap * (centre.detach() / gap).round()
    chances = [(4.25 * (side * off - gap / 2) / spread).sigmoid() for side in (1, -1)]
    return (gap * (chances[0] - chances[1]) - off) / (1 + (spread / 0.4) ** 4)


def passages(pitch: Values) -> list[slice]:
    voiced = np.flatnonzero(np.isfinite(pitch))
    firsts = np.flatnonzero(np.diff(voiced, prepend=-REST_TICKS - 2) > REST_TICKS)
    lasts = np.append(firsts[1:], len(voiced)) - 1
    return [slice(voiced[first], voiced[last] + 1 + REST_TICKS) for first, last in zip(firsts, lasts)]


def features_of(pitch: Values, level_db: Values) -> tuple[Values, Values]:
    """For one passage: its pitch, held through gaps and counted from the first, and each tick's features."""
    past = 48
    is_voiced = np.isfinite(pitch)
    held = np.pad(np.maximum.accumulate(np.where(is_voiced, np.arange(len(pitch)), 0)), (past, 0))
    note, level = (sliding_window_view(each[held] - each[0], past + 1)[:, ::-1] for each in (pitch, level_db))
    rise = note[:, :1] - note
    # As in dsp/notes/features.cpp: how like the last two cycles of a vibrato the slopes were.
    slopes = (note[:, :-2] - note[:, 2:]).clip(-1.5, 1.5)
    misfits = np.stack(
        [np.abs(slopes[:, 3:19] - slopes[:, 3 + age : 19 + age]).sum(1) for age in range(11, 27)]
    )
    regularity = np.maximum(1 - (misfits.min(0) + 0.8) / (np.abs(slopes[:, 3:19]).sum(1) + 0.8), 0)
    surprise = regularity * rise[np.arange(len(pitch)), 11 + misfits.argmin(0)].clip(-2, 2)
    columns = [squashed(rise[:, age]) for age in PITCH_AGES]
    columns += [squashed(rise[:, :ticks].mean(1)) for ticks in MEAN_TICKS]
    columns += [squashed(2 * rise[:, 1] - rise[:, 2]), (2 * rise[:, 1]).clip(-2, 2)]
    columns += [np.abs(rise[:, 1]).clip(0, 12) / 4, np.abs(rise[:, 1]).clip(0, 1) ** 0.5 * 2]
    columns += [2 * regularity, 2 * surprise, 1.0 - is_voiced, 1.0 - np.append(False, is_voiced[:-1])]
    columns += [(np.arange(len(pitch)) == 0).astype(float)]
    columns += [squashed((level[:, 0] - level[:, age]) / 5) for age in LEVEL_AGES]
    columns += [((note[:, 0] + pitch[0] - 55) / 8).clip(-2, 2)]
    return note[:, 0], np.stack(columns, -1)


class Recurrence(torch.autograd.Function):
    """A gated recurrent layer over time, the first axis. Autograd would take three times as long."""

    @staticmethod
    def forward(context: Any, driven: Tensor, matrix: Tensor, goes_on: Tensor) -> Tensor:
        units = len(matrix)
        gates, states = driven.clone(), driven.new_zeros(len(driven) + 1, driven.shape[1], units)
        for gate, before, after, kept in zip(gates, states, states[1:], goes_on):
            state = before * kept
            gate.addmm_(state, matrix).sigmoid_()
            torch.lerp(state, 2 * gate[:, units:] - 1, gate[:, :units], out=after)
        context.save_for_backward(gates, states[:-1] * goes_on, matrix, goes_on)
        return states[1:]

    @staticmethod
    def backward(context: Any, wanted: Tensor) -> tuple[Tensor, Tensor, None]:
        gates, before, matrix, goes_on = context.saved_tensors
        share, news = gates.chunk(2, -1)
        slopes = torch.cat([2 * news - 1 - before, 2 * share], -1).mul_(gates).mul_(1 - gates)
        carried, back = torch.zeros_like(before[0]), matrix.T.contiguous()
        for slope, own, stays, kept in reversed(list(zip(slopes, wanted, 1 - share, goes_on))):
            carried += own
            slope.view(len(slope), 2, -1).mul_(carried[:, None])
            carried = carried.mul_(stays).addmm_(slope, back).mul_(kept)
        return slopes, before.flatten(0, 1).T @ slopes.flatten(0, 1), None


class Memory(torch.nn.Module):
    def __init__(self, inputs: int, units: int, longest_ticks: float) -> None:
        super().__init__()
        self.drive, self.feedback = Linear(inputs, 2 * units), Linear(units, 2 * units, bias=False)
        self.drive.bias.data[:units] = torch.linspace(1.5, -np.log(longest_ticks), units)

    def forward(self, features: Tensor, goes_on: Tensor) -> Tensor:
        return Recurrence.apply(
            self.drive(features[..., : self.drive.in_features]), self.feedback.weight.T, goes_on[..., None]
        )


def later(values: Tensor, ticks: int) -> Tensor:
    """At each tick, the value of so many ticks before."""
    return values.roll(ticks, 0)


class Scan(torch.autograd.Function):
    """sums[t] = kept[t] * sums[t - 1] + added[t]."""

    @staticmethod
    def forward(context: Any, kept: Tensor, added: Tensor) -> Tensor:
        sums = added.clone()
        for before, after, share in zip(sums.numpy(), sums.numpy()[1:], kept.detach().numpy()[1:]):
            after += share * before
        context.save_for_backward(kept, sums)
        return sums

    @staticmethod
    def backward(context: Any, wanted: Tensor) -> tuple[Tensor, Tensor]:
        kept, sums = context.saved_tensors
        found = Scan.apply(later(kept.flip(0), 1), wanted.flip(0)).flip(0)
        found_kept = found * later(sums, 1)
        found_kept[0] = 0
        return found_kept, found


class NoteNetwork(torch.nn.Module):
    """Time is the first axis throughout. `goes_on` is 0 at the first tick of a passage."""

    def __init__(self) -> None:
        super().__init__()
        self.memory = Memory(FEATURES, UNITS, 20)
        self.gates = Linear(UNITS, 2 * MEANS)
        self.gates.bias.data[:MEANS] = torch.linspace(0, 3, MEANS) / 3
        self.hidden = Linear(UNITS + 2 * MEANS, 32)
        self.output = Linear(32, 2 * (MEANS + len(LEAD_AGES) + 1) + 1)
        self.onset_first = Linear(UNITS * len(MEMORY_OFFSETS) + len(PITCH_OFFSETS), 48)
        self.onset_second = Linear(48, 16)
        self.onset_output = Linear(16, 1)
        self.onset_output.bias.data -= 1

    def forecasts(self, note: Tensor, voiced: Tensor, state: Tensor, goes_on: Tensor) -> list[Tensor]:
        """The centre and spread for each tick, those for REVISED_AGE before, and the logit of a new note."""
        kept, weight = (3 * self.gates(state)).chunk(2, -1)
        kept = MOST_KEPT * kept.sigmoid() * goes_on[..., None]
        weight = weight.clamp(-12, 4).exp() * voiced[..., None]
        sums = Scan.apply(kept.repeat(1, 1, 2), torch.cat([weight * note[..., None], weight], -1))
        moment, total = sums.chunk(2, -1)
        away = (moment - total * note[..., None]) / (total + LEAST_WEIGHT)
        hidden = self.hidden(torch.cat([state, squashed(away), (total + LEAST_WEIGHT).log() / 4], -1)).relu()
        output = 3 * self.output(hidden)
        away = away / (1 + (away / FAR_SEMITONES) ** 8)
        age = torch.arange(len(note))[:, None]
        age = age - torch.where(goes_on > 0, 0, age).cummax(0).values
        slopes = [
            note - note.gather(0, torch.arange(len(note))[:, None] - age.clamp(max=n)) for n in LEAD_AGES
        ]
        leads = torch.stack(slopes, -1).clamp(-2, 2) / 3
        found = []
        for part in output[..., :-1].chunk(2, -1):
            mix, lead, spread = part.split([MEANS, len(LEAD_AGES), 1], -1)
            shares = mix.clamp(-20, 20).exp()
            found.append(note + (shares * away).sum(-1) / (1 + shares.sum(-1)) + (lead * leads).sum(-1))
            found.append(LEAST_SPREAD + (spread[..., 0] - 2).clamp(max=1).exp())
        return [*found, output[..., -1]]

    def onsets(self, note: Tensor, state: Tensor, first: Tensor) -> Tensor:
        """The logit that a note begins at each tick. `first` is the tick at which its passage began."""
        ticks = torch.arange(len(note))[:, None]
        around = [
            note.gather(0, (ticks + offset).maximum(first).clamp(max=len(note) - 1))
            for offset in PITCH_OFFSETS
        ]
        *memory_weights, pitch_weights = self.onset_first.weight.split(UNITS, 1)
        sums = squashed(torch.stack(around, -1) - note[..., None]) @ pitch_weights.T + self.onset_first.bias
        for offset, weights in zip(MEMORY_OFFSETS, memory_weights):
            sums = sums + later(state @ weights.T, -offset)
        hidden = self.onset_second(sums.relu()).relu()
        return 3 * self.onset_output(hidden)[..., 0]


class TalkNetwork(torch.nn.Module):
    """Its memory lasts from one passage to the next."""

    def __init__(self) -> None:
        super().__init__()
        self.memory = Memory(FEATURES + 1, TALK_UNITS, 150)
        self.output = Linear(TALK_UNITS, 1)

    def forward(self, features: Tensor) -> Tensor:
        """The logit of talk."""
        state = self.memory(features, torch.ones(features.shape[:2]))
        return 3 * self.output(state)[..., 0]


def outputs(notes: NoteNetwork, talk: TalkNetwork, pitch: Values, level_db: Values) -> Values:
    """A row for each tick: NoteNetwork.forecasts(), and the logits of an onset and of talk. NaN in a rest."""
    pitch, level_db = np.pad(pitch, (0, REST_TICKS), constant_values=np.nan), np.pad(
        level_db, (0, REST_TICKS)
    )
    found, all_features = np.full((len(pitch), 7), np.nan), []
    with torch.no_grad():
        for span in passages(pitch):
            note, features = (
                torch.tensor(each).float()[:, None] for each in features_of(pitch[span], level_db[span])
            )
            voiced, goes_on = torch.tensor(np.isfinite(pitch[span]))[:, None], torch.ones_like(note)
            state = notes.memory(features, goes_on)
            columns = [*notes.forecasts(note, voiced, state, goes_on), notes.onsets(note, state, 0 * voiced)]
            found[span, :6] = torch.cat(columns, 1).numpy() + pitch[span.start] * np.array([1, 0, 1, 0, 0, 0])
            all_features.append(features)
        found[np.isfinite(found[:, 0]), 6] = talk(torch.cat(all_features))[:, 0]
    return found[:-REST_TICKS]
