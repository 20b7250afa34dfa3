"""What every page must pass."""

from pathlib import Path

AXE = (Path(__file__).parent.parent / "vendor" / "axe-core" / "axe.min.js").read_text()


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
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
