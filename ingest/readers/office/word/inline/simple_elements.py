"""The elements of Word's text that need no reading of their own."""


def _names(names: str) -> frozenset[str]:
    return frozenset(f"w:{name}" for name in names.split())


# What is inside these is shown as if they were not there.
WRAPPERS = _names("bdo customXml dir hyperlink ins moveTo rt ruby rubyBase sdt sdtContent smartTag")
DELETED = _names("del delInstrText delText moveFrom")
SHOW_NOTHING = _names(
    "altChunkPr annotationRef bookmarkEnd bookmarkStart commentRangeEnd commentRangeStart "
    "continuationSeparator customXmlDelRangeEnd customXmlDelRangeStart customXmlInsRangeEnd "
    "customXmlInsRangeStart customXmlMoveFromRangeEnd customXmlMoveFromRangeStart customXmlMoveToRangeEnd "
    "customXmlMoveToRangeStart customXmlPr endnoteRef fldData footnoteRef lastRenderedPageBreak "
    "moveFromRangeEnd moveFromRangeStart moveToRangeEnd moveToRangeStart pPr permEnd permStart pgNum "
    "proofErr rPr rubyPr sdtEndPr sdtPr sectPr separator smartTagPr softHyphen tblGrid tblPr tblPrEx "
    "tcPr trPr"
) | {"m:rPr"}
CHARACTERS = {"w:tab": " ", "w:ptab": " ", "w:br": "\n", "w:cr": "\n", "w:noBreakHyphen": "-"}
UNREAD = {"w:subDoc": "a linked subdocument", "w:contentPart": "handwriting"}
