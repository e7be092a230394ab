"""The dashboard as a WSGI application, wherever seirqc is installed: `gunicorn seirqc.wsgi:server`."""

import importlib
import sys

from flask import Flask

from seirqc.paths import SITE

sys.path.insert(0, str(SITE))
server: Flask = importlib.import_module("app").server
