"""The Makefile states the version, and the citation file repeats it."""


def test_the_citation_names_the_version_of_the_program(braidfold, root):
    version = braidfold("--version").stdout.split()[1]
    assert f"version: {version}" in (root / "CITATION.cff").read_text().splitlines()
