# A coordinator and workers on one machine, with TLS and tokens that the first start makes:
#
#   docker compose up --detach --scale worker=4
#   docker compose cp secrets:/secrets/client .
#   qclift jobs --server localhost:7420 --tls-ca client/cert.pem --token-file client/submit-token
#
# The pages are at https://localhost:7421, and their password is client/read-token. Publishing a port
# on 127.0.0.1 would not be enough, since Docker before 28 lets neighbours on the network reach it.
services:
  secrets:
    build: &build
      context: ../..
      dockerfile: deploy/containers/Dockerfile
    entrypoint: make-secrets /secrets coordinator localhost 127.0.0.1
    volumes:
      - coordinator-secrets:/secrets/coordinator
      - worker-secrets:/secrets/worker
      - client-secrets:/secrets/client
  coordinator:
    build: *build
    command: >-
      serve --listen 0.0.0.0:7420 --http 0.0.0.0:7421 --tokens /secrets/coordinator/tokens
      --tls-cert /secrets/coordinator/cert.pem --tls-key /secrets/coordinator/key.pem
    ports: ["127.0.0.1:7420:7420", "127.0.0.1:7421:7421"]
    volumes: ["store:/data", "coordinator-secrets:/secrets/coordinator:ro"]
    depends_on: &after-secrets
      secrets: {condition: service_completed_successfully}
    restart: unless-stopped
  worker:
    build: *build
    command: >-
      worker --server coordinator:7420 --threads 1
      --tls-ca /secrets/worker/cert.pem --token-file /secrets/worker/work-token
    volumes: ["worker-secrets:/secrets/worker:ro"]
    depends_on: *after-secrets
    restart: unless-stopped
volumes:
  store:
  coordinator-secrets:
  worker-secrets:
  client-secrets:
