"""The staff and supplies per patient that a workspace can set."""

from seirqc.language.i18n import N_
from seirqc.parameter import Parameter, share

ASSUMED = N_("An assumption: replace it with your own figure")


def _ratio(key: str, label: str, default: float, unit: str = "", minimum: float = 0) -> Parameter:
    return Parameter(key, label, "", default, minimum, 500, unit=unit, source=ASSUMED)


RATIOS = {
    ratio.key: ratio
    for ratio in (
        share("ventilated_share", N_("ICU patients on a ventilator"), "", 0.7, source=ASSUMED),
        _ratio("ward_oxygen", N_("Oxygen per ward patient"), 6, N_("L/min")),
        _ratio("icu_oxygen", N_("Oxygen per ICU patient"), 20, N_("L/min")),
        _ratio("ward_patients_per_nurse", N_("Ward patients per nurse on shift"), 6, minimum=0.1),
        _ratio("icu_patients_per_nurse", N_("ICU patients per nurse on shift"), 2, minimum=0.1),
        _ratio("ward_patients_per_doctor", N_("Ward patients per doctor on shift"), 20, minimum=0.1),
        _ratio("icu_patients_per_doctor", N_("ICU patients per doctor on shift"), 10, minimum=0.1),
        _ratio("shifts", N_("Shifts a day"), 2, minimum=1),
        _ratio("ward_protection", N_("Protective kits per ward patient"), 6, N_("a day")),
        _ratio("icu_protection", N_("Protective kits per ICU patient"), 15, N_("a day")),
    )
}
