"""What each entry of a company catalog holds, in a line."""

from dst import catalog
from dst.design.company import DriverEntry, Entry, GeometryEntry, LedEntry
from dst.design.datasheets import Datasheet
from dst.report.design_inputs import quote_text

_MOST_QUOTED = 3


def described(entry: Entry) -> str:
    """The figures that tell this entry from others of its kind."""
    if isinstance(entry, LedEntry):
        facts = _led_facts(entry)
    elif isinstance(entry, DriverEntry):
        facts = _wear_out(entry) + _driver_extras(entry)
    elif isinstance(entry, GeometryEntry):
        facts = [f"Lens exponent {entry.lens_exponent:.3g}, reflector exponent {entry.reflector_exponent:.3g}"]
    else:
        facts = ["Fitted to an aging test"]
    return " ".join(f"{fact}." for fact in facts)


def _led_facts(led: LedEntry) -> list[str]:
    facts = [catalog.builtin().labels("package")[led.package]]
    if led.datasheet:
        facts.append(_rating(led.datasheet))
    if led.quoted:
        shown = "; ".join(map(quote_text, led.quoted[:_MOST_QUOTED]))
        more = len(led.quoted) - _MOST_QUOTED
        facts.append(f"Quoted: {shown}; and {more} more" if more > 0 else f"Quoted: {shown}")
    tests = {"Lumen maintenance": led.measured, "Color shift": led.measured_color, "Spectrum": led.spectrum}
    return facts + [f"{what} from {test.name}" for what, test in tests.items() if test]


def _rating(sheet: Datasheet) -> str:
    source = "Assumed rating" if sheet.assumed else "Data sheet"
    return f"{source}: {sheet.flux_lm:,g} lm and {sheet.forward_v:g} V at {sheet.rated_ma:,g} mA, {sheet.rated_c:g} °C"


def _wear_out(driver: DriverEntry) -> list[str]:
    if driver.life_curve:
        ends = dict.fromkeys((driver.life_curve[0], driver.life_curve[-1]))
        return ["Life curve: " + " to ".join(f"{hours:,.0f} h at {case_c:g} °C" for case_c, hours in ends)]
    if driver.rated_life_h:
        case = "" if driver.rated_case_c is None else f" at {driver.rated_case_c:g} °C"
        return [f"Rated life {driver.rated_life_h:,.0f} h{case}"]
    if driver.measured:
        return [f"Life fitted to {driver.measured.name}"]
    if driver.scale_h:
        return [f"Weibull life: shape {driver.shape:.3g}, scale {driver.scale_h:,.0f} h"]
    return [catalog.builtin().labels("driver_class")[driver.model]] if driver.model else []


def _driver_extras(driver: DriverEntry) -> list[str]:
    wordings = {
        "Failure rate {:g} % per 1,000 h": driver.failure_pct_per_kh,
        "Failure rate {:,g} FIT": driver.failure_fit,
        "MTBF {:,.0f} h": driver.mtbf_h,
        "Efficiency {:g} %": driver.efficiency_pct,
        "With its capacitor's rating": driver.capacitor,
        "With measured power drift": driver.power_drift,
    }
    return [wording.format(value) for wording, value in wordings.items() if value is not None]
