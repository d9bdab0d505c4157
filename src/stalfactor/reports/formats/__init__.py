"""The kinds of output that all documents share: terminal, sheets, charts and PDF."""
