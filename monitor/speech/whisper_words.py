"""Whisper writes what it hears ("K7ABC", "97005"). The copying wants what was said, one lower-case word at a time."""

import re
import unicodedata

from models.vocabulary import DIGITS

RESPELLINGS = {
    "alfa": "alpha",
    "charley": "charlie",
    "ecko": "echo",
    "fifth": "five",
    "fourth": "four",
    "gulf": "golf",
    "juliett": "juliet",
    "juliette": "juliet",
    "keelo": "kilo",
    "mic": "mike",
    "ok": "okay",
    "poppa": "papa",
    "sixth": "six",
    "st": "saint",
    "whisky": "whiskey",
    "xray": "x-ray",
    "/": "slash",
}
ABBREVIATIONS = frozenset("cq dx fm qrp qrz qsl qso qsy qth".split())  # Words to a ham, though written in capitals.
SHORT_WORDS = frozenset("ALFA ECHO GOLF KILO LIMA MIKE PAPA XRAY ZULU ZERO FOUR FIVE NINE OK ZIP GRID".split())
LONGEST_SPELLED = 4  # More capitals than this in a row are a word that Whisper chose to shout.
_ORDINAL_ENDING = re.compile(r"\b(\d+)(?:st|nd|rd|th)\b")
_TOKEN = re.compile(r"(?i:x-ray)|[A-Za-z0-9]+(?:'[A-Za-z]+)?|/")


def spoken_words(written: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", written.replace("\u2019", "'")).encode("ascii", "ignore").decode()
    plain = _ORDINAL_ENDING.sub(r"\1", plain)  # Nobody says "4th" in a call, but Whisper writes it.
    return [word for token in _TOKEN.findall(plain) for word in _say(token)]


def _say(token: str) -> list[str]:
    """Letters beside a digit are spelled out, as in a call or a grid, unless they make a word: "Kilo7"."""
    runs = re.findall(r"\d|\D+", token)
    words = []
    for run in runs:
        word = run.lower()
        if run.isdigit():
            words.append(DIGITS[int(run)])
        elif word in ABBREVIATIONS and len(runs) == 1:
            words.append(word)
        elif _is_spelled(run, beside_digit=len(runs) > 1):
            words += word
        else:
            words.append(RESPELLINGS.get(word, word))
    return words


def _is_spelled(letters: str, beside_digit: bool) -> bool:
    if not letters.isalpha():
        return False
    if beside_digit:
        return letters.isupper() or len(letters) <= 2 or (letters.islower() and len(letters) == 3)
    return letters.isupper() and len(letters) <= LONGEST_SPELLED and letters not in SHORT_WORDS
