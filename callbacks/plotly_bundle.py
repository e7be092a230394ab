"""The installed plotly.js, without the kinds of trace that seirqc never draws.

The plotly package ships only the full bundle, three quarters of which is maps and WebGL. It is a list of modules that
run when first called, so those that our traces never call can be left out.
"""

import re
from importlib.resources import files

TRACES = ("bar", "contour", "heatmap")
"""Besides scatter, which is part of the core."""

# The cut rests on how a release was minified, so one that the browser tests have not seen is served whole.
_TESTED_RELEASE = "* plotly.js v4.1.1\n"
_MODULE_START = re.compile(r"(?=var [\w$]+=W\((?:\([\w$,]*\)|[\w$]+)=>\{)")
_DEFINITION = re.compile(r"[ ,]([\w$]+)=(?:W|Ea)\(")
_CALL = re.compile(r"(?<![\w$.])([\w$]+)\(\)")
_REGISTRATION = re.compile(r"\.register\(\[[^]]*\]\)")


def script() -> bytes:
    return trimmed((files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")).encode()


def trimmed(bundle: str) -> str:
    if _TESTED_RELEASE not in bundle[:100]:
        return bundle
    preamble, *modules, entry = _MODULE_START.split(bundle)
    traces = [next(each for each in modules if f'moduleType:"trace",name:"{name}"' in each) for name in TRACES]
    calls = ",".join(f"{_DEFINITION.findall(trace)[0]}()" for trace in traces)
    entry = _REGISTRATION.sub(f".register([{calls}])", entry, count=1)
    return "".join([preamble, *_called_from(entry, modules), entry])


def _called_from(entry: str, modules: list[str]) -> list[str]:
    places = {name: place for place, module in enumerate(modules) for name in _DEFINITION.findall(module)}
    needed: set[int] = set()
    unread = [entry]
    while unread:
        found = {places[name] for name in _CALL.findall(unread.pop()) if name in places} - needed
        needed |= found
        unread += [modules[place] for place in found]
    return [modules[place] for place in sorted(needed)]
