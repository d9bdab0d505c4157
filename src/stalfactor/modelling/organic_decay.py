"""The decay of organic matter in stored slurry, which both pig models use.

The four rates are those of Aarnink et al. (1992), as quoted by Dourmad et al. (2003). They are
interpolated bilinearly and held at the edges.
"""

import numpy as np

from stalfactor.modelling.elementwise import larger, smaller
from stalfactor.schemas.parameters import Coefficients
from stalfactor.units import Array


def rates_at(temperature_c: Array, p: Coefficients) -> tuple[Array, Array]:
    """The share that decays in a day, in thin and in thick slurry."""
    warmth = np.clip((temperature_c - p.decay_cool) / (p.decay_warm - p.decay_cool), 0, 1)
    return (
        p.decay_thin_cool + (p.decay_thin_warm - p.decay_thin_cool) * warmth,
        p.decay_thick_cool + (p.decay_thick_warm - p.decay_thick_cool) * warmth,
    )


def rate(dry_share: Array, thin: Array, thick: Array, p: Coefficients) -> Array:
    """The share that decays in a day at a dry-matter content in kg/kg."""
    held = smaller(larger(dry_share, p.decay_thin), p.decay_thick)
    return thin + (held - p.decay_thin) * ((thick - thin) / (p.decay_thick - p.decay_thin))
