"""The files that users bring, through the commands."""
import gzip
import io
import os
import re
import resource
import subprocess

import pytest
from Bio import AlignIO, SeqIO
from runs import contents, write

ROWS = {"a": "AGGCGCUUCGGCGCCA-U", "b": "AGACGCUUCGGCGUCAAU",
        "c": "-GGUGCGAAAGCACCA-U", "dé": "AGGCACUACGGUGCC--U"}
LETTERS = {name: row.replace("-", "") for name, row in ROWS.items()}
QUICK = ["--samples", 4, "--thin", 1, "--runs", 1, "--chains", 1, "--threads", 1]
TREE = "((a:0.1,b:0.2):0.05,c:0.3,dé:0.15);\n"


def each(layout, rows, change=str):
    return "".join(layout.format(name, change(row)) for name, row in rows.items())


def fasta(rows, change=str):
    return each(">{}\n{}\n", rows, change)


def blocks(header, footer=""):
    first = each("{} {}\n", ROWS, lambda row: row[:9])
    return header + first + "\n" + each("{} {}\n", ROWS, lambda row: row[9:]) + footer


CLEAN = fasta(LETTERS)


@pytest.fixture(scope="module")
def consensus(braidfold, tmp_path_factory):
    """Samples text or bytes, and returns the bytes of consensus.sto."""
    def run(data, *options, **how):
        folder = tmp_path_factory.mktemp("with spaces")
        path = folder / "my file.ct"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        braidfold("sample", how.pop("path", path), "-o", folder / "out", *QUICK, *options, **how)
        return (folder / "out/consensus.sto").read_bytes()
    return run


@pytest.fixture(scope="module")
def clean(consensus):
    return consensus(CLEAN)


@pytest.fixture(scope="module")
def aligned(consensus):
    return consensus(fasta(ROWS))


SAVED = {
    "gzip and CRLF": gzip.compress(CLEAN.replace("\n", "\r\n").encode()),
    "mark, CR and no last newline": CLEAN.replace("\n", "\r")[:-1].encode("utf-8-sig"),
    "gzip members, then text": (gzip.compress(CLEAN[:10].encode()) + gzip.compress(b"")
                                + gzip.compress(CLEAN[10:42].encode()) + CLEAN[42:].encode()),
    "Latin-1 in comments": b"; M\xfcller\n" + CLEAN.encode().replace(b">a", b">a caf\xe9"),
    "a record twice": CLEAN + fasta({"b": LETTERS["b"]}),
    "typed": "My RNAs\n; note\n# note\n" + each(
        "> {} from a gel\n\n{}*\n", LETTERS,
        lambda row: f"  1 {row[:5]}\t{row[5:10]}\n 11 {row[10:]}".lower().replace("u", "t")),
    "a long line": fasta(LETTERS, lambda row: row[:5] + " " * 200_000 + row[5:]),
}


@pytest.mark.parametrize("form", SAVED)
def test_ways_of_saving_change_nothing(consensus, clean, form):
    assert consensus(SAVED[form]) == clean


@pytest.mark.parametrize("path", ["-", "/dev/stdin"])
def test_pipes_change_nothing(consensus, clean, path):
    assert consensus("", path=path, input=SAVED["gzip and CRLF"]) == clean


def test_a_decimal_comma_locale_changes_nothing(consensus, build):
    turkish = os.environ | {"LOCPATH": str(build / "locales"), "LC_ALL": "tr_TR.UTF-8"}
    assert subprocess.check_output(["locale", "decimal_point"], env=turkish) == b",\n"
    assert consensus(CLEAN, "--burn-in=0.5", env=turkish) == consensus(CLEAN, "--burn-in=0.5")


ALIGNMENTS = {
    "other gaps": fasta(ROWS, lambda row: "." + row.replace("-", "~") + "-"),
    "Stockholm": blocks("# STOCKHOLM 1.0\n", "//\n"),
    "Clustal": blocks("CLUSTAL W\n\n"),
    "PHYLIP": " 4 18\n" + each("{:10}{}\n", ROWS),
    "NEXUS": blocks("#NEXUS\nbegin data; dimensions ntax=4 nchar=18;\n"
                    "format datatype=rna interleave;\nmatrix\n", ";\nend;\n"),
}


@pytest.mark.parametrize("form", ALIGNMENTS)
def test_alignment_formats_are_told_by_content(consensus, aligned, form):
    assert consensus(ALIGNMENTS[form]) == aligned


