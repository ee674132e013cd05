"""What the networks are fitted to, and how.

A centre and its spread stand for one thing: the correction that is to be expected, which expected_shift()
defines and a test holds dsp/correct to. No setting of the corrector plays a part here.
"""

from collections.abc import Callable

import numpy as np
import torch
from contour import CENTRE_TICKS, Contour, Values
from network import (
    MEMORY_OFFSETS,
    REVISED_AGE,
    NoteNetwork,
    TalkNetwork,
    expected_shift,
    features_of,
    later,
    passages,
)
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as surprisal

# A note counts as new for this long.
NEW_TICKS = 8
# A run that starts in mid-passage is scored once the memory has had this long to fill.
WARM_TICKS = 24
ONSET_LAG = MEMORY_OFFSETS[-1]
# What it costs to change a note's shape, by the square since a little goes unheard; to leave it worse than it
# was sung; and to misjudge the centre or its spread, which others than the corrector rely on.
BEND_COST = 2.3
HARM_COST = 1.6
MISFIT_COST = 0.1


class Material:
    """Passages, one after the other, with the pauses between them left out."""

    def __init__(self, contours: list[Contour]) -> None:
        rows, features = [], []
        for contour in contours:
            pitch, level_db, onset, centre = (
                np.pad(each, (0, 40), constant_values=fill)
                for each, fill in (
                    (contour.pitch, np.nan),
                    (contour.level_db, 0),
                    (contour.onset, 0),
                    (contour.centre, np.nan),
                )
            )
            for span in passages(pitch):
                note, found = features_of(pitch[span], level_db[span])
                ticks, is_voiced = np.arange(len(note)), np.isfinite(pitch[span])
                age = ticks - np.maximum.accumulate(onset[span] * ticks)
                number = np.cumsum(onset[span]).astype(int)
                # A short note matters nearly as much as a long one.
                weight = is_voiced * (25 / np.bincount(number, is_voiced)[number].clip(14, 70)) ** 0.7
                aim = centre[span] - pitch[span.start]
                rows.append(np.c_[note, is_voiced, ticks > 0, onset[span], age, aim, weight].astype("f4"))
                features.append(found.astype("f2"))
        self.rows, self.features = torch.tensor(np.concatenate(rows)), torch.tensor(np.concatenate(features))

    def runs(self, count: int, length: int) -> tuple[Tensor, Tensor]:
        ticks = torch.arange(length)[:, None] + torch.randint(len(self.rows) - length, (count,))
        return self.rows[ticks], self.features[ticks].float()


def misfit(centre: Tensor, spread: Tensor, truth: Tensor, weight: Tensor) -> Tensor:
    """By Student's distribution, whose tails allow for a note that turns out to be another."""
    each = spread.log() + 2 * (((centre - truth.nan_to_num()) / spread) ** 2 / 3).log1p()
    return (each * weight * truth.isfinite()).mean()


