"""What the report of a difference shows beside its results."""

from stalfactor.reports.documents.differences.causes import named

FILTERS = {"named": named}
