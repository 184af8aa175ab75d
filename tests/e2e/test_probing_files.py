"""The files of particular probing programs, and which of their values count."""
import gzip
import math

import pytest
from runs import write

RNA = "GGACUCGAAUAGCGAGUCCAUACAGCAUCGUGAUGCACUGAC"
LOOPS = [*range(7, 12), *range(19, 24), 29, 30, *range(36, 42)]
VALUES = [round(0.02 + k / 500 + (k in LOOPS), 3) for k in range(len(RNA))]
OTHER = VALUES[::-1]


def only(bases, values=VALUES):
    return [value if base in bases else math.nan for base, value in zip(RNA, values)]


def same(values):
    return pytest.approx(values, nan_ok=True)


@pytest.fixture
def read(braidfold, tmp_path):
    """Gives the reactivities that the job stored, and its messages about the file."""
    def sample(text, option="--shape", status=0):
        file, folder = tmp_path / "probed", tmp_path / "out"
        file.write_bytes(text if isinstance(text, bytes) else text.encode())
        family = write(tmp_path, f">a\n{RNA}\n>b\n{RNA.replace('AAUA', 'AACA')}\n")
        done = braidfold("sample", family, "-o", folder, "--force", "--samples", 2, "--runs", 1,
                         "--quiet", option, f"a={file}", status=status)
        said = "\n".join(line for line in done.stderr.splitlines() if str(file) in line)
        if status != 0:
            return None, said
        stored = (folder / "setup/constraints.txt").read_text().split(" fitted ")[1]
        return list(map(float, stored.splitlines()[0].split())), said
    return sample


def numbered(values):
    return "".join(f"{k}\t{value}\n" for k, value in enumerate(values, 1))


TABLE = "position\treactivity\n" + numbered(VALUES)


@pytest.mark.parametrize("text", [
    TABLE.replace(".", ","),
    TABLE.replace("\t", ";").replace(".", ","),
    TABLE.replace("\n", "\r").rstrip(),
    "\ufeff" + TABLE.replace("\t", ",").replace("\n", "\r\n"),
    ("# 37 \u00b0C\n" + TABLE).encode("latin-1"),
    gzip.compress(TABLE.encode(), mtime=0),
], ids=range(6))
def test_a_table_reads_the_same_however_it_was_saved(read, text):
    assert read(text) == (same(VALUES), "")


def seismic(reads=lambda k: 1000 * (1 + k % 7), first=1, name="Informative"):
    """The depth is uneven, so that counts are not in proportion to rates. G and U are masked."""
    lines = [f"Position,Base,Covered,{name},Matched,Mutated,Subbed,Subbed-A,Deleted"]
    for k, (base, value) in enumerate(zip(RNA.replace("U", "T"), VALUES)):
        mutated = reads(k) * value / 20
        counts = [9000.0, reads(k), reads(k) - mutated, mutated, mutated, 0.0, 0.0]
        lines.append(f"{first + k},{base}," + ",".join(str(n) * (base in "AC") for n in counts))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("text", [seismic(), seismic(first=301), seismic(name="Unambiguous")])
def test_seismic_counts_become_rates(read, text):
    rates = read(numbered(only("AC", [value / 20 for value in VALUES])), "--dms")[0]
    values, said = read(text, "--dms")
    assert values == same(rates) and "normalised" in said and "left out" not in said


def test_positions_with_few_reads_are_left_out_and_counted(read):
    values, said = read(seismic(lambda k: {2: 0, 3: 4, 5: 99, 7: 100}.get(k, 5000)), "--dms")
    assert [math.isnan(values[k]) for k in (2, 3, 5, 7)] == [True, True, True, False]
    assert "fewer than 100 informative reads are left out (2)" in said


