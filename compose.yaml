# A team's console on PostgreSQL. docs/deploying.md says how to set it up.
name: iamdeck

services:
  console:
    build: .
    depends_on:
      database:
        condition: service_healthy
    environment:
      IAMDECK_DATABASE_URL: postgres://iamdeck:${POSTGRES_PASSWORD:?set it from openssl rand -hex 24}@database/iamdeck
      IAMDECK_SESSION_SECRET: ${IAMDECK_SESSION_SECRET:?set it from openssl rand -base64 32}
      # These are passed on only if they are set.
      IAMDECK_CLIENT_SECRET:
      IAMDECK_WEBHOOK_URL:
      AWS_ACCESS_KEY_ID:
      AWS_SECRET_ACCESS_KEY:
      AWS_SESSION_TOKEN:
      AWS_REGION:
      GITHUB_TOKEN:
    ports:
      # Plain HTTP, for a proxy with TLS on this machine.
      - 127.0.0.1:4280:4280
    volumes:
      - type: bind
        source: ./team.yaml
        target: /etc/iamdeck/team.yaml
        read_only: true
        bind:
          create_host_path: false
      - console-data:/var/lib/iamdeck
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    init: true
    # The console gives up on a clean stop after ten seconds.
    stop_grace_period: 15s
    restart: unless-stopped

  database:
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_USER: iamdeck
      POSTGRES_DB: iamdeck
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it from openssl rand -hex 24}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, iamdeck]
      interval: 5s
      timeout: 5s
      start_period: 30s
    restart: unless-stopped

volumes:
  console-data:
  database:
