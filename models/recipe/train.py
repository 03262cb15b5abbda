"""Fine-tunes the network with CTC for a set time, carrying on from its checkpoint if there is one."""

import time
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional
from torch.nn.utils import clip_grad_norm_
from torch.nn.utils.rnn import pad_sequence

from models.acoustics import FRAME_S
from models.recipe.batches import FRAMES_PER_STEP, Batch
from models.recipe.network import Network

PEAK_RATE = 8e-4
FRESH_RATE = 5e-3  # For the weights that do not come from Whisper.
BATCHES_PER_STEP = 4  # Muon's step costs as much as a batch.
WARM_UP_STEPS, SAVE_EVERY_STEPS = 20, 60
DECAY_SHARE = 0.8


def ctc_loss(scores: torch.Tensor, batch: Batch) -> torch.Tensor:
    utterances = pad_sequence(list(scores[: sum(batch.lengths)].split(batch.lengths)))
    units = torch.tensor([unit for target in batch.targets for unit in target])
    counts = [len(target) for target in batch.targets]
    loss = functional.ctc_loss(utterances, units, batch.lengths, counts, reduction="sum", zero_infinity=True)
    return loss / len(units)


def _optimisers(network: Network) -> list[torch.optim.Optimizer]:
    """Muon for the large matrices and AdamW for the rest."""
    large, fresh, small = (list[torch.Tensor]() for _ in range(3))
    for name, weight in network.named_parameters():
        is_fresh = name.startswith("phones") or "distance" in name
        (fresh if is_fresh else large if weight.ndim == 2 else small).append(weight)
    groups = [{"params": fresh, "peak": FRESH_RATE}, {"params": small, "peak": PEAK_RATE}]
    return [
        torch.optim.Muon([{"params": large, "peak": PEAK_RATE}], weight_decay=0.02, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.0, fused=True),
    ]


def fine_tune(network: Network, batches: Iterator[Batch], minutes: float, checkpoint: Path) -> None:
    optimisers, seen, spent_s = _optimisers(network), 0, 0.0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        seen, spent_s = saved["step"], saved["spent_s"]
    forward, losses = torch.compile(network), []
    began = time.monotonic() - spent_s
    for step in count(1):
        for batch in islice(batches, BATCHES_PER_STEP):
            with torch.autocast("cpu", torch.bfloat16):
                scores = forward(batch.features, batch.positions)
            loss = ctc_loss(scores, batch)
            loss.backward()
            losses.append(loss.item())
        clip_grad_norm_(network.parameters(), 1.0, foreach=True)
        seen, spent_s = seen + BATCHES_PER_STEP, time.monotonic() - began
        left = max(0.0, 1 - spent_s / 60 / minutes)
        for optimiser in optimisers:
            for group in optimiser.param_groups:
                group["lr"] = group["peak"] * min(1, step / WARM_UP_STEPS, left / DECAY_SHARE)
            optimiser.step()
            optimiser.zero_grad()
        if step % SAVE_EVERY_STEPS == 0 or not left:
            partial = checkpoint.with_suffix(".part")
            torch.save({"network": network.state_dict(), "step": seen, "spent_s": spent_s}, partial)
            partial.replace(checkpoint)
            hours = seen * FRAMES_PER_STEP * FRAME_S / 3600
            print(f"{spent_s / 60:.1f} min, {hours:.1f} h of speech, loss {np.mean(losses):.3f}", flush=True)
            losses.clear()
        if not left:
            return
