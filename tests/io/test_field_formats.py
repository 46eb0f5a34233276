"""Formats that declare themselves come back as they were written, or are refused by name."""

import contextlib
import gzip
import itertools
import warnings

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from proxikit import Dist, ProxikitError, ProxikitWarning
from proxikit.io import _unpack, read_distances, read_table

SEEDS = range(12)
PARTS = {
    "full": lambda i, j: True,
    "lower": lambda i, j: j < i,
    "lower and diagonal": lambda i, j: j <= i,
    "upper": lambda i, j: j > i,
    "upper and diagonal": lambda i, j: j >= i,
}


def pick(rng, *options):
    return options[rng.integers(len(options))]


def distances(rng, *styles):
    size, style = rng.integers(3, 13), pick(rng, *styles)
    values = rng.integers(1, 3000, size * (size - 1) // 2) / pick(rng, 1, 1000)
    return Dist(values, [style.format(number) for number in rng.permutation(size) * 3 + 10])


def cells(d, part):
    rows = enumerate(np.asarray(d))
    return [[f"{x:g}" for j, x in enumerate(row) if PARTS[part](i, j)] for i, row in rows]


def phylip(rng):
    form = pick(rng, "{:<10}", "{} ", "{}\t")
    names = {
        "{:<10}": ("Q. robur{}", "Pop {}"),
        "{} ": ("a_long_name_{}", "Quercus robur n{}"),
        "{}\t": ("sp {} x",),
    }
    d, wrap = distances(rng, "{}", *names[form]), pick(rng, 3, 99)
    lines = [f"   {len(d)}"]
    for label, row in zip(d.labels, cells(d, pick(rng, *PARTS)), strict=True):
        chunks = [" ".join(row[i : i + wrap]) for i in range(0, len(row), wrap)]
        lines.append(form.format(label) + "\n  ".join(chunks))
    return {"d.phy": "\n".join(lines)}, d


def mega(rng):
    d, part, numbered = (
        distances(rng, "{}", "Homo_{}"),
        pick(rng, "lower", "upper"),
        rng.integers(2),
    )
    marks = [f"[{i + 1:2}] " * numbered for i in range(len(d))]
    side = {"lower": "LowerLeft", "upper": "UpperRight"}[part]
    lines = ["#MEGA", "!Title: a [b;", f"!Format DataType=Distance DataFormat={side};"]
    lines += ["!Description\n  No. of Taxa : 3\n  d : Estimate\n;"]
    lines += [f"{m}#{x}{pick(rng, '', '_{apes}')}" for m, x in zip(marks, d.labels, strict=True)]
    lines += ["[   1   2   3 ]" * numbered]
    lines += [mark + " ".join(row) for mark, row in zip(marks, cells(d, part), strict=True)]
    return {"d.meg": "\n".join(lines)}, d


def plink(rng):
    d, sep = distances(rng, "{}", "NA{}"), pick(rng, " ", "\t")
    rows = pick(rng, cells(d, "full"), cells(d, "lower")[1:], np.tril(d).astype(str).tolist())
    ids = pick(rng, "", "#FID\tIID\n") + "".join(f"fam{sep}{label}\n" for label in d.labels)
    return {"d.mdist": "".join(f"{sep.join(row)}{sep}\n" for row in rows), "d.mdist.id": ids}, d


def mash(rng):
    d = distances(rng, "{}.fna", "genomes/s {}.fa")
    pairs = pick(rng, itertools.combinations_with_replacement, itertools.combinations)
    square, labels = np.asarray(d), d.labels
    rows = [
        f"{labels[i]}\t{labels[j]}\t{square[i, j]}\t0\t7/1000" for i, j in pairs(range(len(d)), 2)
    ]
    head = pick(rng, [], ["query\treference\tdistance\tp\tshared"])
    return {"d.tab": "\n".join(head + rows)}, d


def expression(rng, corner):
    size, width = rng.integers(3, 9, 2)
    values = rng.normal(size=(size, width))
    values[1, 1], style = np.nan, pick(rng, "{}", "{}_at")
    index = pd.Index([style.format(i) for i in rng.permutation(size) + 700], name=corner)
    return pd.DataFrame(values, index, [f"GSM{i}" for i in range(width)])


def tabbed(frame, missing="", **keys):
    return frame.to_csv(sep="\t", na_rep=missing, lineterminator="\n", **keys)


def series_matrix(rng):
    frame = expression(rng, "ID_REF")
    table = tabbed(frame, pick(rng, "", "null"), quoting=pick(rng, 0, 2))
    head = '!Series_title\t"5" disks, "a"\n\n!Sample_title\t"a"\t"b"\n'
    return {"m.txt": f"{head}!series_matrix_table_begin\n{table}!series_matrix_table_end"}, frame


def soft(rng):
    frame, text = expression(rng, "ID_REF"), "^DATABASE = Geo\n!Database_name = GEO\n"
    if rng.integers(2):
        frame.insert(0, "IDENTIFIER", [pick(rng, "DDR1", "7") for _ in frame.index])
        text += f"^DATASET = GDS1\n#ID_REF = probe\n!dataset_table_begin\n{tabbed(frame, 'null')}"
        return {"d.soft": text + "!dataset_table_end"}, frame
    text += "^PLATFORM = GPL1\n!platform_table_begin\nID\tGene\n700\ta\n!platform_table_end\n"
    for turn, (name, values) in enumerate(frame.items()):
        table = tabbed(values.iloc[:: (-1) ** turn].to_frame("VALUE").assign(CALL="P"))
        text += f"^SAMPLE = {name}\n!sample_table_begin\n{table}!sample_table_end\n"
    return {"d.soft": text}, frame


def gct(rng):
    frame = expression(rng, "Name")
    size, width = frame.shape
    frame.insert(0, "Description", [pick(rng, "a gene", "12") for _ in range(size)])
    if rng.integers(2):
        return {"d.gct": f"#1.2\t\t\n{size}\t{width}\n{tabbed(frame)}"}, frame
    header, body = tabbed(frame, "NaN").split("\n", 1)
    dose = "dose\tna" + "\t5" * width
    return {"d.gct": f"#1.3\n{size}\t{width}\t1\t1\n{header}\n{dose}\n{body}"}, frame


def qiime(rng):
    frame = expression(rng, pick(rng, "id", "#SampleID", "sample-id"))
    frame["run"] = pd.Categorical([str(i % 2 + 9) for i in range(len(frame))], ["9", "10"])
    header, body = tabbed(frame).split("\n", 1)
    types = "#q2:types" + "\tnumeric" * (frame.shape[1] - 1) + "\tCategorical"
    text = f"{pick(rng, '', '# a note')}\n{header}\n{types}\n# more\n{body}"
    return {"m.tsv": text.replace("\t", pick(rng, "\t", "\t", ","))}, frame


def arff(rng):
    size, levels = rng.integers(3, 9), ["no", "it's", "a, b", "?", "5%", "{x}"]
    frame = pd.DataFrame({"body mass": rng.normal(size=size).round(pick(rng, 1, 15))})
    frame["kind"] = pd.Categorical.from_codes(rng.integers(-1, 6, size), levels)
    frame["note"], frame.iloc[1, 0] = [pick(rng, *levels) for _ in range(size)], np.nan

    def cell(value):
        return "?" if value != value else repr(value)

    lines = ["% made up", "@RELATION r", "@attribute 'body mass' REAL"]
    lines += [
        f"@attribute kind{{{', '.join(map(cell, levels))}}}",
        "@attribute note string",
        "@data",
    ]
    for row in frame.astype(object).to_numpy().tolist():
        sparse = ", ".join(
            f"{i} {cell(x)}" for i, x in enumerate(row) if x not in (0, "no") or i > 1
        )
        lines.append(pick(rng, f"{{{sparse}}}", pick(rng, ",", ", ", "\t").join(map(cell, row))))
    return {"d.arff": "\n% a note\n".join(lines)}, frame


WRITERS = [phylip, mega, plink, mash, series_matrix, soft, gct, qiime, arff]


@pytest.mark.parametrize("writer", WRITERS)
def test_round_trips(saved, writer):
    for seed in range(60) if writer is phylip else SEEDS:
        rng = np.random.default_rng(seed)
        files, expected = writer(rng)
        end, pack = pick(rng, "\n", "\r\n", "\r"), pick(rng, bytes, gzip.compress)
        path, *_ = (
            saved(pack(t.replace("\n", end).encode()), name) for name, t in list(files.items())
        )
        if isinstance(expected, Dist):
            assert_frame_equal(
                read_distances(path).to_frame(), expected.to_frame(), check_exact=True
            )
        else:
            assert_frame_equal(read_table(path), expected, check_exact=True)


@pytest.mark.parametrize("writer", WRITERS)
def test_damage_gives_a_result_or_a_message(saved, writer):
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        (name, text), *others = writer(rng)[0].items()
        start = rng.integers(len(text))
        text = text[:start] + pick(rng, *'\t\n"[{#x', "") + text[start + pick(rng, 0, 9, 999) :]
        path, *_ = [saved(text, name)] + [saved(text, name) for name, text in others]
        with warnings.catch_warnings(), contextlib.suppress(ProxikitError):
            warnings.simplefilter("ignore", ProxikitWarning)
            assert len(pick(rng, read_table, read_distances)(path)) > 0


MEGA = "#mega\n!Format DataType=Distance NTaxa=3;\n#a\n#b\n#c\n"
ARFF = "@relation r\n@attribute x numeric\n@attribute k {u, v}\n@data\n"
GCT = "#1.3\n2\t2\t1\t1\nid\tgene\ts1\ts2\ndose\tna\t5\t10\np\t7\t1.5\t2\nq\t9\t3\t4.5\n"
GEO = (
    '!Sample_geo_accession\t"G1"\t"G2"\n!Sample_characteristics_ch1\t"sex: f"\t"sex: m"\n'
    "!series_matrix_table_begin\nID_REF\tG1\tG2\n7\t1.5\t2\n9\t3\t4.5\n!series_matrix_table_end\n"
)


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_distances, "4\n101\n102 .5\n103 .2 .3\n", "PHYLIP, it has 3 of 4 objects"),
        (read_distances, "3\na\nb 1\nc 2 3\n3\na\nb 1\nc 2 3\n", "row 5.*goes on after its 3"),
        (read_distances, "3\na 0 1 2\nb 1 0 3\nc 2 x 0\n", "row 4.*'c' must be followed by 3"),
        (read_distances, "999999999\na\nb 1\nc 2 3\n", "3 of 999999999"),
        (read_distances, MEGA + "1\n2\n", "need 3 distances, but it has 2"),
        (read_distances, MEGA + "#d\n1\n2 3\n", "names 4 taxa"),
        (read_distances, MEGA + "1\n2 <1\n", "row 7: '<1' is not a number"),
        (read_distances, "#mega\nTITLE: t\n#a\nACGTACGT\n#b\nACGTACGA\n", "holds sequences"),
        (read_table, MEGA + "1\n2 3\n", "holds distances"),
        (read_table, ARFF + "1,u\n2\n", r"row 6: this row has 1 values.*`skip: \[6\]`"),
        (read_table, ARFF + "1,w\n", "row 5, attribute 'k': 'w' is not one of the declared"),
        (read_table, ARFF + "{5 1}\n", "no attribute '5'"),
        (read_table, ARFF.replace("numeric", "relational"), "row 2.*flatten"),
        (read_table, GCT.replace("2\t2", "9\t2"), "announces 9 rows"),
        (read_table, GEO.removesuffix("!series_matrix_table_end\n"), "cut short"),
        (read_table, "^SERIES = GSE1\n!Series_title = t\n", "has no table"),
        (read_table, "id\tx\n#q2:types\tnumber\na\t1\n", "row 2: 'number' is no type"),
    ],
)
def test_faults_are_named(saved, reader, text, message):
    with pytest.raises(ProxikitError, match=message):
        reader(saved(text))


