"""Small PDFs, drawn from text as it is laid out. Two spaces part cells.

In a cell: *bold*, ^raised^, `lowered and drawn later`, ~struck out~, {typed on as an annotation},
[[in a form field]], <<white>>.
"""

import io
import re
import textwrap

from pdfminer.fontmetrics import FONT_METRICS

from evaluations.intake.formats.page_images import page_image
from evaluations.intake.reader import read_file

SIZE, PITCH, LETTER = 8, 12, 4.8
WIDTH, HEIGHT = 842, 595


def _shown(text):
    return f"<{text.encode('cp1252').hex()}>"


def _width(text):
    return sum(FONT_METRICS["Helvetica"][1][letter] for letter in text) * SIZE / 1000


def drawing(text, pitch=PITCH):
    """A page's content and its annotations."""
    content, later, annotations = [], [], []
    for line, written in enumerate(textwrap.dedent(text).strip("\n").splitlines()):
        for cell in re.finditer(r"\S+(?: \S+)*", written):
            words, x, y = cell[0], 30 + LETTER * cell.start(), HEIGHT - 30 - pitch * line
            box = f"/Rect [{x - 2} {y - 3} {x + LETTER * len(words)} {y + 9}]"
            if words[0] == "{":
                annotations.append(f"<< /Subtype /FreeText {box} /DA (/F 8 Tf) /Contents {_shown(words[1:-1])} >>")
                continue
            if words[:2] == "[[":
                annotations.append(
                    f"<< /Subtype /Widget /FT /Tx /T (f{len(annotations)}) {box} /V {_shown(words[2:-2])} >>"
                )
                continue
            if words[0] == "~":
                words = words[1:-1]
                content.append(f"{x} {y + 2.5} m {x + 0.556 * SIZE * len(words)} {y + 2.5} l S")
            if lowered := re.search(r"`(.*)`", words):
                words, at = words[: lowered.start()], x + _width(words[: lowered.start()])
                later.append(f"BT {at} {y - 1.5} Td /F 5.6 Tf 0 Ts {_shown(lowered[1])} Tj ET")
            font, colour = "B" if words[0] == "*" and words[-1] == "*" else "F", int(words[:2] == "<<")
            words = words[1:-1] if font == "B" else words[2:-2] if colour else words
            parts = (
                f"/{font} {5 if at % 2 else SIZE} Tf {3 * (at % 2)} Ts {_shown(part)} Tj"
                for at, part in enumerate(words.split("^"))
                if part
            )
            content.append(f"BT {colour} g {x} {y} Td {' '.join(parts)} ET")
    return "\n".join(content + later), annotations


def pdf(*pages, before="", after="", page_entries="", info="", size=(WIDTH, HEIGHT), pitch=PITCH):
    """`before` and `after` are drawn around each page's text."""
    font = "<< /Type /Font /Subtype /Type1 /BaseFont /{} /Encoding /WinAnsiEncoding >>"
    kids = " ".join(f"{6 + 2 * at} 0 R" for at in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        font.format("Helvetica"),
        font.format("Helvetica-Bold"),
        f"<< {info} >>",
    ]
    for page in pages:
        content, annotations = drawing(page, pitch)
        stream = f"{before}\n{content}\n{after}"
        entries = f"/MediaBox [0 0 {size[0]} {size[1]}] /Annots [{' '.join(annotations)}] {page_entries}"
        resources = "/Resources << /Font << /F 3 0 R /B 4 0 R >> >>"
        objects.append(f"<< /Type /Page /Parent 2 0 R {entries} {resources} /Contents {len(objects) + 2} 0 R >>")
        objects.append(f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream")
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, one in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{one}\nendobj\n"
    trailer = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R /Info 5 0 R >>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {len(objects) + 1}\n{table}{trailer}".encode()


def scan(content, kind="PDF", degrees=0):
    """The first page as a picture with no text, turned anticlockwise."""
    image = page_image(content, 1, 0, 2400).convert("L").rotate(degrees, expand=degrees % 90 == 0, fillcolor=255)
    saved = io.BytesIO()
    image.save(saved, kind, **({"resolution": 205, "quality": 90} if kind == "PDF" else {}))
    return saved.getvalue()


def proposed(content):
    (bid,) = read_file("file", content).proposed
    return bid


def summary(bid):
    """Each field's likeliest value, with a question mark if it is not sure."""
    return {path: f"{one.likeliest.given}{'' if one.sure else '?'}" for path, one in bid.items()}
