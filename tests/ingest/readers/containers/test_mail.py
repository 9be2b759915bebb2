import base64
import binascii
import io
import textwrap

import compressed_rtf
import pytest
from asn1crypto import cms
from circdiff.ingest.readers.containers.mail.inline_pictures import with_pictures_in_place
from circdiff.ingest.readers.containers.mail.mime import mail_of
from circdiff.ingest.readers.containers.members import Allowance
from circdiff.ingest.readers.evidence import cut
from circdiff.model import CircdiffError
from made import BASICS, LEVY, NEW, changes, codes, edited, letter, read, read_all
from mailed import as_html, compound_file, mail, outlook, winmail
from PIL import Image

LETTER, ANNEXURE = NEW.split("Contract Specifications of Mithril")
CHANGE = "The initial margin of Gold futures is raised from 4% to 8% with effect from June 9, 2025."
NOTICE = letter(CHANGE)
HEAD = (
    "From: Notices <notices@exchange.example>\nSent: Monday, June 2, 2025 6:10 PM\n"
    "To: Desk\nSubject: Gold margin\n"
)
WROTE = "On Mon, 2 Jun 2025 at 18:10, Notices <notices@exchange.example> wrote:"
SUBJECT, TEXT, RTF, HTML = 0x37, 0x1000, 0x1009, 0x1013


def quoted(text):
    return "".join(f"> {line}\n" for line in text.splitlines())


def said(data):
    circular = read(data if isinstance(data, bytes) else data.as_bytes(), "m")
    stated = [(one.field, one.new.text, str(one.effective_date)) for one in circular.amendments]
    return circular.number, str(circular.date), stated, codes(circular)


RAISED = [("initial_margin", "8%", "2025-06-09")]
AS_SENT = ("EXMX/OPS/200/2025", "2025-06-02", RAISED, [])


def passed_on(text):
    wrapped = "\n".join(textwrap.fill(line, 50) for line in text.split("\n"))
    flowed = "\n".join(" \n".join(textwrap.wrap(line, 30)) for line in text.split("\n"))
    cited = f'<blockquote type="cite">{as_html(text)}</blockquote>'
    wrote, head = (as_html(one.replace("<", "&lt;")) for one in (WROTE, HEAD))
    return {
        "marks": mail(f"Please note.\n\n{WROTE}\n{quoted(wrapped)}\nThanks"),
        "twice": mail(f"Seen.\n\n{WROTE}\n" + quoted(f"Please note.\n\n{WROTE}\n{quoted(text)}")),
        "flowed": mail(f"Seen.\n\n{WROTE}\n{quoted(flowed)}", params={"format": "flowed"}),
        "forwarded": mail(f"Please note.\n\n---------- Forwarded message ---------\n{HEAD}\n{text}"),
        "marked forward": mail(f"Seen.\n\nBegin forwarded message:\n\n{quoted(HEAD + chr(10) + text)}"),
        "Outlook": mail(f"Please note.\n\n{HEAD}\n{text}"),
        "Outlook HTML": mail(f"<p>Please note.</p><hr>{head}{as_html(text)}", "html"),
        "blockquote": mail(f"<p>Please note.</p>{wrote}{cited}<p>Thanks</p>", "html"),
    }


@pytest.mark.parametrize("how", passed_on(""))
def test_circular_that_is_quoted_or_forwarded_reads_as_it_was_sent(how):
    assert said(passed_on(NOTICE)[how]) == AS_SENT


@pytest.mark.parametrize("how", passed_on(""))
def test_notice_with_no_header_has_the_date_of_its_own_mail_and_not_of_the_forward(how):
    assert said(passed_on(f"Dear Client,\n\n{CHANGE}")[how])[:3] == (None, "2025-06-02", RAISED)


def test_quoted_specification_keeps_its_table():
    assert changes(NEW, mail(f"See below.\n\n{WROTE}\n{quoted(NEW)}").as_bytes()) == []


def test_sign_for_more_than_is_no_quote_mark():
    text = BASICS + "Margin\t2%\n> 5 MT\t1%\n> 10 MT\t2%\n> 20 MT\t3%\n"
    assert changes(text, mail(text).as_bytes()) == []


