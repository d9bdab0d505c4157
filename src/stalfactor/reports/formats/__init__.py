"""The formats, which know no document: terminal, CSV, XLSX, images, HTML and PDF."""
