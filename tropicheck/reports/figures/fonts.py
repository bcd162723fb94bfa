"""Installed fonts for names in other scripts. PDF and PNG need them; an SVG's viewer finds its own."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from matplotlib import font_manager
from matplotlib.textpath import text_to_path
from rich.cells import cell_len


def fonts_for(text: str) -> tuple[list[str], str]:
    """The further font families that the text needs, and the characters that no installed font has."""
    missing = _lacking(font_manager.findfont("DejaVu Sans"), {c for c in text if not c.isspace()})
    families = []
    for path in sorted(font_manager.findSystemFonts(), key=_preference) if missing else ():
        # Not every font file can be read or scaled.
        with suppress(OSError, RuntimeError):
            if (rest := _lacking(path, missing)) != missing:
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                missing = rest
        if not missing:
            break
    return families, "".join(sorted(missing))


def widest(labels: Iterable[str], points: float) -> float:
    """The room that the labels need in bold, in inches. A letter of another font is taken as average."""
    font = font_manager.FontProperties(size=points, weight="bold")
    present = font_manager.get_font(font_manager.findfont(font)).get_charmap()
    known = {"".join(c if ord(c) in present else "x" * cell_len(c) for c in label) for label in labels}
    widths = [text_to_path.get_text_width_height_descent(label, font, ismath=False)[0] for label in known]
    return max(widths, default=0) / 72


def _lacking(path: str, characters: set[str]) -> set[str]:
    present = font_manager.get_font(path).get_charmap()
    return {character for character in characters if ord(character) not in present}


def _preference(path: str) -> tuple[bool, bool, str]:
    name = Path(path).name.lower()
    return "sans" not in name, "regular" not in name, path
