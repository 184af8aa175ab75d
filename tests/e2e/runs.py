"""What the tests of sample, summarize and anneal share."""
import json
import time
import zlib

# Four hairpins, small enough to sample in a moment under a sanitizer.
TINY = """\
>a
AGGCGCUUCGGCGCCAU
>b
AGACGCUUCGGCGUCAAU
>c
GGUGCGAAAGCACCAU
>d
AGGCACUACGGUGCCU
"""

ALIGNED = """\
# STOCKHOLM 1.0
#=GF NH ((a:0.1,b:0.2):0.05,c:0.3,d:0.15);
a AGGCGCUUCGGCGCCA-U
b AGACGCUUCGGCGUCAAU
c -GGUGCGAAAGCACCA-U
d AGGCACUACGGUGCC--U
#=GC SS_cons .<<<<<....>>>>>...
//
"""

MANIFEST = ".braidfold/manifest.json"


def write(folder, text=TINY, name="tiny.fa"):
    path = folder / name
    path.write_text(text)
    return path


def contents(folder):
    """Every file's bytes, less the folder's own name, which the advice to go on contains."""
    return {str(path.relative_to(folder)): path.read_bytes().replace(bytes(folder), b"DIR")
            for path in sorted(folder.rglob("*")) if path.is_file()}


def assert_same(folder, other):
    ours, theirs = contents(folder), contents(other)
    for files in (ours, theirs):  # its checksums cover the folder's own name
        files[MANIFEST] = list(json.loads(files[MANIFEST])["files"])
    assert [name for name in sorted(ours | theirs) if ours.get(name) != theirs.get(name)] == []


def summary(folder):
    def refuse(constant):
        raise AssertionError(f"{constant} in summary.json")
    return json.loads((folder / "summary.json").read_text(), parse_constant=refuse)


def table(text):
    """The columns of tab-separated text, by name."""
    header, *rows = (line.split("\t") for line in text.splitlines() if line[0] not in "#[")
    return {name: [row[k] for row in rows] for k, name in enumerate(header)}


def trace(folder, run=1):
    columns = table((folder / f"run-{run}.log").read_text())
    return {name: [float(value) for value in values] for name, values in columns.items()}


def pairs(folder):
    columns = table((folder / "pairs.tsv").read_text())
    keys = zip(columns["sequence"], map(int, columns["i"]), map(int, columns["j"]))
    return dict(zip(keys, map(float, columns["probability"])))


def records(text):
    """Each Stockholm record as a dict from a line's leading words to its last."""
    return [{" ".join(line.split()[:-1]): line.split()[-1] for line in record.splitlines() if line}
            for record in text.split("//\n")[:-1]]


def wait_for_samples(process, folder, count, run=1):
    """Returns once the trace has this many rows, or the process has ended."""
    log = folder / f"run-{run}.log"
    while process.poll() is None and not (log.exists() and log.read_text().count("\n") > count):
        time.sleep(0.002)


def change_weights(folder):
    """As if the built-in model had had other settings."""
    path = folder / "setup/prior.xml"
    path.write_text(path.read_text().replace('effort="', 'effort="1', 1))
    manifest = json.loads((folder / MANIFEST).read_text())
    manifest["files"]["setup/prior.xml"] = zlib.crc32(path.read_bytes())
    (folder / MANIFEST).write_text(json.dumps(manifest))
