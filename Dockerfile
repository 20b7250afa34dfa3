FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/skillmix
COPY requirements.txt /source/
RUN /opt/skillmix/bin/pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN /opt/skillmix/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.11-slim-bookworm
# The fonts let names in any script print in PDFs.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-liberation fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 skillmix \
    && install --directory --owner skillmix --mode 700 /data /var/cache/skillmix
COPY --from=build /opt/skillmix /opt/skillmix
ENV PATH=/opt/skillmix/bin:$PATH SKILLMIX_DATA_DIR=/data NUMBA_CACHE_DIR=/var/cache/skillmix
USER 10001
RUN skillmix prepare
WORKDIR /home/skillmix
EXPOSE 8000
CMD ["skillmix", "serve", "--host", "0.0.0.0"]
