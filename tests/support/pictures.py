"""Reads charts back from their SVG."""

from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = [
    "<script>alert(1)</script>",
    'O\'Neil "5.25" a.b[0] \\',
    "__proto__",
    "constructor",
    "'+datum.x+' {{7*7}} &amp;",
]


def texts(svg):
    """Each piece of text, with its lines joined."""
    return [" ".join(text.itertext()) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def shapes(svg, *classes):
    """What is drawn in the groups that have all these classes, such as `role-mark`."""
    groups = ElementTree.fromstring(svg).iter(f"{SVG}g")
    return [
        shape
        for group in groups
        if {*classes} <= {*group.get("class", "").split()}
        for shape in group
    ]
