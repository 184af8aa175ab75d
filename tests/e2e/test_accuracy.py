"""A floor on the accuracy of the shipped weights, on the examples as they are and shuffled.

The structures are those of Rfam 14.2 (CC0), RF00094 and RF00005, for each file's first sequence.
"""
import pytest
from Bio import SeqIO
from made_up import f1, fasta, named, rows, shuffled
from result_checks import crosses, dot_brackets, parse_brackets
from runs import pairs, write

HDV = parse_brackets("..(((((((..[[[[[[[(((.{{.....))))))))))}}...."
                     "(((((.(((((.(...)..)))))..).)))).....]]]]]]]..")
TRNA = parse_brackets("(((((((..((((.......)))).(((((.......)))))....(((((.......)))))))))))).")


def knotted(found):
    return {pair for pair in found if any(crosses(pair, other) for other in found)}


@pytest.fixture
def fold(braidfold, examples, tmp_path, once):
    def run(name, order=0):
        """Each sequence's pairs. None may be below the threshold, whether it crosses or not."""
        given = {record.id: str(record.seq) for record in SeqIO.parse(examples / name, "fasta")}
        source = write(tmp_path, fasta(shuffled(given, order) if order else given))
        braidfold("sample", source, "-o", tmp_path / "out", "--max-sweeps", 200,
                  "--seed", 1 + order)
        folds = dot_brackets(tmp_path / "out/structures.dbn")
        probabilities = pairs(tmp_path / "out")
        assert all(probabilities[name, i + 1, j + 1] >= 0.25
                   for name, found in folds.items() for i, j in found)
        return list(folds.values())
    return run


@pytest.mark.parametrize("order", [0, 1])
def test_hdv_has_its_pseudoknot(fold, order):
    folds = fold("hdv.fa", order)
    assert f1(folds[0], HDV) >= 0.65
    for i, j in ((2, 38), (11, 88)):  # the two helices of seven pairs that cross
        assert len(knotted(folds[0]) & {(i + k, j - k) for k in range(7)}) >= 5
    assert all(len(knotted(found)) >= 10 for found in folds)


@pytest.mark.parametrize("order", [0, 1])
def test_trnas_are_cloverleaves_without_one(fold, order):
    folds = fold("trna.fa", order)
    assert f1(folds[0], TRNA) >= 0.95
    assert all(len(found) >= 18 and not knotted(found) for found in folds)


def test_raw_hits_give_a_cloverleaf_too(fold, tmp_path):
    """The last two hits share no more than the word that the search found."""
    query, *hits = fold("hits.fa")
    assert len(query) >= 20 and not any(map(knotted, [query, *hits]))
    found = rows(tmp_path / "out")
    assert named(tmp_path / "out", "role", "outlier") == set(list(found)[-2:])
    assert found["yeast_tRNA-Phe"]["role"] == "member"
