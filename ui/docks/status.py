"""What a dock says while it has nothing to show."""

from ..shell.document import Document


def why_empty(document: Document) -> str:
    if not document.project.installation.jets:
        return "There are no jets yet."
    return document.analysis_failure or "Checking the show…"
