"""A PDF as someone would leave it who edits what it carries."""

import hashlib
import json

import pypdf


def with_attachments(source, change):
    """A copy of a PDF with other attachments, and a manifest that has their hashes."""
    writer = pypdf.PdfWriter(clone_from=source)
    files = {each.name: each.content for each in writer.attachment_list}
    files |= change(files)
    manifest = json.loads(files["manifest.json"])
    manifest["files"] = {name: hashlib.sha256(files[name]).hexdigest() for name in manifest["files"]}
    files["manifest.json"] = json.dumps(manifest).encode()
    for each in writer.attachment_list:
        each.content = files[each.name]
    writer.write("changed.pdf")
    return "changed.pdf"
