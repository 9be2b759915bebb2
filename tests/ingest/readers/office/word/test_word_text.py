import base64

import pytest
from circdiff.ingest.readers.formats import read_document
from circdiff.model.errors import UnreadableError
from worded import STANDARD, field, packed, paragraph, parts_of, run, seen, seen_in, table, word

CHANGE = 'w:id="1" w:author="a"'


def math(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def style(name, kind, properties, more=""):
    return f'<w:style w:type="{kind}" w:styleId="{name}">{more}<w:rPr>{properties}</w:rPr></w:style>'


def control(properties, content):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ('<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>', "≥"),
        ('<w:r><w:sym w:font="Symbol" w:char="00A3"/></w:r>', "≤"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0FC"/></w:r>', "✓"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>', "→"),
        ('<w:r><w:sym w:font="Wingdings 2" w:char="F052"/></w:r>', "☑"),
        (run("±5 m´Öå", '<w:rFonts w:ascii="Symbol"/>'), "±5 μ×√∑"),
        (run("\uf0b1"), "±"),
        (field('SYMBOL 179 \\f "Symbol"'), "≥"),
        (field("REF lot", "25 kg"), "25 kg"),
        (field(run("").replace("w:t", "w:instrText") + field("REF a", "9"), "5%"), "5%"),
        (field('XE "margin"') + run("5%"), "5%"),
        (field("MACROBUTTON None 5 MT"), "5 MT"),
        (f'<w:fldSimple w:instr="REF lot">{run("25 kg")}</w:fldSimple>', "25 kg"),
        (field("FORMTEXT", "8%", "<w:ffData><w:textInput/></w:ffData>"), "8%"),
        (field("FORMCHECKBOX", None, "<w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData>"), "☒"),
        (
            field(
                "FORMCHECKBOX", None, '<w:ffData><w:checkBox><w:default w:val="0"/></w:checkBox></w:ffData>'
            ),
            "☐",
        ),
        (
            field(
                "FORMDROPDOWN",
                settings='<w:ffData><w:ddList><w:result w:val="1"/><w:listEntry w:val="Cash"/>'
                '<w:listEntry w:val="Delivery"/></w:ddList></w:ffData>',
            ),
            "Delivery",
        ),
        (control("<w:text/>", run("6%")), "6%"),
        (control('<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', ""), "☒"),
        (f"<w:moveFrom {CHANGE}>{run('4%')}</w:moveFrom><w:moveTo {CHANGE}>{run('6%')}</w:moveTo>", "6%"),
        (run("6%", f"<w:rPrChange {CHANGE}><w:rPr><w:strike/></w:rPr></w:rPrChange>"), "6%"),
        (run("tin", "<w:caps/>"), "TIN"),
    ],
)
def test_sign_field_or_control_reads_as_it_is_shown(written, shown):
    assert seen(paragraph(written)) == ([shown], [])


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (f"<m:rad><m:deg/><m:e>{math(3)}</m:e></m:rad>", "√3"),
        (f"<m:rad><m:deg>{math(3)}</m:deg><m:e>{math(8)}</m:e></m:rad>", "√(3&8)"),
        (f"<m:f><m:num>{math('a+b')}</m:num><m:den>{math(2)}</m:den></m:f>", "(a+b)/2"),
        (f"{math(1)}<m:f><m:num>{math(1)}</m:num><m:den>{math(2)}</m:den></m:f>", "1 1/2"),
        (f"<m:sSup><m:e>{math(5)}</m:e><m:sup>{math(2)}</m:sup></m:sSup>", "5^2"),
        (f'<m:d><m:dPr><m:sepChr m:val=","/></m:dPr><m:e>{math(1)}</m:e><m:e>{math(2)}</m:e></m:d>', "(1,2)"),
        (
            f'<m:nary><m:naryPr><m:chr m:val="∑"/></m:naryPr><m:sub>{math("i=1")}</m:sub>'
            f"<m:sup>{math(5)}</m:sup>"
            f"<m:e>{math('p')}</m:e></m:nary>",
            "∑_(i=1)^5 p",
        ),
        (
            f"<m:r><w:del {CHANGE}><m:t>2</m:t></w:del></m:r><m:r><w:ins {CHANGE}><m:t>3</m:t></w:ins></m:r>",
            "3",
        ),
    ],
)
def test_equation_is_written_on_one_line(written, shown):
    assert seen(paragraph(f"<m:oMath>{written}</m:oMath>")) == ([shown], [])