def test_annotations_never_become_objects_or_numbers(saved):
    expected = pd.DataFrame({"p": [1.5, 2], "q": [3, 4.5]}, ["s1", "s2"])
    assert_frame_equal(read_table(saved(GCT), transpose=True), expected)
    assert read_table(saved(GCT))["gene"].tolist() == ["7", "9"]
    assert read_table(saved(GCT), object="samples").to_dict() == {"dose": {"s1": "5", "s2": "10"}}
    assert read_table(saved(GEO), object="samples").to_dict() == {"sex": {"G1": "f", "G2": "m"}}


def test_a_wrapped_list_of_values_in_arff(saved):
    found = read_table(saved(ARFF.replace("u, v", "u,\n  v") + "1,v\n"))
    assert list(found["k"].cat.categories) == ["u", "v"]


def test_qiimes_words_for_missing(saved):
    text = "id\tx\n#q2:types\tnumeric\n#q2:missing\tINSDC:missing\na\t5\nb\tnot collected\n"
    assert read_table(saved(text))["x"].isna().tolist() == [False, True]


def test_keys_that_once_cut_the_table_out_still_do(saved):
    assert read_table(saved(GEO), skip=[1, 2, 3, 7], row_names=1).shape == (2, 2)
    assert read_table(saved(ARFF + "1,u\n2,u\n"), skip=4, header=False).shape == (2, 2)
    assert read_distances(saved("3\n7\n8 1\n9 2 3\n"), skip=1).labels == ("7", "8", "9")