@pytest.mark.parametrize("text, cause", [
    ("Relationship,,Informative,Informative,Mutated,Mutated\nK,,2,2,2,2\nCluster,,1,2,1,2\n"
     "Position,Base,,,,\n3,A,900.5,800.5,30.1,2.2\n", "table of clusters"),
    (seismic(name="Called"), "(Position, Base, Covered, Called, Matched, Mutated,"),
    ("Position,Base,Informative,Mutated\n3,A,5000,0.04\n", "(Position, Base, Informative,"),
    ("Position,Informative,Mutated,Mutated\n3,500,40,2\n", "cannot tell which column"),
    ("Position,Base,Informative\n3,A,5000\n", "cannot tell which column"),
    ("Read Name,Informative,Mutated\nr1,200,3\nr2,180,2\n", "(Read Name, Informative, Mutated)"),
    ("Position,Base,Informative,Mutated\n3,A,30,5000\n", ":2: 5000 mutations cannot be among 30"),
    ("Position,Base,Informative,Mutated\n3,A,500,9\n4,C,,5\n", ":3: 5 mutations cannot be"),
    ("Position,SHAPE\n3,0.5\n", "holds the DMS reactivities (Position, SHAPE)"),
])
def test_a_table_that_would_need_a_guess_is_refused(read, text, cause):
    assert cause in read(text, "--dms", status=1)[1]


def test_dms_data_given_as_shape_are_noticed(read):
    assert "use --dms" in read(seismic())[1]


def words(values):
    return "\t".join(map(str, values))


def rdat(*experiments, head="", bases=RNA, offset=10, seqpos=None):
    """Each experiment is its annotation and its values."""
    seqpos = seqpos or [f"{base}{k + offset}" for k, base in enumerate(bases, 1)]
    return (f"RDAT_VERSION\t0.34\nNAME\ttwo hairpins\nSEQUENCE\t{bases}\nOFFSET\t{offset}\n"
            f"SEQPOS\t{words(seqpos)}\nCOMMENT\tmade up\n{head}\n"
            + "".join(f"ANNOTATION_DATA:{k}\t{notes}\nREACTIVITY:{k}\t{words(values)}\n"
                      f"REACTIVITY_ERROR:{k}\t{words(OTHER)}\n"
                      for k, (notes, values) in enumerate(experiments, 1)))


PLAIN = rdat(("modifier:1M7", VALUES))


@pytest.mark.parametrize("text", [
    PLAIN,
    PLAIN.replace("\t", "  "),
    PLAIN.replace("RDAT_VERSION", "VERSION"),
    "\ufeff" + PLAIN.replace("\n", "\t\t\r\n"),
    gzip.compress(PLAIN.encode(), mtime=0),
    rdat(("", VALUES), offset=-20),
    rdat(("", VALUES), offset=0).replace("OFFSET\t0\n", ""),
    rdat(("", VALUES[::-1]), seqpos=range(len(RNA) + 10, 10, -1))
    .replace("REACTIVITY:", "AREA_PEAK "),
], ids=range(8))
def test_rdat_is_placed_by_seqpos_less_offset(read, text):
    assert read(text) == (same(VALUES), "")


def test_rdat_may_cover_a_part(read):
    values, said = read(rdat(("", [0.5, "NaN", 1.25]), seqpos=["A13", "C14", "C16"]))
    assert values[:7] == same([math.nan, math.nan, 0.5, math.nan, math.nan, 1.25, math.nan])


def test_the_flanks_of_a_construct_are_left_out_and_counted(read):
    values, said = read(rdat(("", [1] * 5 + VALUES + [1] * 3), bases=f"ggaaa{RNA}aac", offset=-5))
    assert values == same(VALUES)
    assert "position 6 there is position 1" in said and "ends of 'a' are left out (8)" in said