@pytest.mark.parametrize(
    "written",
    [
        '<w:r><w:sym w:font="Webdings" w:char="F0E5"/></w:r>',
        field("INCLUDETEXT rates.docx"),
        field("EQ \\f(1,2)"),
        '<w:subDoc r:id="gone"/>',
        "<w:r><w:novelty>8%</w:novelty></w:r>",
        '<w:r><w:footnoteReference w:id="9"/></w:r>',
    ],
)
def test_what_cannot_be_read_is_named_with_its_place(written):
    (warning,) = read_document(word(table(["Margin", paragraph(written)])), "a.docx").warnings
    assert (warning.code, "(table 1, row 1)" in warning.message) == ("unread_content", True)


def test_text_swallowed_by_a_field_that_never_closes_is_warned_of():
    assert seen(paragraph('<w:r><w:fldChar w:fldCharType="begin"/></w:r>', "8%")) == ([], ["unread_content"])


def test_prompt_of_an_empty_control_is_no_value():
    prompt = control("<w:showingPlcHdr/>", paragraph("Click here"))
    assert seen(table(["Margin", prompt])) == (["Margin"], ["hidden_text"])


def test_control_shows_the_data_that_it_is_bound_to():
    bound = control('<w:dataBinding w:xpath="/terms[1]/margin[1]"/><w:text/>', run("4%"))
    assert seen(paragraph(bound), customXml=b"<terms><margin>6%</margin></terms>") == (["6%"], [])


def test_paragraphs_join_where_the_mark_between_them_is_deleted():
    first = paragraph("Margin is ", properties=f"<w:rPr><w:del {CHANGE}/></w:rPr>")
    assert seen(first + paragraph("6%")) == (["Margin is 6%"], [])


@pytest.mark.parametrize(
    ("paragraph_style", "own", "is_shown"),
    [
        ("", '<w:rStyle w:val="Gone"/>', False),
        ("", '<w:rStyle w:val="Heir"/>', False),
        ("Old", "", False),
        ("Old", '<w:strike w:val="0"/>', True),
        ("Old", '<w:rStyle w:val="Gone"/>', True),
        ("Old", "<w:strike/>", False),
        ("", '<w:rStyle w:val="Loop"/>', True),
    ],
)
def test_styles_strike_text_out_and_two_of_them_cancel(paragraph_style, own, is_shown):
    styles = (
        style("Gone", "character", "<w:strike/>")
        + style("Heir", "character", "", '<w:basedOn w:val="Gone"/>')
        + style("Loop", "character", "", '<w:basedOn w:val="Loop"/>')
        + style("Old", "paragraph", "<w:strike/>")
    )
    body = paragraph(run("4%", own), properties=f'<w:pStyle w:val="{paragraph_style}"/>')
    assert seen(body, styles=styles) == (["4%"] * is_shown, [])


def test_defaults_hide_text_unless_it_says_otherwise():
    styles = "<w:docDefaults><w:rPrDefault><w:rPr><w:vanish/></w:rPr></w:rPrDefault></w:docDefaults>"
    assert seen(paragraph("4%", run("6%", '<w:vanish w:val="0"/>')), styles=styles) == (
        ["6%"],
        ["hidden_text"],
    )


@pytest.mark.parametrize(("switch", "lines"), [("1", ["6%"]), ("0", ["6%", "4%"])])
def test_table_style_strikes_out_its_last_row_only_when_switched_on(switch, lines):
    last = '<w:tblStylePr w:type="lastRow"><w:rPr><w:strike/></w:rPr></w:tblStylePr>'
    body = table(["6%"], ["4%"], properties=f'<w:tblStyle w:val="T"/><w:tblLook w:lastRow="{switch}"/>')
    assert seen(body, styles=style("T", "table", "", last)) == (lines, [])