def test_note_that_gives_another_figure_is_shown_and_not_taken_for_the_circular():
    note = "I expect the initial margin of Gold futures to be raised to 9%."
    message = mail(f"{WROTE}\n{quoted(NOTICE)}\n{note}")
    assert said(message) == (*AS_SENT[:3], ["unread_content"])
    assert note in read(message.as_bytes()).warnings[0].message


def test_note_that_repeats_the_circular_gets_no_warning():
    message = mail(f"Call 555 0100 about the margin. {CHANGE}")
    message.add_attachment(NOTICE, filename="c.txt")
    assert said(message) == AS_SENT


def test_annexure_goes_to_the_new_letter_and_not_to_the_one_that_it_quotes():
    message = mail(f"{LETTER}\n{WROTE}\n{quoted(LEVY)}")
    message.add_attachment(ANNEXURE, filename="a.txt")
    assert [(one.number[-8:], len(one.specs)) for one in read_all(message.as_bytes())] == [
        ("052/2025", 1),
        ("077/2025", 0),
    ]


def test_mail_inside_a_mail_is_read_and_its_files_give_evidence():
    inner, outer = mail("Attached."), mail("See the mail.")
    inner.add_attachment(NOTICE, filename="c.txt")
    outer.add_attachment(inner, filename="inner.eml")
    source = read(outer.as_bytes(), "m").amendments[0].source
    assert source.file == "m/inner.eml/c.txt"
    assert cut(outer.as_bytes(), "m", [source])[source].lines[0][1] == CHANGE


def test_attached_mail_in_base64_is_read():
    head = b"MIME-Version: 1.0\nContent-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n"
    assert said(head + base64.encodebytes(mail(NOTICE).as_bytes())) == AS_SENT


def test_body_in_several_parts_is_one_text():
    message = mail(letter("Members are to note the following."))
    message.add_attachment(CHANGE, disposition="inline")
    assert said(message) == AS_SENT


@pytest.mark.parametrize(
    ("plain", "markup", "warnings"),
    [
        (NOTICE + "[image: logo 2] <https://exchange.example/7>", as_html(NOTICE), []),
        ("Open this in a program that shows HTML.", as_html(NOTICE), []),
        (NOTICE, "<p>See the plain text.</p>", []),
        (edited(NOTICE, "8%", "7%"), as_html(NOTICE), ["unread_content"]),
        (edited(NOTICE, "8%", "4%"), as_html(NOTICE), ["unread_content"]),
        (edited(NOTICE, "Gold", "Silver"), as_html(NOTICE), ["unread_content"]),
    ],
)
def test_two_versions_of_the_text_get_a_warning_only_if_they_differ(plain, markup, warnings):
    message = mail(plain)
    message.add_alternative(markup, "html")
    assert said(message) == (*AS_SENT[:3], warnings)


def test_inline_logo_is_passed_over_and_a_damaged_picture_is_named():
    Image.new("RGB", (40, 40), "navy").save(logo := io.BytesIO(), "PNG")
    message = mail(as_html(NOTICE) + '<img src="cid:a">', "html")
    message.add_related(logo.getvalue(), "image", "png", cid="<a>")
    assert said(message) == AS_SENT
    message.add_related(b"\x89PNG\r\n cut", "image", "png", cid="<b>")
    assert said(message)[3] == ["unread_picture"]


def test_picture_that_the_text_calls_for_is_read_in_its_place():
    cell = '<table><tr><td>Margin<td><img src="cid:a@b"></table>'
    message = mail(cell, "html")
    message.add_related(b"picture", "image", "png", cid="<a@b>", filename="a.png")
    placed = with_pictures_in_place(mail_of(message.as_bytes(), Allowance()))
    assert (placed.attached, "base64,cGljdHVyZQ==" in placed.bodies[0].text) == ([], True)


def test_mail_with_other_line_ends_or_in_utf16_is_read():
    text = passed_on(NOTICE)["marks"].as_string()
    assert said(text.replace("\n", "\r").encode()) == said(text.encode("utf-16")) == AS_SENT


def test_wrapped_subject_of_a_forward_is_kept_whole():
    subject = "Revision of the initial margin on all the futures contracts in Gold\nand its variants"
    message = mail(f"Seen.\n\n{edited(HEAD, 'Gold margin', subject)}\nDear Client,\n\n{CHANGE}")
    assert read(message.as_bytes()).subject == " ".join(subject.split())


