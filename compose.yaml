# Pkg Stats on PostgreSQL. This file has not been run. See docs/deploying.md.
services:
  stats:
    build: .
    restart: unless-stopped
    read_only: true
    stop_grace_period: 15s
    depends_on:
      database:
        condition: service_healthy
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      PKGSTATS_DATABASE: postgres://pkgstats@database/pkgstats
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
      # Each of these is passed on if it is set where Compose runs.
      PKGSTATS_ACCESS_TOKEN:
      PKGSTATS_ADMIN_TOKEN:
      PKGSTATS_GITHUB_TOKEN:
      PKGSTATS_PUBLIC_URL:
      PKGSTATS_TRUST_PROXY:
    # For a private registry:
    # volumes:
    #   - ./registry.npmrc:/home/node/.npmrc:ro

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: pkgstats
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=pkgstats"]
      interval: 5s
      retries: 12
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  database:
