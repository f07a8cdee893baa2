ARG BASE=python:3.11-slim

FROM ${BASE} AS base
# Kernels are compiled for any processor, so that those made here are valid on every host.
ENV PATH=/opt/bluecrab/bin:$PATH \
    NUMBA_CPU_NAME=generic \
    PYTHONUNBUFFERED=1

FROM base AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY requirements.lock /source/
RUN python -m venv /opt/bluecrab && pip install -r /source/requirements.lock
COPY . /source
RUN pip install --no-deps /source && python -P -c \
    "from bluecrab import catalogue, execution; execution.warm_up(catalogue.MODELS.values())"

FROM base
RUN useradd --uid 10001 --user-group --home-dir /data --shell /usr/sbin/nologin bluecrab \
    && install -d -m 700 -o bluecrab -g bluecrab /data
COPY --from=build /opt/bluecrab /opt/bluecrab
ENV BLUECRAB_DATA_DIR=/data
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["python", "-c", \
    "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
CMD ["bluecrab", "serve", "--host", "0.0.0.0", "--port", "8000"]
