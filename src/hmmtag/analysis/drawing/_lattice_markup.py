"""A lattice as SVG, and as a web page that needs nothing else."""

from html import escape

from hmmtag.analysis import lattice_table
from hmmtag.analysis.drawing._lattice_layout import FONT, FONT_SIZE, Style, lay_out
from hmmtag.analysis.labels import visible
from hmmtag.analysis.lattice_table import Lattice, Row

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
body {{ margin: 20px 0; font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff }}
h1, h2, p, table {{ margin: 12px 20px }}
h1 {{ max-width: 1200px; font-size: 20px; overflow-wrap: anywhere }}
h2 {{ font-size: 17px }}
div {{ overflow-x: auto }}
svg text {{ pointer-events: none }}
svg rect:hover {{ fill: #fff6c9 }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums }}
th, td {{ padding: 2px 12px; text-align: right }}
td:first-child {{ min-width: 10em; max-width: 24em; overflow-wrap: anywhere }}
tr.word {{ border-top: 1px solid #a3adb9 }}
tr.best td + td {{ background: #dcecf9 }}
tr.greedy td + td {{ background: #fdebd8 }}
{text_cells} {{ text-align: left }}
</style>
</head>
<body>
<h1 dir="auto">{title}</h1>
<div>
{picture}</div>
<h2>Every candidate</h2>
<p>Each row shows what its step does to the path before it.</p>
<div><table>
<tr>{header}</tr>
{rows}
</table></div>
</body>
</html>
"""


def html_page(lattice: Lattice, probabilities: bool) -> str:
    table = lattice_table.table(lattice, probabilities)
    return _PAGE.format(
        title=_text(" ".join(step.word for step in lattice.steps)),
        text_cells=", ".join(f"tr > :nth-child({i + 1})" for i in table.text_columns),
        picture=svg(lattice, probabilities),
        header="".join(f"<th>{title}</th>" for title in table.header),
        rows="\n".join(map(_table_row, table.rows)),
    )


def _table_row(row: Row) -> str:
    content = "".join(f"<td>{_text(cell)}</td>" for cell in row.cells)
    return f'<tr class="{row.path}{" word" * bool(row.cells[0])}">{content}</tr>'


def svg(lattice: Lattice, probabilities: bool) -> str:
    drawing = lay_out(lattice, probabilities)
    width, height = round(drawing.width), round(drawing.height)
    elements = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-size="{FONT_SIZE}" '
        f'font-family="{FONT}, Menlo, Consolas, monospace">',
        f'<path d="M0 0H{width}V{height}H0Z" fill="#fff"/>',
    ]
    elements += (
        f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" {_stroke(style)}/>'
        for (x1, y1), (x2, y2), style in drawing.lines
    )
    elements += (
        f'<rect x="{box.x:.1f}" y="{box.y:.1f}" width="{box.width:.1f}" height="{box.height}" '
        f'fill="{box.style.fill}" {_stroke(box.style)}><title>{escape(box.tooltip)}</title></rect>'
        for box in drawing.boxes
    )
    elements += (
        f'<text x="{label.x:.1f}" y="{label.y:.1f}" fill="{label.colour}"'
        + ' text-anchor="end"' * label.right_aligned
        + ' font-weight="bold"' * label.bold
        + f">{escape(label.text)}</text>"
        for label in drawing.labels
    )
    return "\n".join([*elements, "</svg>", ""])


def _stroke(style: Style) -> str:
    dashes = ' stroke-dasharray="5 3"' * style.dashed
    return f'stroke="{style.colour}" stroke-width="{style.width}"{dashes}'


def _text(text: str) -> str:
    return escape(visible(text))
