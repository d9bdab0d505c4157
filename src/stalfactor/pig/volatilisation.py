"""Ammonia and water leaving a wet surface (Aarnink et al. 2018, eq. 33–35, 40–43 and 47)."""

import math

import numpy as np

from stalfactor.modelling.elementwise import exp
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import SECONDS_PER_DAY, ZERO_CELSIUS_K, Array

_LN_10 = math.log(10)
_PA_PER_KPA = 1000


def mass_transfer_m_s(speed_m_s: Array, temperature_c: Array, p: Coefficients) -> Array:
    """The mass transfer coefficient of ammonia (eq. 41)."""
    kelvin = temperature_c + ZERO_CELSIUS_K
    return p.transfer * speed_m_s**p.transfer_speed_power * kelvin**p.transfer_temperature_power


def henry(temperature_c: Array, p: Coefficients) -> Array:
    """Henry's constant, without dimension (eq. 43)."""
    return p.henry * p.henry_base ** (p.henry_temperature - (temperature_c + ZERO_CELSIUS_K))


def ionisation(temperature_c: Array, p: Coefficients) -> Array:
    """The temperature term in the denominator of eq. 42."""
    return p.ionisation_factor * 10 ** (
        p.ionisation_base + p.ionisation_slope / (temperature_c + ZERO_CELSIUS_K)
    )


def surface_ph(bulk_ph: Array, p: Coefficients) -> Array:
    """The pH at the surface of slurry or a puddle (eq. 47)."""
    return p.surface_ph_base + p.surface_ph_slope * bulk_ph


def free_ammonia_share(ph: Array, ionisation_term: Array) -> Array:
    """The share of ammoniacal nitrogen that is not ionised (eq. 42), in a form that holds at any high pH."""
    return 1 / (1 + ionisation_term * exp(-_LN_10 * ph))


def exchange_kg_m2_d(transfer_m_s: Array, henry_constant: Array, p: Coefficients) -> Array:
    """The part of eq. 40 that does not depend on the liquid: times share and content it gives kg N/m²/d."""
    return transfer_m_s * p.liquid_density * SECONDS_PER_DAY / henry_constant


def saturation_kpa(temperature_c: Array, p: Coefficients) -> Array:
    """The vapour pressure over liquid water (the ASHRAE curve)."""
    k = temperature_c + ZERO_CELSIUS_K
    polynomial = p.vapour_0 + p.vapour_1 * k + p.vapour_2 * k**2 + p.vapour_3 * k**3
    return np.exp(p.vapour_inverse / k + polynomial + p.vapour_log * np.log(k)) / _PA_PER_KPA


def evaporation_kg_m2_d(speed_m_s: Array, surface_kpa: Array, air_kpa: Array, p: Coefficients) -> Array:
    """Water leaving a wet surface (eq. 33–35). Condensation is left out."""
    return p.evaporation * np.sqrt(speed_m_s) * np.maximum(0, surface_kpa - air_kpa)
