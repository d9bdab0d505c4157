import pytest

from stalfactor.audit import verify

READ = {}


@pytest.fixture(autouse=True)
def each_pdf_is_read_once(monkeypatch):
    """Many tests change one file of a build and verify it all. The same bytes have the same pages."""
    read = verify.read_pdf

    def remembered(path):
        if not path.is_file():
            return read(path)
        content = path.read_bytes()
        return READ.get(content) or READ.setdefault(content, read(path))

    monkeypatch.setattr(verify, "read_pdf", remembered)
