"""Start the web page of the installed package, and use each part of it. For check_install.sh."""

import re
import sys
from pathlib import Path

from serving import started

PAGES = {
    "": "Stal ontwerpen",
    "check?example=1": "Niet onderbouwd",
    "design?example=1": "Aanbevolen factor",
    "table": "2026-3",
    "table?row=fattening-sloped-18": "Afleiding",
    "table?view=lists&q=HD5.100": "3,0 kg",
}

with started(Path.cwd()) as site:
    for path, words in PAGES.items():
        answer = site.ask(path)
        if answer.status != 200 or words not in answer.text:
            sys.exit(f"/{path} answered {answer.status}, without '{words}'.")
    for path in (*re.findall(r'"(static/.*?)"', answer.text), "static/ReportSans-Regular.ttf"):
        if site.ask(path).status != 200:
            sys.exit(f"/{path} is missing.")
    for page in ("check", "design"):
        report = site.ask(f"{page}?example=1&download=report")
        if not site.ask("api/verify", {}, [("report.pdf", report.body)]).json().get("ok"):
            sys.exit(f"The report of /{page} does not verify.")
print("The web page works.")