@pytest.mark.parametrize("text", [
    rdat(("modifier:DMS", OTHER), ("modifier:1M7", VALUES), ("modifier:nomod", OTHER)),
    rdat(("modifier:CMCT", OTHER), ("temperature:24C", VALUES), head="ANNOTATION modifier:NMIA"),
    rdat(("mutation:G11C", OTHER), ("mutation:WT", VALUES), ("mutation:G12C", OTHER)),
    rdat(("", OTHER), ("", VALUES), ("", OTHER), head="MUTPOS 11 WT 12"),
    rdat(("datatype:READS", OTHER), ("datatype:REACTIVITY", VALUES)),
    rdat((f"sequence:{RNA[::-1]}AA", OTHER + [0, 0]),
         (f"name:my design\tsequence:{RNA}\tsignal_to_noise:good", VALUES + ["NaN"] * 2),
         bases="X" * (len(RNA) + 2)),
    rdat(("", OTHER), ("", VALUES), head=f"SEQUENCE:1 C{RNA[1:]}\nSEQUENCE:2 {RNA}"),
], ids=["probes", "common", "mutants", "mutpos", "datatype", "library", "sequences"])
def test_the_experiment_on_this_sequence_with_this_probe_is_taken(read, text):
    values, said = read(text)
    assert values == same(VALUES) and "only REACTIVITY:2 of its" in said


@pytest.mark.parametrize("text, cause", [
    (rdat(("chemical:FMN:0", VALUES), ("chemical:FMN:2mM", OTHER)),
     "(1 chemical:FMN:0, 2 chemical:FMN:2mM); keep one"),
    (rdat(("", VALUES), head="ANNOTATION modifier:DMS"), "(it has 1 modifier:DMS) is SHAPE data"),
    (rdat(("mutation:G11C", VALUES)), "(it has 1 mutation:G11C)"),
    (rdat(), "(it has none)"),
    (rdat(("", VALUES[1:])), "one value for each entry of SEQPOS"),
    (rdat(("", VALUES + [1])), "one value for each entry of SEQPOS"),
    (rdat(("", ["high"] + VALUES[1:])), ":9: 'high' is not a reactivity"),
    (PLAIN.replace("OFFSET\t10", "OFFSET\t9"), ":5: 'G12' in SEQPOS, less the OFFSET of 9"),
    (rdat(("", [1]), seqpos=[10]), "'10' in SEQPOS"),
    (rdat(("", [1, 1]), seqpos=[11, 11]), "given twice"),
    (PLAIN.replace("OFFSET\t10", "OFFSET\tten"), ":4: OFFSET must be"),
    (PLAIN.replace("REACTIVITY:1", "REACTIVITY"), "with its number"),
    (PLAIN + PLAIN, "the same tag as line"),
    (rdat(("", VALUES), bases=RNA[:20] + "G" + RNA[21:]), "position 21 of 'a' is U, not G"),
], ids=range(14))
def test_rdat_that_would_need_a_guess_is_refused(read, text, cause):
    assert cause in read(text, status=1)[1]


def changed(bases, times=0.25, plus=0):
    return [value * times + plus if base in bases else value for base, value in zip(RNA, VALUES)]


@pytest.mark.parametrize("values, counted, left_out", [
    (VALUES, "G and U", ""),
    (only("ACU"), "U", ""),
    (changed("G"), "U", "G"),
    (changed("U"), "G", "U"),
    (changed("GU"), "", "G and U"),
    (changed("G", 0.5, 0.5), "U", "G"),
    (changed("G", 2, -1), "U", "G"),
])
def test_dms_counts_on_g_and_u_where_they_were_measured(read, values, counted, left_out):
    found, said = read(numbered(values), "--dms")
    assert found == same(only("AC" + counted))
    number = sum(base in left_out for base in RNA)
    assert (f"values on {left_out} are left out ({number})" in said) == bool(left_out)
    assert (f"values on {counted} count" in said) == bool(counted)


def test_raw_dms_rates_on_g_and_u_are_left_out(read):
    found, said = read(numbered(value / 20 for value in VALUES), "--dms")
    assert [math.isnan(value) for value in found] == [base in "GU" for base in RNA]
    assert "values on G and U are left out" in said
