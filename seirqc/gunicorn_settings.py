"""gunicorn's settings. The Procfile names this file by its path, so that it runs before NumPy is imported."""

import os

# The matrices are small, so BLAS threads would only compete with the workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# Fits and uploads run in processes of their own, each with a thread that waits for it.
threads = 8
timeout = 120
preload_app = True
# Longer than proxies keep an idle connection, so that none sends a request down one that is being closed.
keepalive = 95
