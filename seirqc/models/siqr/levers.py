"""SIQR's kinds of measure, and what each means in practice."""

from seirqc.language.formatting import number, percent, whole
from seirqc.language.i18n import N_, _
from seirqc.model import Lever, Numbers, raised
from seirqc.models.siqr.equations import distanced_r


def _explain_staying_home(p: Numbers, without: Numbers) -> str:
    return _(
        "With {share} of households at home, a case who does not isolate infects {after} people in place of {before}.",
        share=percent(p["stay_home_share"]),
        after=number(distanced_r(p), 1),
        before=number(distanced_r(without), 1),
    )


def _explain_isolation(p: Numbers, _without: Numbers) -> str:
    return _(
        "Of 100 new cases, {isolated} isolate at once and infect nobody.", isolated=whole(100 * p["isolation_share"])
    )


def _explain_imports(p: Numbers, _without: Numbers) -> str:
    return _("About {cases} infectious people arrive each week.", cases=whole(7 * p["imported_per_day"]))


LEVERS = (
    Lever(
        "distancing", N_("Stay at home"), ("stay_home_share",), raised("stay_home_share", 0.3), _explain_staying_home
    ),
    Lever(
        "quarantine",
        N_("Isolate more cases"),
        ("isolation_share",),
        raised("isolation_share", 0.14),
        _explain_isolation,
    ),
    Lever("imports", N_("Imported cases"), ("imported_per_day",), raised("imported_per_day", 10), _explain_imports),
)
