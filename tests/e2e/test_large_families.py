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
    braidfold("sample", write(tmp_path, hairpins(23)), "-o", folder, *SHORT)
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
    folder = tmp_path / "job"
    braidfold("sample", write(tmp_path, hairpins(23)), "-o", folder, "--samples", 1, "--runs", 1)
    first = {name: values[0] for name, values in trace(folder).items()}
    stored = [line.split() for line in (folder / "setup/screening.txt").read_text().splitlines()]
    size = len({words[3] for words in stored if words[0] == "member"}) / 7
    assert size > 2
    loss = loss_with(braidfold, folder, 'name="column_depth" value', -1)
    assert loss["alignment_prior"] == pytest.approx(math.log(size) * first["columns"])
    for part, power in (("likelihood", "likelihood_power"), ("structure_prior", "structure_power")):
        loss = loss_with(braidfold, folder, power, -1)
        assert loss[part] == pytest.approx((1 - 1 / size) * first[part], rel=1e-4)
