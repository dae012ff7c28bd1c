from aetcheck.render.blocks import Fields, Formula, Heading, Paragraph, Table
from aetcheck.render.html import as_html
from aetcheck.render.terminal import as_text, in_ascii


def test_a_wide_table_wraps_its_words_and_keeps_its_numbers():
    number = "1." + "23456789" * 4
    text = as_text([Table(["what", "value"], [["some words " * 12, number]], "lr")])
    assert max(map(len, text.splitlines())) <= 80 and number in text and text.count("words") == 12


def test_text_stays_text_in_html():
    bad = "<script>"
    blocks = [
        Heading(bad),
        Paragraph(bad),
        Fields([(bad, bad)]),
        Table([bad], [[bad]], "l"),
        Formula(bad),
    ]
    assert as_html(blocks).count("&lt;script&gt;") == 7 and bad not in as_html(blocks)


def test_ascii_spells_the_symbols():
    assert in_ascii("φ′(t²) ≥ 0 as ξ → ∞, Rigó") == "phi'(t^2) >= 0 as xi -> inf, Rigo"