def test_circular_with_its_own_from_and_to_lines_is_no_forward():
    head = "Circular No.: EXMX/OPS/200/2025\nFrom: Risk\nTo: Members\nDate: June 2, 2025\nSubject: Gold"
    assert said(mail(f"{head}\n\n{CHANGE}")) == AS_SENT


def wrapped_as(kind, content):
    head = b"MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\nContent-Transfer-Encoding: base64\n\n"
    return head + base64.encodebytes(cms.ContentInfo({"content_type": kind, "content": content}).dump())


@pytest.mark.lowest
def test_signed_mail_is_read_in_both_its_forms():
    message = mail(NOTICE)
    inner = {"content_type": "data", "content": message.as_bytes()}
    signed = {"version": "v1", "digest_algorithms": [], "encap_content_info": inner, "signer_infos": []}
    message.add_attachment(b"0\x80", "application", "pkcs7-signature", filename="smime.p7s")
    assert said(message) == said(wrapped_as("signed_data", signed)) == AS_SENT


def test_encrypted_mail_is_refused_alone_and_warned_of_beside_a_circular():
    inner = {"content_type": "data", "content_encryption_algorithm": {"algorithm": "aes128_cbc"}}
    sealed = {"version": "v0", "recipient_infos": [], "encrypted_content_info": inner}
    with pytest.raises(CircdiffError, match="it is encrypted"):
        read(data := wrapped_as("enveloped_data", sealed))
    message = mail(NOTICE)
    message.add_attachment(data, "application", "octet-stream", filename="sealed.eml")
    assert said(message) == (*AS_SENT[:3], ["unread_content"])


def test_uuencoded_annexure_is_read():
    data = ANNEXURE.encode()
    lines = b"".join(binascii.b2a_uu(data[at : at + 45]) for at in range(0, len(data), 45)).decode()
    assert changes(NEW, mail(f"{LETTER}\nbegin 644 a.txt\n{lines}`\nend\n").as_bytes()) == []


def test_winmail_gives_its_files_and_says_if_it_is_cut_off():
    def sent(data):
        message = mail(LETTER)
        message.add_attachment(data, "application", "ms-tnef", filename="winmail.dat")
        return read(message.as_bytes(), "m")

    data = winmail({TEXT: LETTER}, {"Annexure – 1.txt": ANNEXURE.encode()})
    assert (sent(data).specs[0].fields["symbol"].source.file, codes(sent(data))) == ("m/Annexure – 1.txt", [])
    assert "unread_content" in codes(sent(data[:-200]))


def test_winmail_with_the_formatted_text_does_not_double_the_plain_one():
    message = mail(NOTICE)
    message.add_attachment(winmail({HTML: as_html(NOTICE).encode()}, {}), "application", "ms-tnef")
    assert said(message) == AS_SENT


def rtf(text):
    return compressed_rtf.compress(rb"{\rtf1\ansi\ansicpg1252%s}" % text.encode(), compressed=True)


IN_RTF = r"{\fonttbl{\f0 Arial;}}" + NOTICE.replace("\n", "\\par ").replace("8%", r"\u56?\'25")
WRAPPED = r"\fromhtml1 " + "".join(
    rf"{{\*\htmltag64 <p>}}\htmlrtf 99\par\htmlrtf0 {line}{{\*\htmltag72 </p>}}"
    for line in NOTICE.split("\n")
)
MESSAGES = {
    "text": lambda: outlook({TEXT: NOTICE}),
    "HTML": lambda: outlook({TEXT: NOTICE, HTML: as_html(NOTICE).encode()}),
    "RTF": lambda: outlook({RTF: rtf(IN_RTF)}),
    "HTML in RTF": lambda: outlook({RTF: rtf(WRAPPED)}),
    "attached": lambda: outlook({TEXT: "Attached."}, {"c.txt": NOTICE.encode() + b"\n" * 5000}),
    "nested": lambda: outlook(
        {TEXT: "See the mail."}, {"Margin": outlook({SUBJECT: "Margin", TEXT: NOTICE})}
    ),
}


