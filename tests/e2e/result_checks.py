"""Structures as sets of pairs from 0, for the tests of results."""
import string

OPENER = dict(zip(")]}>" + string.ascii_lowercase, "([{<" + string.ascii_uppercase))


def parse_brackets(text):
    stacks = {opener: [] for opener in OPENER.values()}
    pairs = set()
    for site, mark in enumerate(text):
        if mark in stacks:
            stacks[mark].append(site)
        elif mark in OPENER:
            pairs.add((stacks[OPENER[mark]].pop(), site))
    assert not any(stacks.values())
    return pairs


def crosses(a, b):
    return a[0] < b[0] < a[1] < b[1] or b[0] < a[0] < b[1] < a[1]


def project(row, pairs):
    """Column pairs as pairs of the row's residues."""
    position = {c: k for k, c in enumerate(c for c, letter in enumerate(row) if letter.isalpha())}
    return {(position[i], position[j]) for i, j in pairs if i in position and j in position}


def dot_brackets(path):
    lines = path.read_text().splitlines()
    return {header[1:].split()[0]: parse_brackets(text)
            for header, text in zip(lines[::3], lines[2::3])}
