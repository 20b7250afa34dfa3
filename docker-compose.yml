# Needs a password of your own in .env. See docs/deploying.md.
name: skillmix

x-skillmix: &skillmix
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    SKILLMIX_DATABASE_URL: postgresql://skillmix@postgres/skillmix
    # Outside the URL, so that any character may be in it.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: skillmix
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP: during its first start the image runs a server that has only a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, skillmix]
      interval: 5s
      retries: 12

  web:
    <<: *skillmix
    command: [skillmix, serve, --host, 0.0.0.0, --workers, "0"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as web; web.urlopen("http://127.0.0.1:8000/readyz")
      interval: 10s
      start_period: 60s

  worker:
    <<: *skillmix
    command: [skillmix, worker, --alive-file, /tmp/alive]
    healthcheck:
      test: [CMD-SHELL, find /tmp/alive -mmin -1 | grep -q alive]
      interval: 10s
      start_period: 60s

volumes:
  database:
