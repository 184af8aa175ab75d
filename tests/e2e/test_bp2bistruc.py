"""bp2bistruc against the paper's rule, worked out with networkx."""
import math
import random

import networkx
import pytest

from result_checks import crosses, parse_brackets

KNOT = {(0, 9): 0.9, (1, 8): 0.9, (2, 7): 0.8, (4, 14): 0.6, (5, 13): 0.7, (3, 11): 0.1}


def matrix(length, pairs, triangle=False):
    rows = [range(i if triangle else 0, length) for i in range(length)]
    return "".join(" ".join(str(pairs.get((i, j), 0)) for j in row) + "\n"
                   for i, row in enumerate(rows))


def helices(pairs):
    for i, j in pairs:
        if (i - 1, j + 1) not in pairs:
            helix = [(i, j)]
            while (helix[-1][0] + 1, helix[-1][1] - 1) in pairs:
                helix.append((helix[-1][0] + 1, helix[-1][1] - 1))
            yield helix, sum(pairs[pair] for pair in helix)


def papers_rule(pairs):
    graph = networkx.Graph()
    for helix, weight in helices(pairs):
        graph.add_edges_from(helix, weight=weight)
    matched = {tuple(sorted(edge)) for edge in networkx.max_weight_matching(graph)}
    colours = [set(), set()]
    for helix, _ in sorted(helices({p: pairs[p] for p in matched}), key=lambda h: -h[1]):
        for colour in colours:
            if not any(crosses(helix[0], pair) for pair in colour):
                colour.update(helix)
                break
    return colours[0] | colours[1]


@pytest.mark.parametrize("seed", range(30))
def test_threshold_zero_is_the_papers_rule(bp2bistruc, seed):
    rng = random.Random(seed)
    pairs = {}
    for _ in range(10):
        i, j = sorted(rng.sample(range(90), 2))
        pairs |= {(i + k, j - k): rng.random() for k in range(rng.randint(1, 6)) if i + k < j - k}
    done = bp2bistruc("-", "--threshold", 0, input=matrix(90, pairs))
    assert parse_brackets(done.stdout.splitlines()[-1]) == papers_rule(pairs)


@pytest.mark.parametrize("text", [
    matrix(15, KNOT),
    matrix(15, KNOT, triangle=True),
    "15\ni\tj\t-log10(Probability)\n" + "".join(
        f"{i + 1}\t{j + 1}\t{-math.log10(p)}\n" for (i, j), p in KNOT.items()),
    "%!PS-Adobe-3.0 EPSF-3.0\n/sequence { (\\\nGGGAAGCCCCAAACU\\\n) } def\n"
    "%start of base pair probability data\n" + "".join(
        f"{i + 1} {j + 1} {math.sqrt(p)} ubox\n" for (i, j), p in KNOT.items()),
], ids=["matrix", "triangle", "rnastructure", "viennarna"])
def test_every_format_gives_the_pseudoknot(bp2bistruc, text):
    assert bp2bistruc("-", input=text).stdout == "(((.[[.)))...]]\n"


def test_a_quadruplex_is_no_pseudoknot(bp2bistruc):
    tetrads = [(start + k, end + k) for k in range(3)
               for start, end in [(5, 9), (9, 13), (13, 17), (5, 17)]]
    plot = ("%!PS-Adobe-3.0 EPSF-3.0\n/sequence { (\\\nGACAGGGAGGGAGGGAGGGAGUC\\\n) } def\n"
            "%start of quadruplex data\n5 19 0.99 utri\n%start of base pair probability data\n"
            + "".join(f"{i} {j} 0.99 ubox\n" for i, j in [(1, 23), (2, 22), (3, 21), *tetrads]))
    done = bp2bistruc("-", input=plot)
    assert done.stdout == "(((" + "." * 17 + ")))\n"
    assert "G-quadruplexes are left out" in done.stderr


def test_options(bp2bistruc):
    text = matrix(15, KNOT)
    assert bp2bistruc("-", "--nested", input=text).stdout == "(((....))).....\n"
    assert bp2bistruc("-", "--threshold", 0.85, "--pairs", input=text).stdout == (
        "i\tj\tprobability\n1\t10\t0.9\n2\t9\t0.9\n((......)).....\n")


def test_bad_input_is_refused(bp2bistruc):
    done = bp2bistruc("-", input="0 0 x\n0 0 0\n0 0 0\n", status=1)
    assert "standard input:1:" in done.stderr and done.stdout == ""
    assert "threshold" in bp2bistruc("-", "--threshold", 2, status=2).stderr