@pytest.mark.parametrize("kind", ["genbank", "embl", "pir", "maf"])
def test_what_biopython_writes_changes_nothing(braidfold, kind):
    plain = fasta(ROWS if kind == "maf" else LETTERS).replace("é", "")
    found, text = list(SeqIO.parse(io.StringIO(plain), "fasta")), io.StringIO()
    for record in found:
        record.annotations["molecule_type"] = "RNA"
    if kind == "maf":
        AlignIO.write(AlignIO.MultipleSeqAlignment(found), text, kind)
    else:
        SeqIO.write(found, text, kind)
    results = [braidfold("align", "-", input=data)
               for data in (plain, text.getvalue().replace("\n", "\r\n").encode())]
    assert results[1].stdout.decode() == results[0].stdout
    assert results[1].stderr.decode() == results[0].stderr


def test_structure_formats_are_told_by_content(braidfold):
    brackets = ct = bpseq = ""
    for name, letters in LETTERS.items():
        brackets += f">{name}\n{letters}\n" + ".((........))".ljust(len(letters), ".") + "\n"
        ct += f"{len(letters)} {name}\n"
        bpseq += f"# {name}\n"
        for i, base in enumerate(letters, 1):
            partner = 15 - i if i in (2, 3, 12, 13) else 0
            ct += f"{i} {base} {i - 1} {i + 1} {partner} {i}\n"
            bpseq += f"{i} {base} {partner}\n"
    results = [braidfold("align", "-", input=text).stdout for text in (brackets, ct, bpseq, CLEAN)]
    assert results[0] == results[1] == results[2] != results[3]


def test_our_own_structures_are_not_taken_back_as_known(braidfold, tmp_path):
    braidfold("sample", "-", "-o", tmp_path, *QUICK, "--export", "ct,bpseq,nested", input=CLEAN)
    plain = braidfold("align", "-", input=CLEAN).stdout
    for pattern in ("structures.dbn", "full.dbn", "export/*.dbn", "export/*.ct", "export/*.bpseq"):
        text = "".join(path.read_text() for path in sorted(tmp_path.glob(pattern)))
        done = braidfold("align", "-", input=text)
        assert done.stdout == plain and "not taken as known" in done.stderr
        trusted = braidfold("align", "-", "--trust-row-structures", input=text)
        assert "taken as known, not predicted, for a, b, c, dé" in trusted.stderr


def test_ambiguity_codes_are_kept(consensus):
    text = consensus(CLEAN.replace("AGGCACUACGG", "AGGCACRYNXG")).decode()
    assert "AGGCACRYNXG" in text.replace("-", "")


@pytest.mark.parametrize("text, warning", [
    (fasta(ROWS).replace("--", "-"), "read as unaligned"),
    (CLEAN.replace(">a", ">Homo sapiens").replace(">b", ">Homo erectus"), "Homo_erectus"),
    (CLEAN.replace(">b", ">a"), "numbered: a_2"),
])
def test_doubtful_files_get_a_warning(braidfold, text, warning):
    assert warning in braidfold("align", "-", input=text).stderr


@pytest.mark.parametrize("encoding, message", [
    ("utf-16", ":1: the file is UTF-16"), ("utf-16-le", ":1: this is binary"),
    ("shift-jis", ":7: the text is not UTF-8")])
def test_other_encodings_are_never_guessed(braidfold, encoding, message):
    data = CLEAN.replace("dé", "大腸菌").encode(encoding)
    said = braidfold("align", "-", input=data, status=1).stderr.decode()
    assert message in said and "iconv -f" in said


def test_a_reverse_complement_is_named(braidfold, examples):
    records = (examples / "trna.fa").read_text().split(">")[1:7]
    letters = "".join(records[0].splitlines()[1:])
    flipped = letters[::-1].translate(str.maketrans("ACGU", "UGCA"))
    done = braidfold("align", "-", input=">" + ">".join(records) + f">flipped\n{flipped}\n")
    assert "flipped" in done.stderr and "reverse complement" in done.stderr


SEVERAL = "".join(blocks(f"# STOCKHOLM 1.0\n#=GF ID {name}\n", "//\n") for name in ("one", "two"))


def test_an_alignment_is_picked_by_id(braidfold):
    assert "\ndé " in braidfold("align", "-", "--id", "two", input=SEVERAL).stdout


@pytest.mark.parametrize("option, plain, odd", [
    ("--tree={}", TREE,
     "#NEXUS\nbegin trees; translate 1 'dé';\n"
     "tree t = [&R] ((a:0.1,'b':0.2[note])95:0.025,(c:0.3,1:0.15):0.025):0;\nend;\n"),
    ("--structure={}", ".((((.[....))))]..\n", ">fold\n:<<{{_A____}}>>a,,\n"),
    ("--shape=a={}", "1\t0.5\n7\t2.25\n",
     "Position;Reactivity\r\n1;0,5\r\n2;-999\r\n3;nan\r\n7;2,25"),
])
def test_other_files_in_other_spellings(consensus, tmp_path, option, plain, odd):
    first = consensus(fasta(ROWS), option.format(write(tmp_path, plain, "plain")))
    assert consensus(fasta(ROWS), option.format(write(tmp_path, odd, "odd"))) == first


