"""Short jobs whose reports the tests read."""
SHORT = ("--samples", 8, "--thin", 1, "--runs", 2, "--chains", 1, "--quiet")
FIGURES = {"consensus", "structure", "arcs", "dot-plot", "folds", "alignment", "tree",
           "network-length", "network-probability", "traces", "agreement"}
NAMES = ["<script>a&b'(c)", "=1+1", "</template>\"]]>", "é" * 199 + "z"]
KNOTTED = """# STOCKHOLM 1.0
{} GGGCAAGCGCAGCCCAAAGCGCA
{} GGACAAGCGCAGUCCA-AGCGCA
{} GGGCUAGCGUAGCCCAAUACGC-
{} GCGCAAGGGCAGCGCAAAGCCCA
#=GC SS_cons <<<<..AAAA.>>>>...aaaa.
//
"""


def sample(braidfold, folder, text, *options):
    (folder / "in").write_text(text, encoding="utf-8")
    braidfold("sample", "in", "-o", "out", *SHORT, *options, cwd=folder)
    return folder / "out"


def sample_knotted(braidfold, folder):
    return sample(braidfold, folder, KNOTTED.format(*NAMES), "--fix", "alignment,structure")


def fasta(rows):
    return "".join(f">s{index}\n{row}\n" for index, row in enumerate(rows))
