# Platen with PostgreSQL and an S3 server. The passwords have no defaults: docs/installing.md makes a .env with them.
services:
  platen:
    build: .
    environment:
      PLATEN_BASE_URL: ${PLATEN_BASE_URL:-http://127.0.0.1:8080}
      PLATEN_ADMIN_EMAIL: ${PLATEN_ADMIN_EMAIL:-}
      # The password stays out of the URL, where it would need escaping.
      PLATEN_DATABASE: postgres://platen@database/platen?sslmode=disable
      PGPASSWORD: &database-password ${POSTGRES_PASSWORD:?set it in .env}
      PLATEN_STORAGE: s3://masters/platen
      PLATEN_S3_ENDPOINT: http://s3:7070
      PLATEN_S3_ACCESS_KEY: &s3-access-key platen
      PLATEN_S3_SECRET_KEY: &s3-secret-key ${S3_SECRET_KEY:?set it in .env}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - work:/var/lib/platen
    depends_on:
      database:
        condition: service_healthy
      s3:
        condition: service_healthy
    restart: unless-stopped
    # A clean stop archives every waiting change, which can take minutes.
    stop_grace_period: 15m
    init: true
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: platen
      POSTGRES_PASSWORD: *database-password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new database answers only on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, platen]
      interval: 5s
      retries: 12
    restart: unless-stopped

  s3:
    image: versity/versitygw:v1.8.0
    command: [--quiet, --port, ":7070", --health, /health, posix, /data]
    environment:
      ROOT_ACCESS_KEY: *s3-access-key
      ROOT_SECRET_KEY: *s3-secret-key
    volumes:
      - archive:/data
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:7070/health"]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  work:
  database:
  # External, so that `docker compose down --volumes` cannot delete the archive.
  archive:
    name: platen-archive
    external: true
