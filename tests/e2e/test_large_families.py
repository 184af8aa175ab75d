"""How the trained model depends on the number of sequences."""
import math
import random
import re

import pytest
from runs import pairs, records, summary, table, trace, write

SHORT = ("--samples", 6, "--runs", 2)
PARTNERS = {"A": "U", "C": "G", "G": "C", "U": "A"}


def hairpins(count):
    """FASTA of one hairpin, whose stem of positions 2-7 and 12-17 covaries."""
    rng = random.Random(1)
    text = ""
    for k in range(count):
        stem = [base if rng.random() < 0.7 else rng.choice("ACGU") for base in "GGCAGC"]
        back = [PARTNERS[base] for base in reversed(stem)]
        text += f">s{k}\nA{''.join(stem)}UUCG{''.join(back)}AA\n"
    return text


def is_a_share_of_samples(folder):
    kept = summary(folder)["samples_summarised"]
    return all(abs(p * kept - round(p * kept)) < 0.01 for p in pairs(folder).values())


def test_probabilities_are_shares_of_the_samples(braidfold, tmp_path):
    folder = tmp_path / "job"
    braidfold("sample", write(tmp_path, hairpins(23)), "-o", folder, *SHORT, "--representatives",
              "all")
    assert is_a_share_of_samples(folder)
    assert "<<<<<....>>>>>" in records((folder / "consensus.sto").read_text())[0]["#=GC SS_cons"]


def loss_with(braidfold, folder, pattern, change):
    """What the first sample's scores lose when a number of its prior file is changed."""
    text = re.sub(f'({pattern}=")([^"]+)', lambda m: m[1] + str(float(m[2]) + change),
                  (folder / "setup/prior.xml").read_text())
    scores = table(braidfold("score", folder / "run-1.sto", "--model",
                             write(folder, text, "changed.xml")).stdout)
    return {name: trace(folder)[name][0] - float(values[0]) for name, values in scores.items()}


def test_weights_follow_the_size_of_the_family(braidfold, tmp_path):
    """The cost of a column follows the rows, and the powers the distinct sequences."""
    sizes = []
    for copies in (0, 12):
        folder = tmp_path / str(copies)
        text = hairpins(23) + "".join(f">c{k}\n{hairpins(1).split()[1]}\n" for k in range(copies))
        braidfold("sample", write(tmp_path, text), "-o", folder, "--samples", 1, "--runs", 1,
                  "--representatives", "all")
        first = {name: values[0] for name, values in trace(folder).items()}
        loss = loss_with(braidfold, folder, 'name="column_depth" value', -1)["alignment_prior"]
        assert loss == pytest.approx(math.log((23 + copies) / 7) * first["columns"])
        size, again = (1 / (1 - loss_with(braidfold, folder, power, -1)[part] / first[part])
                       for part, power in (("likelihood", "likelihood_power"),
                                           ("structure_prior", "structure_power")))
        assert size == pytest.approx(again, rel=1e-3) and 1.2 < size < 23 / 7
        sizes.append(size)
    assert sizes[1] == pytest.approx(sizes[0], rel=0.15)
