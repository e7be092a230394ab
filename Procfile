web: OPENBLAS_NUM_THREADS=1 gunicorn app:server --bind 0.0.0.0:$PORT --workers ${WEB_CONCURRENCY:-2} --threads 8 --timeout 120 --preload
