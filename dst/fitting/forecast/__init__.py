"""Lumen maintenance beyond TM-21: the recommended forecast with its interval, and the published curves beside it."""

from dst.fitting.forecast.design import to_design_led
from dst.fitting.forecast.recommended import Z_90, Forecast, Interval, forecast_flux, times_to
from dst.fitting.forecast.study import FluxFits, FluxStudy, fit_flux

__all__ = [
    "Z_90",
    "FluxFits",
    "FluxStudy",
    "Forecast",
    "Interval",
    "fit_flux",
    "forecast_flux",
    "times_to",
    "to_design_led",
]
