"""A lens or reflector material's aging, fitted to its spectra (RTI 2017, section 4.A.4)."""

from dst.fitting.material.course import Law
from dst.fitting.material.fit import MaterialFit, fit_material

__all__ = ["Law", "MaterialFit", "fit_material"]
