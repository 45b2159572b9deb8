"""Color shift from measurements: one recommended forecast, the three published methods beside it, and the shift mode."""

from dst.fitting.color.analysis import ColorAnalysis, ConditionColor, analyze_color, has_color
from dst.fitting.color.design import design_color
from dst.fitting.color.forecast import ColorForecast

__all__ = ["ColorAnalysis", "ColorForecast", "ConditionColor", "analyze_color", "design_color", "has_color"]