@pytest.mark.parametrize("kind", MESSAGES)
@pytest.mark.lowest
def test_outlook_message_is_read(kind):
    assert said(compound_file(MESSAGES[kind]())) == AS_SENT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (compound_file({"EncryptedPackage": b"x"}), "password"),
        (compound_file({"WordDocument": bytes(11) + b"\x01"}), "password"),
        (compound_file({"Workbook": b"\x09\x08\x00\x00\x2f\x00"}), "password"),
        (compound_file({"PowerPoint Document": b"x"}), "PowerPoint"),
        (compound_file(outlook({TEXT: NOTICE}))[:900], "cut off"),
    ],
    ids=["new Office", "Word", "Excel", "slides", "cut off"],
)
def test_compound_file_that_cannot_be_read_gets_its_cause(data, cause):
    with pytest.raises(CircdiffError, match=cause):
        read(data)


def test_saved_web_archive_is_read_and_not_dated_by_its_saving():
    def saved(text):
        page = mail(as_html(text), "html")
        page.replace_header("From", "<Saved by Blink>")
        page.add_related("p { color: navy }", "css")
        page.add_related(b"wOFF", "font", "woff")
        return said(page)

    assert saved(NOTICE) == AS_SENT
    assert saved(f"Dear Client,\n\n{CHANGE}")[1] == "None"


MBOX = b"From desk@broker.example Wed Jul  9 18:02:11 2031\n"


@pytest.mark.parametrize("start", [MBOX, b"\xef\xbb\xbf", b"\r\n", b"\xef\xbb\xbf" + MBOX])
def test_what_saving_puts_before_a_mail_makes_no_difference(start):
    assert said(start + mail(NOTICE, cte="base64").as_bytes()) == AS_SENT


def test_mailbox_gives_each_circular_and_none_takes_words_from_another_mail():
    texts = (NOTICE, "Kindly pay the fee by July 20, 2031.", LEVY)
    found = read_all(b"\n".join(MBOX + mail(text).as_bytes() for text in texts), "box")
    assert [one.source.file for one in found] == ["box/mail 1", "box/mail 3"]
    assert "Kindly" not in found[0].model_dump_json()


@pytest.mark.parametrize(
    "label", ["", "iso-8859-1", "us-ascii", "utf-8", "utf-16", "x-unknown", "iso-8859-15"]
)
@pytest.mark.parametrize("written", ["cp1252", "utf-8"])
def test_wrong_or_missing_character_set_keeps_a_range_a_range(label, written):
    head = f"MIME-Version: 1.0\nContent-Type: text/plain{label and '; charset='}{label}\n\n"
    assert read((head + BASICS + "Packing\t5–10 bars\n").encode(written)).specs[0].fields["packing"].text == (
        "5–10 bars"
    )


@pytest.mark.parametrize("dash", [b"\x96", "\x96".encode(), "â€“".encode()])
def test_dash_that_an_earlier_program_garbled_is_mended(dash):
    data = f"{BASICS}Delivery Centre\tPort ‘A’ or ‘B’\nPacking\t5".encode() + dash + b"10 bars\n"
    assert read(data).specs[0].fields["packing"].text == "5–10 bars"


@pytest.mark.parametrize(
    "name",
    [
        "filename*0*=utf-8''caf%C3%A9; filename*1=.txt",
        'filename="=?utf-8?q?caf=C3=A9.txt?="',
        'filename="café.txt"',
    ],
)
def test_encoded_or_split_file_name_is_put_together(name):
    data = f"MIME-Version: 1.0\nContent-Disposition: attachment; {name}\n\n{NOTICE}"
    assert read(data, "m").source.file == "m/café.txt"


def test_mail_that_is_cut_off_says_so():
    message = mail(NOTICE)
    message.add_attachment("Thanks.\n" * 50, filename="a.txt")
    assert "unread_content" in said(message.as_bytes()[:-200])[3]


def test_attached_report_lends_no_words_to_the_letter():
    message = mail(NOTICE)
    report = "Research Report\n\nThe tick size of Gold futures is revised from Rs. 1 to Rs. 5."
    message.add_attachment(report, filename="outlook.txt")
    assert said(message) == (*AS_SENT[:3], ["unread_attachment"])