def test_white_text_is_left_out_on_white_and_read_on_a_dark_ground():
    white, dark = run("4%", '<w:color w:val="FFFFFF"/>'), '<w:shd w:val="clear" w:fill="1F3864"/>'
    head = f'<w:tblStylePr w:type="firstRow"><w:tcPr>{dark}</w:tcPr></w:tblStylePr>'
    banner = '<w:r><w:pict><v:rect style="position:absolute" fillcolor="navy"/></w:pict></w:r>'
    assert seen(paragraph("6%", white)) == (["6%"], ["hidden_text"])
    for body in (
        paragraph(white, properties=dark),
        table([f"<w:tcPr>{dark}</w:tcPr>{paragraph(white)}"]),
        table([paragraph(white)], properties='<w:tblStyle w:val="T"/>'),
        paragraph(banner) + paragraph(white),
    ):
        assert seen(body, styles=style("T", "table", "", head)) == (["4%"], [])


def test_footnotes_and_endnotes_follow_the_paragraph_that_cites_them():
    body = paragraph("6%", '<w:r><w:footnoteReference w:id="2"/><w:endnoteReference w:id="2"/></w:r>')
    assert seen(
        body + paragraph("Next"),
        footnotes=f'<w:footnote w:id="2">{paragraph("Of value")}</w:footnote>',
        endnotes=f'<w:endnote w:id="2">{paragraph("Until May")}{table(["Tin", "7%"])}</w:endnote>',
    ) == (["6%¹²", "¹ Of value", "² Until May", "Tin 7%", "Next"], [])


def test_comment_is_quoted_in_a_warning_and_is_not_part_of_the_text():
    body = paragraph("6%", '<w:r><w:commentReference w:id="0"/></w:r>')
    data = word(body, comments=f'<w:comment w:id="0">{paragraph("8% from June")}</w:comment>')
    assert seen_in(data) == (["6%"], ["unread_content"])
    assert "8% from June" in read_document(data, "a.docx").warnings[0].message


@pytest.mark.parametrize(("switch", "lines"), [("<w:titlePg/>", ["No. 7", "Text"]), ("", ["Text"])])
def test_header_of_the_first_page_is_read_only_when_switched_on(switch, lines):
    section = f'<w:sectPr><w:headerReference w:type="first" r:id="header"/>{switch}</w:sectPr>'
    assert seen(paragraph("Text") + section, header=table(["No. 7"])) == (lines, [])


@pytest.mark.parametrize("kind", ["document.macroEnabled", "template.macroEnabledTemplate"])
def test_file_with_macros_or_a_template_is_read(kind):
    data = packed(parts_of(paragraph("6%"), vbaProject=b"macro"), f"application/vnd.ms-word.{kind}.main+xml")
    assert seen_in(data) == (["6%"], [])


def test_strict_open_xml_is_read():
    parts = parts_of(paragraph("6%"))
    for kind in ("wordprocessingml", "officeDocument"):
        old, new = f"{STANDARD}/{kind}/2006", f"http://purl.oclc.org/ooxml/{kind}"
        parts = {name: xml.replace(old, new) for name, xml in parts.items()}
    assert seen_in(packed(parts)) == (["6%"], [])


def test_word_file_saved_as_one_xml_file_is_read():
    def part(name, content):
        kind, content = (
            ("xml", content) if isinstance(content, str) else ("binary", base64.b64encode(content).decode())
        )
        return f'<pkg:part pkg:name="/{name}"><pkg:{kind}Data>{content}</pkg:{kind}Data></pkg:part>'

    parts = parts_of(paragraph("6%") + '<w:altChunk r:id="aFChunk"/>', aFChunk=b"From May")
    flat = (
        '<?xml version="1.0"?><pkg:package xmlns:pkg="http://schemas.microsoft.com/office/2006/xmlPackage">'
        f"{''.join(part(*one) for one in parts.items())}</pkg:package>"
    )
    assert seen_in(flat.encode()) == (["6%", "From May"], [])


def test_word_file_whose_text_is_missing_is_refused():
    with pytest.raises(UnreadableError, match="its text is missing"):
        seen_in(packed({"word/styles.xml": "<a/>"}))
