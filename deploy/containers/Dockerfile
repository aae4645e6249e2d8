# From the top of the checkout: docker build -f deploy/containers/Dockerfile -t qclift .
FROM debian:12 AS build
COPY . /src
RUN /src/deploy/package

FROM debian:12-slim
COPY --from=build /src/build/qclift_*.deb /tmp/
RUN apt-get update && apt-get install --yes --no-install-recommends /tmp/qclift_*.deb openssl \
    && rm -rf /var/lib/apt/lists /tmp/qclift_*.deb \
    && install -d -o 1000 /data /secrets/coordinator /secrets/worker /secrets/client
COPY deploy/make-secrets /usr/local/bin/
USER 1000
ENV XDG_DATA_HOME=/data
ENTRYPOINT ["qclift"]
