"""What every page must pass."""

from pathlib import Path

AXE = (Path(__file__).parent.parent / "vendor" / "axe-core" / "axe.min.js").read_text()
TOO_WIDE = """[...document.querySelectorAll("main *:not(.scroll *)")]
    .filter((part) => part.getBoundingClientRect().right > innerWidth)
    .map((part) => part.outerHTML.slice(0, 80))"""


def assert_usable(page):
    """No serious axe-core finding, and nothing makes the page as a whole scroll sideways."""
    page.evaluate(AXE)
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [
        (finding["id"], [node["html"][:200] for node in finding["nodes"][:3]])
        for finding in found
        if finding["impact"] in ("serious", "critical")
    ]
    assert serious == [], f"{page.url}: {serious}"
    fits = page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert fits, f"{page.url}: {page.evaluate(TOO_WIDE)}"