def test_a_triangle_that_begins_with_a_whole_number_is_no_phylip(saved):
    assert read_distances(saved("2\n1 3\n4 5 3\n")).values.tolist() == [2, 1, 4, 3, 5, 3]
    assert read_distances(saved("2\n1 0\n4 5 3\n")).values.tolist() == [2, 1, 4, 0, 5, 3]
    # Cut after ten characters, its rows would be three names and a triangle.
    roads = saved("3\n483 1158\n1374 2745 46\n1673 1285 1756 19\n")
    assert read_distances(roads).values.tolist()[:4] == [3, 483, 1374, 1673]


def test_the_standard_errors_in_megas_other_triangle_are_left_out(saved):
    assert read_distances(saved(MEGA + ".1 .2\n1 .3\n2 3\n")).values.tolist() == [1, 2, 3]


def test_plinks_families_tell_individuals_apart(saved):
    saved("A 1\nA 2\nB 1\n", "d.dist.id")
    assert read_distances(saved("1\n2\t3\n", "d.dist")).labels == ("A_1", "A_2", "B_1")
    with pytest.raises(ProxikitError, match=r"3 individuals in d\.dist\.id"):
        read_distances(saved("0 1\n1 0\n", "d.dist"))


def test_the_column_of_distances_among_several(saved):
    rows = "a,b,90,1\na,c,80,2\nb,c,70,3\n"
    assert read_distances(saved("x,y,sites,dist\n" + rows)).values.tolist() == [1, 2, 3]
    with pytest.raises(ProxikitError, match="`object: u` or `object: v`"):
        read_distances(saved("x,y,u,v\n" + rows))


def test_sparse_rows_count_at_their_full_size(saved, monkeypatch):
    monkeypatch.setattr(_unpack, "MOST_UNPACKED", 2**10)
    with pytest.raises(ProxikitError, match="unpacks to more than"):
        read_table(saved(ARFF + "{}\n" * 100))
