"""A given tree with polytomies: its splits are held, and no others are made up."""
from io import StringIO

import pytest
from Bio import Phylo
from runs import records, write

# The sequences are alike, so the data favour no resolution.
FAMILY = "".join(f">{name}\nGGGCGCAAGCCUAUGCGCCC\n" for name in "abcdef")
BUSH = "(a:0.1,b:0.1,c:0.1,d:0.1,(e:0.1,f:0.1):0.1);"
SAME_BUSH = "((f:0.1,e:0.1):0.1,d:0.1,b:0.1,a:0.1,c:0.1);"
HELD = frozenset("ef")


def splits(text):
    """The inner splits of a Newick tree, each as its side without `a`."""
    sides = [frozenset(leaf.name for leaf in clade.get_terminals())
             for clade in Phylo.read(StringIO(text), "newick").get_nonterminals()]
    sides = [frozenset("abcdef") - side if "a" in side else side for side in sides]
    return frozenset(side for side in sides if len(side) > 1)


def sampled(folder):
    return [splits(state["#=GF NH"]) for state in records((folder / "run-1.sto").read_text())]


@pytest.fixture
def sample(braidfold, tmp_path):
    def run(name, fix, tree, *options, samples=200):
        braidfold("sample", write(tmp_path, FAMILY), "-o", tmp_path / name, "--fix", fix, "--tree",
                  write(tmp_path, tree, "tree.nwk"), "--runs", 1, "--samples", samples, *options)
        return tmp_path / name
    return run


@pytest.mark.parametrize("model, tree", [("trained", BUSH), ("simulfold", "(a,b,c,d,(e,f));")])
def test_a_fixed_topology_has_its_resolutions_sampled(sample, model, tree):
    folder = sample("out", "topology", tree, "--model", model, "--chains", 2)
    trees = sampled(folder)
    assert len(set(trees)) == 15 and all(HELD in each and len(each) == 3 for each in trees)
    assert splits((folder / "consensus.nwk").read_text()) == {HELD}


def test_resuming_goes_on_among_the_resolutions(braidfold, sample):
    whole = sample("whole", "topology", BUSH, samples=40)
    parts = sample("parts", "topology", BUSH, samples=10)
    braidfold("sample", "--resume", "-o", parts, "--samples", 40)
    assert (parts / "run-1.trees").read_text() == (whole / "run-1.trees").read_text()
    assert len(set(sampled(parts)[10:])) > 5


def test_a_fixed_tree_keeps_its_polytomy(sample):
    folder = sample("out", "tree", BUSH, samples=10)
    assert set(sampled(folder)) == {frozenset([HELD])}
    assert splits((folder / "consensus.nwk").read_text()) == {HELD}


@pytest.mark.parametrize("fix", ["topology", "tree"])
def test_only_folders_with_the_same_splits_are_pooled(braidfold, sample, tmp_path, fix):
    one = sample("one", fix, BUSH, samples=50)
    two = sample("two", fix, SAME_BUSH, "--seed", 2, samples=50)
    braidfold("summarize", one, two, "-o", tmp_path / "both")
    assert splits((tmp_path / "both/consensus.nwk").read_text()) == {HELD}
    resolved = "(a:0.1,b:0.1,(c:0.1,d:0.1):0,(e:0.1,f:0.1):0.1);"
    other = sample("other", fix, resolved, "--seed", 3, samples=5)
    refused = braidfold("summarize", one, other, "-o", tmp_path / "no", status=1)
    assert "given tree" in refused.stderr
