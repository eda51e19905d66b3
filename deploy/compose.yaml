# Redis and two silos on a network of their own, with mutual TLS. No port is published. See docs/cluster.md.
name: dspi

x-member: &member
  image: dspi
  build: { context: .., dockerfile: deploy/Dockerfile }
  # The keys are readable only by whoever made them.
  user: ${DSPI_USER:?set DSPI_USER to the id of the user who owns the certificates}
  depends_on:
    redis: { condition: service_healthy }

x-environment: &environment
  DSPI_REDIS_PASSWORD: ${DSPI_REDIS_PASSWORD:?set DSPI_REDIS_PASSWORD}
  DSPI_TLS_AUTHORITY: /run/secrets/authority
  DSPI_TLS_CERTIFICATE: /run/secrets/certificate
  DSPI_TLS_KEY: /run/secrets/key

services:
  redis:
    image: redis:7.2
    command: [redis-server, --appendonly, "yes", --requirepass, "${DSPI_REDIS_PASSWORD:?set DSPI_REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${DSPI_REDIS_PASSWORD:?set DSPI_REDIS_PASSWORD}
    volumes: [studies:/data]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 2s
      retries: 30
    restart: unless-stopped

  silo:
    <<: *member
    entrypoint: [sh, -c, 'exec dspi-silo --cluster redis:6379 --address "$$(hostname)"']
    environment: *environment
    secrets:
      - authority
      - { source: silo-certificate, target: certificate }
      - { source: silo-key, target: key }
    deploy: { replicas: 2 }
    # A silo that the others have declared dead ends, and must be started again.
    restart: unless-stopped
    stop_grace_period: 60s

  client:
    <<: *member
    profiles: [client]
    entrypoint: [dspi]
    environment: *environment
    secrets:
      - authority
      - { source: client-certificate, target: certificate }
      - { source: client-key, target: key }

volumes:
  studies:

secrets:
  authority: { file: ../artifacts/certificates/authority.pem }
  silo-certificate: { file: ../artifacts/certificates/silo.pem }
  silo-key: { file: ../artifacts/certificates/silo.key }
  client-certificate: { file: ../artifacts/certificates/client.pem }
  client-key: { file: ../artifacts/certificates/client.key }
