"""Real Chromium, for the console's tests and benchmarks."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike
from playwright.sync_api import Browser, sync_playwright

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
DESKTOP = {"width": 1440, "height": 900}

# Notes when each over is first painted as the last one of a draft.
WATCH_DRAFTS = """async () => {
    const { on, session } = await import("./js/feed.js");
    window.paintedAt = {};
    on("contacts", () => {
        const lasts = [...session.contacts.values()].map((contact) => contact.overs.at(-1));
        requestAnimationFrame(() => setTimeout(() => lasts.forEach((id) => (paintedAt[id] ??= Date.now() / 1000))));
    });
}"""


@contextmanager
def open_chromium() -> Iterator[Browser]:
    """The one in HAMSCRIBE_CHROMIUM, or on the PATH, or else the one that `playwright install` fetched."""
    path = os.environ.get("HAMSCRIBE_CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    with sync_playwright() as playwright:
        # Every name leads to this machine: tests can play another site, and nothing reaches the network.
        browser = playwright.chromium.launch(executable_path=path, args=["--host-resolver-rules=MAP * 127.0.0.1"])
        yield browser
        browser.close()


def report(name: str, seconds: ArrayLike) -> None:
    median, high, worst = 1000 * np.percentile(seconds, [50, 95, 100])
    print(f"{name:<44} median {median:5.0f} ms   95% {high:5.0f} ms   worst {worst:5.0f} ms   n={np.size(seconds)}")