@pytest.fixture(scope="module")
def earlier(braidfold, tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    braidfold("sample", "-", "-o", folder, *QUICK, input=CLEAN)
    return folder


@pytest.mark.parametrize("text, option, other, message", [
    (CLEAN + ">\nACGU\n", "", "", "input:9: the sequence has no name"),
    (">e\n" + CLEAN, "", "", "input:1: the sequence 'e' is empty"),
    (CLEAN + ">p\nMKVLAE\n", "", "", "input:10: 'L' at position 4 of 'p' is not a nucleotide"),
    ("", "", "", "input:1: the file is empty"),
    ("\x7fELF\0\0", "", "", "input:1: this is binary"),
    (SEVERAL, "", "", "2 alignments (one, two)"),
    (fasta(ROWS).replace("--", "-"), "--fix=alignment", "", "input:7: rows of unequal width"),
    (CLEAN, "--tree={}", TREE.replace("c", "x"), "tree: x. Only among the sequences: c."),
    (fasta(ROWS), "--structure={}", ".((((......)))....", "other:1: consensus structure: "
     "unbalanced: '(' at position 2"),
    (fasta(ROWS), "--structure={}", "((...))", "other:1: the structure has length 7"),
    (CLEAN + "(............... #S\n", "", "", "on 'dé': unbalanced: '(' at position 1"),
])
def test_refusals_leave_earlier_results(braidfold, earlier, tmp_path, text, option, other, message):
    before = contents(earlier)
    options = [option.format(write(tmp_path, other, "other"))] if option else []
    done = braidfold("sample", write(tmp_path, text, "input"), "-o", earlier, "--force", *options,
                     status=1)
    assert message in done.stderr
    assert contents(earlier) == before


@pytest.fixture(scope="module")
def capped(sanitized):
    """Options that allow a process one second of CPU and 400 MiB; a sanitizer needs more."""
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5) if sanitized else (1, 1))
        if not sanitized:
            resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    # By default the sanitizer holds on to 256 MiB that the program has freed.
    asan = os.environ["ASAN_OPTIONS"] + ":hard_rss_limit_mb=400:quarantine_size_mb=16"
    return {"preexec_fn": limit, "env": os.environ | {"ASAN_OPTIONS": asan}}


