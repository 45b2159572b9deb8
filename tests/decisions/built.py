"""Designs described in each of the ways that the decisions must handle."""

from dst import Design

STREET = Design.from_dict(
    {
        "name": "Street",
        "led": {
            "package": "high-power",
            "current_ma": 700,
            "count": 48,
            "datasheet": {"name": "Our 3535", "rated_ma": 700, "flux_lm": 320, "forward_v": 2.85, "rth_k_per_w": 4},
            "quoted": [
                {"case_c": 55, "current_ma": 1000, "lumen_pct": 90, "hours": 50_000, "test_h": 10_000},
                {"case_c": 105, "current_ma": 1000, "lumen_pct": 90, "hours": 20_000, "test_h": 10_000},
            ],
        },
        "thermal": {
            "ambient_c": 25,
            "in_situ": {"ambient_c": 25, "current_ma": 700, "led_case_c": 75, "driver_case_c": 70, "optics_c": 50},
        },
        "optics": {"geometry": "garage-lens", "lens": "pmma", "efficiency_pct": 88},
        "driver": {"life_curve": [[60, 100_000], [80, 25_000]], "rated_failures_pct": 10, "shape": 2},
        "site": {"hours_per_year": 4000},
        "limits": {"lumen_pct": 80, "count_color": False},
    }
)
DIMMED = STREET.changed(
    {"profile": [{"share_pct": 60, "ambient_c": 30}, {"share_pct": 40, "level_pct": 50, "ambient_c": 15}]}
)
CONSTANT = DIMMED.changed({"control.constant_light_max_ma": 760})
KINDS = {"in situ": STREET, "profile": DIMMED, "constant light": CONSTANT}
