import re

import pytest

from tests.support.manual import PAGES

README, *OTHERS = PAGES


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_a_heading_find_it(page):
    links = re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text())
    lost = [(name, anchor) for name, anchor in links if anchor not in anchors(page.parent / (name or page.name))]
    assert lost == []


def test_the_readme_lists_every_page():
    manual = README.read_text().partition("## Manual")[2]
    assert [page.name for page in OTHERS if f"]({page.relative_to(README.parent).as_posix()})" not in manual] == []
