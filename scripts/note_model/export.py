"""Writes the weights for dsp/notes, and the example by which a test holds the C++ to the networks here."""

import numpy as np
import torch
from contour import Contour
from network import NoteNetwork, TalkNetwork, expected_shift, outputs
from torch import Tensor

DECIMALS = 4
HEADING = """\
// Made by scripts/note_model/train.py: do not edit. It is fitted on the files of sources.toml there, whose
// notices are in debian/copyright.
// Each layer is its biases and then a row for each input, filled up with zeros for Kernels::multiply.
"""
EXAMPLE_HEADING = """\
# Made by scripts/note_model/train.py. For each tick: its pitch (0 if unvoiced) and level in dB; the centre
# and spread; both again, revised; the logits of a new note, of an onset and of talk; and the expected shift.
"""


def round_weights(network: torch.nn.Module) -> None:
    for weights in network.parameters():
        weights.data = weights.data.round(decimals=DECIMALS)


def layer(name: str, bias: Tensor, *weights: Tensor) -> str:
    rows = torch.cat(weights, 1).T
    rows = torch.nn.functional.pad(torch.cat([bias[None], rows]), (0, -len(bias) % 16, 0, -len(rows) % 4))
    lines = [
        ",".join(f"{value:.0f}" for value in row) for row in (rows * 10**DECIMALS).round().add(0).tolist()
    ]
    return (
        f"constexpr Layer<{len(rows) - 1}, {rows.shape[1]}> {name}_layer({{\n" + ",\n".join(lines) + "});\n"
    )


def weights_text(notes: NoteNetwork, talk: TalkNetwork) -> str:
    text = f"{HEADING}static_assert(weight_unit == 1e-{DECIMALS});\n"
    for name, memory in (("memory", notes.memory), ("talk_memory", talk.memory)):
        text += layer(name, memory.drive.bias, memory.feedback.weight, memory.drive.weight)
    for name, linear in (*notes.named_children(), ("talk_output", talk.output)):
        if isinstance(linear, torch.nn.Linear):
            text += layer(name, linear.bias, linear.weight)
    return text


def example_text(notes: NoteNetwork, talk: TalkNetwork, contour: Contour) -> str:
    pitch, level_db = contour.pitch.round(3), contour.level_db.round(1)
    found = outputs(notes, talk, pitch, level_db)
    centre, spread = torch.tensor(found[:, :2].round(3)).T
    text = EXAMPLE_HEADING
    for row in np.nan_to_num(np.c_[pitch, level_db, found, expected_shift(centre, spread, torch.ones(1))]):
        text += " ".join(f"{round(value, 3):g}" for value in row) + "\n"
    return text
