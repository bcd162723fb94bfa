import re
import shlex
import shutil
from urllib.parse import urlsplit

import pytest
from markdown_it import MarkdownIt
from support import EXAMPLES, ROOT, tropicheck

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]


def tokens(page):
    return MarkdownIt("js-default").parse(page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from headings."""
    parsed = tokens(page)
    headings = (parsed[k + 1].children for k, token in enumerate(parsed) if token.type == "heading_open")
    titles = ("".join(part.content for part in parts) for parts in headings)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    """The file and the anchor of each relative link or image."""
    for part in (part for token in tokens(page) for part in token.children or ()):
        url = urlsplit(part.attrs.get("href") or part.attrs.get("src") or "")
        if any(url) and not url.scheme:
            yield (page.parent / url.path).resolve() if url.path else page, url.fragment


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_relative_link_leads_somewhere(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken


def test_the_readme_leads_to_every_page():
    near = {file for file, _ in links(README)}
    further = {file for page in near if page.name == "README.md" for file, _ in links(page)}
    assert set(PAGES) <= {README, *near, *further}


def test_the_readme_shows_its_theorem_and_what_is_printed_for_it(tmp_path):
    blocks = [token for token in tokens(README) if token.type == "fence"]
    assert (EXAMPLES / "slip.trop").read_text() in [block.content for block in blocks]

    command, *lines = next(block for block in blocks if block.info == "console").content.splitlines()
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    result = tropicheck(*shlex.split(command.removeprefix("$ tropicheck")), cwd=tmp_path)
    shown = "".join(r"(.*\n)+" if line == "..." else re.escape(line + "\n") for line in lines)
    assert result.returncode == 1
    assert re.fullmatch(shown, result.stdout), result.stdout
