# docker compose up --build --detach --scale worker=4
# Settings go in a file named .env beside this one. See docs/operations.md.
name: bluecrab

x-bluecrab: &bluecrab
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file:
    - path: .env
      required: false
  # These take the place of the lines of .env, so each must look there first.
  environment: &environment
    BLUECRAB_BROKER_URL: ${BLUECRAB_BROKER_URL:-redis://redis:6379/0}
    BLUECRAB_DATABASE_URL: ${BLUECRAB_DATABASE_URL:-postgresql://bluecrab@postgres:5432/bluecrab}
    # A stand-in, not a secret: set POSTGRES_PASSWORD before the first start.
    PGPASSWORD: &password ${POSTGRES_PASSWORD:-change-me}
    # The API must listen beyond its container's loopback. The host publishes it only on its own.
    BLUECRAB_LISTEN_WITHOUT_KEYS: ${BLUECRAB_LISTEN_WITHOUT_KEYS:-true}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  api:
    <<: *bluecrab
    ports: ["127.0.0.1:${API_PORT:-8000}:8000"]
    volumes: ["backups:/data"]
    environment:
      <<: *environment
      TMPDIR: /data  # Large uploads wait there, since /tmp is held in memory.
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import httpx; httpx.get('http://127.0.0.1:8000/readyz', trust_env=False).raise_for_status()
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *bluecrab
    command: [bluecrab, worker, --workers, "1"]
    healthcheck:
      test: [CMD, python, -P, -m, worker.health]
      interval: 60s
      timeout: 20s
      start_period: 60s

  redis:
    image: redis:7.4-alpine
    # Nothing is saved: the database is the record, and lost messages are queued again.
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      timeout: 3s

  postgres:
    image: postgres:15-alpine
    # Each worker process holds two connections, and the API up to twenty.
    command: [postgres, -c, max_connections=200]
    restart: unless-stopped
    environment:
      POSTGRES_USER: bluecrab
      POSTGRES_DB: bluecrab
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, bluecrab]
      interval: 5s
      timeout: 3s
      start_period: 30s

volumes:
  backups:
  database:
