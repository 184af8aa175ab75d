"""Made-up families with a known structure, and what the tests of screening read of a result."""
import random

from result_checks import parse_brackets
from runs import table

CLOVERLEAF = "(((((((..((((........)))).(((((.......))))).....(((((.......))))))))))))."
TWO_HAIRPINS = "..((((((((...((((((.....))))))..))))))))......(((((((((.......)))))))))........"
BASE_PAIRS = ["GC", "CG"] * 3 + ["AU", "UA"] * 2


def fasta(sequences):
    return "".join(f">{name}\n{letters}\n" for name, letters in sequences.items())


def turned(letters):
    return letters[::-1].translate(str.maketrans("ACGU", "UGCA"))


def noise(seed, length):
    return "".join(random.Random(seed).choices("ACGU", k=length))


def mutant(letters, structure, rate, rng):
    """Draws this share of the pairs and unpaired bases anew."""
    bases = [rng.choice("AACGU") if mark == "." and rng.random() < rate else base
             for base, mark in zip(letters, structure)]
    for i, j in sorted(parse_brackets(structure)):
        if rng.random() < rate:
            bases[i], bases[j] = rng.choice(BASE_PAIRS)
    return "".join(bases)


def family(structure, count, prefix="s", rate=0.2, seed=1):
    """Descendants of one ancestor, without indels. At the default rate two are 75% identical."""
    rng = random.Random(seed)
    ancestor = mutant("A" * len(structure), structure, 1, rng)
    return {f"{prefix}{k}": mutant(ancestor, structure, rate, rng) for k in range(count)}


def shuffled(sequences, seed):
    """The first stays first."""
    first, *rest = sequences
    return {name: sequences[name] for name in [first, *random.Random(seed).sample(rest, len(rest))]}


def f1(found, true):
    return 2 * len(found & true) / (len(found) + len(true))


def rows(folder):
    """sequences.tsv, by sequence and column."""
    columns = table((folder / "sequences.tsv").read_text())
    return {name: {key: values[k] for key, values in columns.items()}
            for k, name in enumerate(columns["sequence"])}


def named(folder, column, value):
    return {name for name, row in rows(folder).items() if row[column] == value}
