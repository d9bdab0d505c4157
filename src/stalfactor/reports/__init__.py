"""The only writers: terminal, CSV, XLSX, JSON, charts, HTML and PDF."""
