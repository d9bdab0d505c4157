"""What the report of a difference shows beside its results."""

from stalfactor.reports.change_note.causes import named

FILTERS = {"named": named}