def gigabyte(folder, start, part):
    megabyte = gzip.compress(part * (2**20 // len(part)))
    (folder / "big.gz").write_bytes(gzip.compress(start) + megabyte * 1024)
    return folder / "big.gz"


NEXUS_MATRIX = b"#NEXUS\nbegin data; dimensions nchar=4; matrix\n"


@pytest.mark.parametrize("start, part, message", [
    (b"", b">s\nACGU\n", "limit of 500000 sequences"),
    (b">genome\n", b"ACGU" * 15 + b"\n", "limit of 12000 nt"),
    (b">genome\n", b"ACGU", "limit of 16 MiB"),
    (b"# STOCKHOLM 1.0\n", b"a ------------\n\n", "limit of 100000 columns"),
    (b"2 1000000000\n", b"a ACGU\n", "the limits are"),
    (b"2 90000\na ", b"ACGU" * 15 + b"\n", "limit of 12000 nt"),
    (b"2 4\n", b"a ACGU\n", "do not fit PHYLIP's header"),
    (NEXUS_MATRIX, b"s ACGU\n", "limit of 500000 sequences"),
    (NEXUS_MATRIX.replace(b"=4", b"=5000000") + b"a\n", b"ACGU" * 15 + b"\n", "limit of 12000 nt"),
    (b"#NEXUS\nbegin '", b"ACGU" * 15 + b"\n", "a quote (') is never closed"),
    (b"", b"\n", "limit of 4000000 lines"),
    (b">a\n", b"#\n", "limit of 4000000 lines"),
    (b"", b"# STOCKHOLM 1.0\na ACGU\n" + b"\n" * 200 + b"//\n", "pick one with --id"),
], ids=["sequences", "length", "line", "columns", "PHYLIP header", "PHYLIP length", "PHYLIP rows",
        "NEXUS rows", "NEXUS length", "NEXUS quote", "blank lines", "comments", "database"])
def test_a_gigabyte_is_refused_under_caps(braidfold, capped, tmp_path, start, part, message):
    path = gigabyte(tmp_path, start, part)
    done = braidfold("sample", path, "-o", tmp_path / "out", status=1, **capped)
    assert message in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("command", ["sample", "align", "anneal"])
def test_a_job_refuses_more_sequences_than_it_can_sample(braidfold, tmp_path, command):
    path = write(tmp_path, "".join(f">s{k}\nACGU\n" for k in range(2001)))
    folder = ["-o", tmp_path / "out"] if command == "sample" else []
    done = braidfold(command, path, *folder, "--representatives", "all", status=1)
    assert "would sample 2001 sequences in full, and 2000 is the most" in done.stderr
    assert not (tmp_path / "out").exists()


def test_insertions_are_not_padded_past_the_limit_of_cells(braidfold, tmp_path):
    rows = ["G" * k + "a" * 1000 + "G" * (50 - k) for k in range(50)] + ["G" * 50] * 4000
    path = write(tmp_path, "".join(f">s{k}\n{row}\n" for k, row in enumerate(rows)))
    done = braidfold("compare", path, path, status=1)
    assert "4050 rows of 50050 columns are past the limit of 200000000 cells" in done.stderr
    assert "nothing to compare" in done.stderr


def test_readers_of_any_size_stop_at_endless_empty_lines(braidfold, bp2bistruc, capped, tmp_path):
    path = gigabyte(tmp_path, b"", b"\n")
    assert "limit of 4000000 lines" in braidfold("score", path, status=1, **capped).stderr
    assert "limit of 4000000 lines" in bp2bistruc(path, status=1, **capped).stderr


def test_a_file_that_is_too_large_on_the_disk_is_not_read_through(braidfold, capped, tmp_path):
    path = write(tmp_path, ("# " + "x" * 1000 + "\n") * 5000, "big")
    os.truncate(path, 2**30)  # zeros, which would be refused as binary if they were reached
    assert "limit of 128 MiB" in braidfold("align", path, status=1, **capped).stderr


def test_only_the_first_of_a_gigabyte_of_trees_is_read(consensus, capped, tmp_path):
    trees = gigabyte(tmp_path, b"#NEXUS\nbegin trees;\n", b"tree t = " + TREE.encode())
    plain = consensus(CLEAN, "--tree", write(tmp_path, TREE, "plain"))
    assert consensus(CLEAN, "--tree", trees, **capped) == plain


@pytest.fixture
def ulimit(sanitized):
    """Options that cap a resource at so many MiB, with stacks of 8 MiB."""
    if sanitized:
        pytest.skip("ASan reserves terabytes of addresses")

    def options(kind, mebibytes):
        def limit():
            resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, 8 << 20))
            resource.setrlimit(kind, (mebibytes << 20, mebibytes << 20))
        return {"preexec_fn": limit}
    return options


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("command", ["sample", "align", "anneal", "score"])
def test_each_command_heeds_a_ulimit(braidfold, ulimit, tmp_path, command, kind):
    rows = "".join(f"{name} {'ACGGU' * 600}\n" for name in "ab")
    text = f"# STOCKHOLM 1.0\n#=GF NH (a:1,b:1);\n{rows}//\n"
    folder = ["-o", tmp_path / "out"] if command == "sample" else []
    done = braidfold(command, "-", *folder, input=text, status=1, **ulimit(kind, 120))
    assert "2 sequences of up to 3000 nt need about" in done.stderr


def test_many_threads_fit_a_ulimit_or_are_refused(braidfold, ulimit, examples, earlier, tmp_path):
    job = ["sample", examples / "trna.fa", "-o", tmp_path, "--samples", 2, "--threads", 16]
    for words in (job, ["summarize", earlier, "-o", tmp_path, "--threads", 16]):
        assert "need about" in braidfold(*words, status=1, **ulimit(resource.RLIMIT_AS, 170)).stderr
    braidfold(*job, **ulimit(resource.RLIMIT_AS, 470))


def test_a_long_rna_runs_in_the_memory_that_it_asks_for(braidfold, ulimit, tmp_path):
    braidfold("simulate", "--sequences", 3, "--length", 600, "-o", tmp_path / "long")
    job = ["sample", tmp_path / "long.fa", "-o", tmp_path / "out", "--runs", 2, "--samples", 2,
           "--threads", 1]
    refusal = braidfold(*job, status=1, **ulimit(resource.RLIMIT_AS, 140)).stderr
    needed, free = map(int, re.findall(r"(\d+) MiB", refusal))
    braidfold(*job, **ulimit(resource.RLIMIT_AS, 140 - free + needed + 2))


def test_a_tree_nested_100000_deep(consensus, tmp_path):
    def small_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))
    deep = write(tmp_path, "(" * 100_000 + TREE[:-2] + ")" * 100_000 + ";", "deep")
    plain = consensus(CLEAN, "--tree", write(tmp_path, TREE, "plain"))
    assert consensus(CLEAN, "--tree", deep, preexec_fn=small_stack) == plain
