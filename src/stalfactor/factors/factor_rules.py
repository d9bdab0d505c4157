"""The rules for measured factors, which differ between releases. The package `rules` has them."""

from typing import Protocol

from stalfactor.campaigns.analysis import Analysis
from stalfactor.factors.by_measurement import MeasuredFactor
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.job import Row
from stalfactor.schemas.parameters import ParameterSet
from stalfactor.schemas.setup import Setup


class FactorRules(Protocol):
    """The rules for measuring campaigns."""

    def analyse(self, campaign: Campaign, parameters: ParameterSet) -> Analysis:
        """The emissions of every room and system."""

    def measured_factor(
        self, row: Row, campaign: Campaign, analysis: Analysis, setup: Setup
    ) -> MeasuredFactor:
        """The factor of a campaign of one system."""
