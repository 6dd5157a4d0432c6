# NATS and the four services on a laptop. Only intake is published, and only on loopback, so it needs no token.
#   docker compose --file deploy/compose.yaml up --build
name: nint

x-service: &service
  image: nint:0.1.0
  pull_policy: never
  build: { context: .., dockerfile: deploy/Dockerfile }
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    NINT_LISTEN: 0.0.0.0:50051
    NINT_NATS_URL: nats://nats:4222
    NINT_ROUNDING_ADDRESS: rounding:50051
    NINT_ALLOW_UNAUTHENTICATED: 'true'
    NINT_HTTP_LISTEN: 0.0.0.0:8080
    NINT_HTTP_HOSTS: intake
    NINT_MAX_STORAGE: '9216'

services:
  nats:
    image: nats:2.15.1-alpine
    command: [--config, /etc/nats/nats.conf]
    environment: { POD_NAME: nats }
    restart: unless-stopped
    volumes: ['jobs:/data', './base/nats.conf:/etc/nats/nats.conf:ro']
  intake:
    <<: *service
    command: [serve, --role, intake]
    ports: ['127.0.0.1:50051:50051', '127.0.0.1:8080:8080']
  strategy:
    <<: *service
    command: [serve, --role, strategy]
  solver:
    <<: *service
    command: [serve, --role, solver]
  rounding:
    <<: *service
    command: [serve, --role, rounding]

volumes:
  jobs:
