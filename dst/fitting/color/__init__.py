"""Color shift from measurements: one recommended forecast, the three published methods beside it, and the shift mode."""

from dst.fitting.color.analysis import ColorAnalysis, ConditionColor, analyze_color, has_color

__all__ = ["ColorAnalysis", "ConditionColor", "analyze_color", "has_color"]
