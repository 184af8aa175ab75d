"""braidfold simulate."""
import numpy
import pytest
from Bio import AlignIO, Phylo, SeqIO
from scipy.linalg import expm
from scipy.stats import chisquare


@pytest.fixture
def simulate(braidfold, tmp_path):
    """Runs the command, with a tree or a structure given as text."""
    def run(*arguments, status=0, **texts):
        for option, text in texts.items():
            (tmp_path / option).write_text(text)
            arguments += (f"--{option}", option)
        return braidfold("simulate", "-o", "out", *arguments, status=status, cwd=tmp_path)
    return run


def read_truth(folder):
    truth = AlignIO.read(folder / "out.sto", "stockholm")
    return truth, truth.column_annotations["secondary_structure"]


def test_the_files_describe_one_family(simulate, tmp_path):
    simulate("--sequences", 12, "--length", 150, "--knots", 2, "--indel-rate", 0.2)
    truth, pairs = read_truth(tmp_path)
    rows = {row.id: str(row.seq).replace("-", "") for row in truth}
    with open(tmp_path / "out.fa") as fasta:
        assert rows == {row.id: str(row.seq) for row in SeqIO.parse(fasta, "fasta")}
    assert len(rows) == 12 and len({len(row) for row in rows.values()}) > 3
    assert all(set(truth[:, c]) != {"-"} for c in range(len(pairs)))
    assert pairs.count("<") == pairs.count(">") > 15 and pairs.count("A") == pairs.count("a") >= 4
    assert {leaf.name for leaf in Phylo.read(tmp_path / "out.nwk", "newick").get_terminals()} \
        == set(rows)


def test_a_given_tree_and_structure_are_kept(simulate, tmp_path):
    simulate("--indel-rate", 0, tree="((a:0.1,'b c':0.2)90:0.3,d:0.4,e[x]:0.5);",
             structure=">knot\nGGGGAACCAACCCCAAGG\n((((..[[..))))..]] (-3.2)\n\n")
    truth, pairs = read_truth(tmp_path)
    assert [row.id for row in truth] == ["a", "b_c", "d", "e"]
    assert pairs.replace(":", ".").replace("_", ".") == "<<<<..AA..>>>>..aa"
    assert Phylo.read(tmp_path / "out.nwk", "newick").distance("b_c", "d") == pytest.approx(0.9)


@pytest.mark.parametrize("width", [1, 2])
def test_letters_follow_the_rate_matrix(simulate, tmp_path, root, width):
    table = [line.split() for line in (root / "models/pfold.tsv").read_text().splitlines()]
    table = [row for row in table if row[0] != "#" and len(row[0]) == width]
    numbers = numpy.array([row[1:] for row in table], dtype=float)
    rates = numbers[:, 1:] - numpy.diag(numbers[:, 1:].sum(axis=1))
    joint = numbers[:, :1] * expm(0.6 * rates)

    simulate("--model", "simulfold", "--indel-rate", 0, tree="(a:0.2,b:0.4);",
             structure=("." if width == 1 else "()") * 6000)
    a, b = (str(row.seq) for row in read_truth(tmp_path)[0])
    index = {row[0]: k for k, row in enumerate(table)}
    seen = numpy.zeros_like(joint)
    for c in range(0, len(a), width):
        seen[index[a[c:c + width]], index[b[c:c + width]]] += 1
    common = joint * 6000 > 5
    expected = joint[common] / joint[common].sum() * seen[common].sum()
    assert chisquare(seen[common], expected)[1] > 0.001


def test_a_seed_repeats_and_files_are_replaced_only_by_force(simulate, tmp_path):
    simulate("--seed", 5)
    first = (tmp_path / "out.sto").read_text()
    assert "--force" in simulate("--seed", 6, status=1).stderr
    assert (tmp_path / "out.sto").read_text() == first
    simulate("--seed", 6, "--force")
    assert (tmp_path / "out.sto").read_text() != first
    simulate("--seed", 5, "--force")
    assert (tmp_path / "out.sto").read_text() == first


def test_no_sequence_is_deleted_whole(simulate, tmp_path):
    simulate("--length", 1, "--indel-rate", 10, "--sequences", 30)
    assert all(str(row.seq).strip("-") for row in read_truth(tmp_path)[0])


@pytest.mark.parametrize("arguments, texts, status, cause", [
    ((), {"tree": "(a:1);"}, 1, "two or more leaves"),
    ((), {"tree": "(a,b,a);"}, 1, "twice"),
    ((), {"tree": "(a,b,'');"}, 1, "no name"),
    ((), {"tree": "(a,(b,c);"}, 1, "never closed"),
    ((), {"tree": f"(a,{'b' * 1001});"}, 1, "limit"),
    ((), {"tree": "(a:1e9,b:1);"}, 1, "lower indel rate"),
    ((), {"structure": "# remark\n((..)\n"}, 1, "structure:2:"),
    ((), {"structure": "." * 12001}, 1, "1 to 12000 sites"),
    (("--sequences", 4), {"tree": "(a,b);"}, 2, "--tree"),
    (("--knots", 1), {"structure": "..."}, 2, "--structure"),
])
def test_bad_input_is_named_and_writes_nothing(simulate, tmp_path, arguments, texts, status, cause):
    assert cause in simulate(*arguments, status=status, **texts).stderr
    assert not list(tmp_path.glob("out*"))
