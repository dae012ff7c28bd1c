"""[M q] as numpy, pandas, R, MATLAB and Excel write it comes back, or is refused with the cause."""

import io
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aetcheck import InputError
from aetcheck.problems.formats.source import read_problem

flags = st.booleans()


@st.composite
def tables(draw):
    n = draw(st.integers(1, 4))
    # Small whole numbers often look like labels.
    entries = draw(
        st.sampled_from([st.integers(0, 3), st.integers(-99, 99), st.integers(-99, 99).map(lambda k: k / 4)])
    )
    return np.array(draw(st.lists(entries, min_size=n * (n + 1), max_size=n * (n + 1)))).reshape(n, n + 1)


def named(draw, table):
    """The table with a name for each column. A name lets q stand first."""
    n = len(table)
    names = [f"{draw(st.sampled_from(['x', 'M_', 'V']))}{{}}".format] * n
    names, q = [name(j + 1) for j, name in enumerate(names)], draw(st.sampled_from(["q", "b", "rhs"]))
    return (np.roll(table, 1, axis=1), [q, *names]) if draw(flags) else (table, [*names, q])


def by_numpy(draw, table):
    separator, has_header = draw(st.sampled_from(", \t;")), draw(flags)
    table, names = named(draw, table) if has_header else (table, [])
    if draw(flags):
        table, names = np.column_stack([np.arange(len(table)) + draw(flags), table]), ["id", *names]
    header, comments = separator.join(names) * has_header, draw(st.sampled_from(["# ", ""]))
    np.savetxt(
        text := io.StringIO(),
        table,
        draw(st.sampled_from(["%.18e", "%g"])),
        separator,
        "\n",
        header,
        "",
        comments,
    )
    return text.getvalue()


def by_pandas(draw, table):
    has_header, n = draw(flags), len(table)
    frames = [pd.DataFrame(table), pd.DataFrame(table[:, :n]).assign(q=table[:, n])]
    frames += [pd.concat([pd.DataFrame(table[:, :n]), pd.DataFrame(table[:, n])], axis=1)]
    if has_header:
        values, names = named(draw, table)
        frames.append(pd.DataFrame(values, columns=names))
    frame = draw(st.sampled_from(frames))
    if draw(flags):
        frame.index = [f"r{i}" for i in range(n)]
    separator, decimal = draw(st.sampled_from([",.", "\t.", ";,", " ."]))
    label = draw(st.sampled_from([None, "index", False]))
    return frame.to_csv(
        None, sep=separator, decimal=decimal, header=has_header, index=draw(flags), index_label=label
    )


def by_r(draw, table):
    """write.table, and write.csv and write.csv2, which give the row names an empty name."""
    separator, has_header, has_labels = draw(st.sampled_from(" \t,;")), draw(flags), draw(flags)
    n, quote = len(table), draw(st.sampled_from(['"{}"', "{}"])).format
    names = draw(
        st.sampled_from([[f"V{j + 1}" for j in range(n + 1)], [*(f"X{j + 1}" for j in range(n)), "q"]])
    )
    if separator in ",;":
        names = [""] * has_labels + (names if draw(flags) else [""] * n + ["q"])
    rows = [
        [quote(i)] * has_labels + [f"{a:g}".replace(".", "," if separator == ";" else ".") for a in row]
        for i, row in enumerate(table, 1)
    ]
    return "".join(separator.join(row) + "\n" for row in [list(map(quote, names))] * has_header + rows)


def by_matlab(draw, table):
    """save -ascii, writematrix and writetable."""
    if draw(flags):
        return "".join("".join(f"{a:16.7e}" for a in row) + "\n" for row in table)
    has_header, has_labels, label = draw(flags), draw(flags), draw(st.sampled_from(["{}", "Row{}"]))
    table, names = named(draw, table) if has_header else (table, [])
    rows = [[label.format(i)] * has_labels + [f"{a:g}" for a in row] for i, row in enumerate(table, 1)]
    return "".join(",".join(row) + "\n" for row in [["Row"] * has_labels + names] * has_header + rows)


def by_excel(draw, table):
    separator, has_header, has_labels = draw(st.sampled_from(",;\t")), draw(flags), draw(flags)
    table, names = named(draw, table) if has_header else (table, [])
    rows = [[draw(st.sampled_from(["", "No.", "Row"]))] * has_labels + names] * has_header
    for i, row in enumerate(table, 1):
        rows.append(
            [str(i)] * has_labels + [f"{a:g}".replace(".", "," if separator == ";" else ".") for a in row]
        )
    rows = [["My problem"], []] * draw(flags) + rows + [[]] * draw(flags)
    width = len(table) + 1 + has_labels + draw(flags)
    return "\ufeff" * draw(flags) + "".join(
        separator.join(row + [""] * (width - len(row))) + "\r\n" for row in rows
    )


@pytest.mark.parametrize("write", [by_numpy, by_pandas, by_r, by_matlab, by_excel])
@settings(max_examples=12 * settings().max_examples)
@given(table=tables(), data=st.data())
def test_every_layout_gives_the_problem_or_the_cause(tmp_path, write, table, data):
    (path := tmp_path / "problem.csv").write_bytes(write(data.draw, table).encode())
    try:
        problem = read_problem(path)
    except InputError as error:
        assert "so it may be" in str(error) or "not as labels" in str(error), path.read_text()
    else:
        found = [[*row, q] for row, q in zip(problem.M, problem.q, strict=True)]
        assert found == [list(map(Fraction, row)) for row in table.tolist()], path.read_text()
