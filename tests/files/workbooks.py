"""Small spreadsheets, made or changed as text."""

import io
import zipfile

NUMBER_CELL = '<table:table-cell office:value-type="float" office:value="1"/>'
_SPACE = "urn:oasis:names:tc:opendocument:xmlns"


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def open_document(rows):
    """An ODS file of one sheet, from the XML of its rows."""
    spaces = " ".join(f'xmlns:{name}="{_SPACE}:{name}:1.0"' for name in ("office", "table"))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_SPACE}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Show">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )
