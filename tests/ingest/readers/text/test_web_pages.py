import base64
import io

import pytest
from circdiff.ingest.document import Table, text_of
from circdiff.ingest.readers.formats import read_document
from PIL import Image

OPENING = (
    "The terms below hold for all the contracts that are listed on the exchange from the start of next month."
)


def seen(body, style=""):
    page = (
        f"<!doctype html><html><head><style>{style}</style></head><body><p>{OPENING}</p>{body}</body></html>"
    )
    document = read_document(page.encode(), "a.html")
    return text_of(document.blocks).split("\n")[1:], [one.code for one in document.warnings]


MARGIN = '<div id="terms"><p>Margin 8% <span class="old" data-state="draft">4%</span></p></div>'


@pytest.mark.parametrize(
    "style",
    [
        ".old{display:none}",
        "#terms p > span{visibility:hidden}",
        "[data-state=draft]{opacity:0}",
        "span:not(.new), :unknown{DISPLAY: None}",
        "#terms span{display:none} .old{display:inline}",
        ".old{display:none!important} #terms span{display:inline}",
        "@media screen and (min-width:600px){.old{display:none}}",
        "@media not print{.old{display:none}}",
        ".old{font-size:0}",
        ".old{font:0/0 a}",
        ".old{color:#fff}",
        ".old{color:transparent}",
        ".old{position:absolute;left:-9999px}",
        ".old{position:absolute;clip:rect(0,0,0,0)}",
        ".old{display:block;max-height:0;overflow:hidden}",
        ":root{--shown:none} .old{display:var(--shown)}",
    ],
)
@pytest.mark.lowest
def test_words_that_a_style_hides_are_left_out_and_mentioned(style):
    assert seen(MARGIN, style) == (["Margin 8%"], ["hidden_text"])


@pytest.mark.parametrize(
    "style",
    [
        "@media print{.old{display:none}}",
        "@media (max-width:600px){.old{display:none}}",
        "/* .old{display:none} */",
        ".old:hover{display:none}",
        "table .old{display:none}",
        ".old{display:none} #terms .old{display:inline}",
        ".old{color:#fff;background:navy}",
        ".old{height:0}",
        ".old::before{display:none}",
        "#terms{font-size:0} p{font:700 12px/1 serif}",
        "#terms{visibility:hidden} p{visibility:visible}",
    ],
)
def test_words_that_a_screen_shows_are_read(style):
    assert seen(MARGIN, style) == (["Margin 8% 4%"], [])


def test_words_struck_out_by_a_style_are_not_in_force():
    assert seen(MARGIN, "p span{text-decoration:red line-through}") == (["Margin 8%"], [])


@pytest.mark.parametrize(
    ("body", "style", "lines"),
    [
        ("<p class=a data-unit=MT>5", 'p.a::after{content:" " attr(data-unit)}', ["5 MT"]),
        ("<p class=a>5%", r'.a:before{content:"\2265  "}', ["≥ 5%"]),
        (
            "<h2>A</h2><h2>B</h2>",
            'body{counter-reset:n}h2:before{counter-increment:n;content:counter(n) ") "}',
            ["1) A", "2) B"],
        ),
        (
            "<ol start=3><li><p>A<li hidden><li>B<ol type=i><li value=4>C</ol><li>D</ol>",
            "",
            ["3. A", "4. B", "iv. C", "5. D"],
        ),
        ("<ol reversed><li>A<li>B</ol><ul><li>C</ul>", "ol{list-style:upper-alpha}", ["B. A", "A. B", "C"]),
        ("<ol><li>(a) A</ol>", "ol{list-style-type:none}", ["(a) A"]),
        ("<details><summary>Lot</summary>5 MT</details><template>6</template>", "", ["Lot", "5 MT"]),
        (
            "<p>Margin <input value=8>% <input type=hidden value=4><input type=checkbox checked>",
            "",
            ["Margin 8% ☒"],
        ),
        ("<select><option>4%<option selected>8%</select><textarea>of value</textarea>", "", ["8% of value"]),
        (
            "<svg><title>Box</title><text>Lot</text><text>5 <tspan>MT</tspan></text></svg>",
            "",
            ["Lot", "5 MT"],
        ),
        (
            "<math><mfrac><mn>1</mn><mn>2</mn></mfrac><mo>×</mo><msqrt><mn>3</mn></msqrt></math>",
            "",
            ["1/2 × √3"],
        ),
        ("<nav>Home</nav><nav><table><tr><td>Lot<td>5</table>", "", ["Lot 5"]),
        ("<p>A</p></body></html><p>B", "", ["A", "B"]),
        (
            "<table><caption>A</caption><tfoot><tr><td>D</tfoot><tr><form><td>B<td>C</td></form></table>",
            "",
            ["A", "B C", "D "],
        ),
        ('<img src="img/logo.png"><img src=a.gif width=1><script src=visits.js></script>', "", []),
        ("<script>menu.onclick = () => menu.classList.toggle('open')</script>", "", []),
    ],
)
def test_page_reads_as_a_browser_shows_it(body, style, lines):
    assert seen(body, style) == (lines, [])


def test_hidden_rows_and_cells_leave_their_table():
    body = "<table><tbody hidden><tr><td>Lot<td>4</tbody><tr><td>Lot<td class=a>3<td>5</table>"
    assert seen(body, ".a{display:none}") == (["Lot 5"], ["hidden_text"])


@pytest.mark.parametrize(
    "page",
    [
        "<style>.t{display:table}.t>*{display:table-row}b{display:table-cell}</style>"
        "<div class=t><p><b>Lot</b><b>5</b>",
        "<table>\n\t<tr>\n\t\t<td>Lot</td><td>5</td>\n\t</tr>\n</table>",
    ],
)
@pytest.mark.lowest
def test_table_is_read_however_it_is_written(page):
    (table,) = read_document(page.encode(), "a.xls").blocks
    assert isinstance(table, Table)
    assert table.grid() == [["Lot", "5"]]


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("<img src=annexure.png>", "unread_picture"),
        ("<table><tr><td>Margin<td><img src=m.png width=40 height=16></table>", "unread_picture"),
        ('<img src="data:image/png;base64,AAAA">', "unread_picture"),
        ("<iframe src=annexure.html></iframe>", "unread_content"),
        ("<object data=annexure.pdf></object>", "unread_content"),
        ("<embed src=annexure.pdf>", "unread_content"),
        ("<p>Margin <script>document.write(margin)</script>", "unread_content"),
        ("<b id=m></b><script>document.getElementById('m').textContent = 8</script>", "unread_content"),
        ("<div id=root></div><script src=app.js></script>", "unread_content"),
    ],
)
def test_what_is_not_in_the_page_itself_is_warned_of(body, code):
    assert seen(body)[1] == [code]


def test_plain_picture_inside_the_page_needs_no_warning():
    Image.new("RGB", (40, 40), "navy").save(out := io.BytesIO(), "PNG")
    assert seen(f'<img src="data:image/png;base64,{base64.b64encode(out.getvalue()).decode()}">') == ([], [])
