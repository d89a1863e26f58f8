# Build from the project's root: docker build -f deploy/Dockerfile .
FROM python:3.12-slim AS build
COPY pyproject.toml README.md LICENSE /source/
COPY connector /source/connector
COPY solver /source/solver
RUN python -m venv /opt/teamloom && /opt/teamloom/bin/pip install --no-cache-dir /source

FROM python:3.12-slim
COPY --from=build /opt/teamloom /opt/teamloom
RUN useradd --uid 1000 --no-create-home teamloom && install -d -o teamloom /state /data
ENV PATH=/opt/teamloom/bin:$PATH \
    TEAMLOOM_HOME=/state \
    NUMBA_CACHE_DIR=/state/numba
USER teamloom
WORKDIR /data
VOLUME /state
HEALTHCHECK --interval=10m --timeout=1m CMD teamloom status /data/teamloom.toml || exit 1
ENTRYPOINT ["teamloom"]
CMD ["daemon", "/data/teamloom.toml"]