class Notes:
    """The notes of some runs, each put among targets of its own. A long note counts as several."""

    def __init__(self, rows: Tensor, is_scored: Tensor) -> None:
        pitch, _, _, onset, age, truth, _ = rows.unbind(-1)
        self.is_scored = is_scored & ((pitch - truth).abs() < 3)
        begins = (onset > 0) | ((age > 30) & ((age - 30) % CENTRE_TICKS == 0))
        number = begins.cumsum(0) * begins.shape[1] + torch.arange(begins.shape[1])
        _, self.note, self.ticks = number[self.is_scored].unique(True, True, True)
        self.pitch, truth = pitch[self.is_scored], truth[self.is_scored]
        centre = self.means(truth)
        # A slide has no centre, and only has to keep its shape.
        self.is_held = self.means((truth - centre[self.note]) ** 2) < 0.3**2
        # Twice among semitones, and once among whole tones.
        self.gap = torch.tensor([[1.0], [1.0], [2.0]])
        self.wanted = (0.3 * torch.randn(3, len(centre)) + self.gap / 2) % self.gap - self.gap / 2
        self.target = (centre + self.wanted)[:, self.note]
        self.median = self.medians(self.pitch)

    def means(self, values: Tensor) -> Tensor:
        return torch.zeros(*values.shape[:-1], len(self.ticks)).index_add(-1, self.note, values) / self.ticks

    def medians(self, values: Tensor) -> Tensor:
        """With the gradient of the mean of the values near each."""
        fixed = values.detach()
        order = (fixed.double() + 1000 * self.note).argsort(-1)
        middle = fixed.gather(-1, order[..., self.ticks.cumsum(0) - (self.ticks + 1) // 2])
        nearness = 1 / (1 + ((fixed - middle[..., self.note]) / 0.1) ** 2)
        return middle + self.means(nearness * (values - fixed)) / self.means(nearness)

    def cost(self, centre: Tensor, spread: Tensor) -> Tensor:
        shift = expected_shift(centre[self.is_scored] - self.target, spread[self.is_scored], self.gap)
        left = (self.medians(self.pitch + shift) - self.median - self.wanted).abs()
        harm = (left - self.wanted.abs() - 0.03).clamp(0, 0.3)
        # For a note half way between two targets, either will do.
        clearness = self.is_held * (2.5 * torch.cos(np.pi * self.wanted / self.gap)).clamp(max=1)
        centring = clearness * ((left**2 + 0.07**2).log() / 8 + HARM_COST * harm)
        bend = self.means((shift - self.is_held[self.note] * self.means(shift)[:, self.note]) ** 2)
        return ((centring + BEND_COST * bend) * (self.ticks >= 8)).mean()


def note_cost(network: NoteNetwork, rows: Tensor, features: Tensor) -> Tensor:
    note, voiced, goes_on, onset, age, truth, weight = rows.unbind(-1)
    state = network.memory(features, goes_on)
    *forecasts, is_new = network.forecasts(note, voiced, state, goes_on)
    ticks = torch.arange(len(note))[:, None]
    is_warm = (ticks >= WARM_TICKS) | ((1 - goes_on).cumsum(0) > 0)
    is_scored = is_warm & (voiced > 0) & (ticks > 0) & (ticks < len(note) - REVISED_AGE)
    notes = Notes(rows, is_scored)
    # The newest forecast serves until the next is made, and the first of a phrase from before it is.
    newest = [torch.where(later(voiced, 1) > 0, later(each, 1), each) for each in forecasts[:2]]
    revised = [later(each, -REVISED_AGE) for each in forecasts[2:]]
    cost = torch.zeros(())
    for share, (centre, spread) in ((1, newest), (0.7, revised)):
        cost += share * (
            notes.cost(centre, spread) + MISFIT_COST * misfit(centre, spread, truth, weight * is_scored)
        )
    cost += 0.2 * surprisal(is_new, (age < NEW_TICKS).float(), voiced * is_warm)
    first = torch.where(goes_on > 0, 0, ticks).cummax(0).values
    has_future = is_scored * goes_on * (ticks < len(note) - ONSET_LAG)
    return cost + 3.5 * surprisal(network.onsets(note, state, first), onset, has_future)


def talk_cost(network: TalkNetwork, rows: Tensor, features: Tensor) -> Tensor:
    """Talk is what has no centre."""
    _, voiced, *_, centre, _ = rows.unbind(-1)
    return surprisal(network(features), centre.isnan().float(), voiced)


def orthogonalised(matrix: Tensor) -> Tensor:
    """With all singular values near 1, by the iteration of Newton and Schulz."""
    if len(matrix) > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-12)
    for _ in range(5):
        square = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
    return matrix


def fit(network: torch.nn.Module, cost: Callable[[], Tensor], rates: Values) -> None:
    """One step for each rate. Matrices move by their orthogonalised momentum (Muon), and the rest by Adam."""
    matrices = [each for each in network.parameters() if each.dim() == 2 and len(each) >= 16]
    momenta = [torch.zeros_like(each) for each in matrices]
    others = [each for each in network.parameters() if each.dim() == 1 or len(each) < 16]
    adam = torch.optim.Adam(others, betas=(0.9, 0.98))
    total = 0.0
    for step, rate in enumerate(rates, 1):
        network.zero_grad()
        (found := cost()).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        adam.param_groups[0]["lr"] = 0.25 * rate
        adam.step()
        with torch.no_grad():
            for matrix, momentum in zip(matrices, momenta):
                momentum.lerp_(matrix.grad, 0.1)
                scale = max(1, len(matrix) / matrix.shape[1]) ** 0.5
                matrix -= rate * (scale * orthogonalised(matrix.grad.lerp(momentum, 0.9)) + 0.02 * matrix)
        total += float(found)
        if step % 250 == 0:
            print(f"step {step} of {len(rates)}: cost {total / 250:.4f}", flush=True)
            total = 0
