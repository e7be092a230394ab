web: gunicorn app:server --bind 0.0.0.0:$PORT --config seirqc/gunicorn_settings.py
