# The demo with Prometheus and Grafana: docker compose -f docker/compose.yaml up --build
# Every port is published on this machine's loopback address only.
name: sigmawatch

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  sigmawatch:
    <<: *confined
    build:
      context: ..
      dockerfile: docker/Dockerfile
    read_only: true
    tmpfs: [/tmp]
    ports:
      - 127.0.0.1:5640:5640
      - 127.0.0.1:9640:9640
    volumes:
      - state:/var/lib/sigmawatch
    # For a real receiver, add ./sigmawatch:/etc/sigmawatch:ro to the volumes, and:
    # command: run --config /etc/sigmawatch/sigmawatch.yaml --guidance 0.0.0.0:5640 --http 0.0.0.0:9640
    # For a serial port, also:
    # devices: [/dev/ttyACM0]
    # group_add: [dialout]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.13.5
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../config/prometheus-rules.yml:/etc/prometheus/prometheus-rules.yml:ro
      - prometheus:/prometheus

  grafana:
    <<: *confined
    image: grafana/grafana:13.2.3
    ports:
      - 127.0.0.1:3000:3000
    environment:
      # Viewing needs no login, and there is no account with a default password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/sigmawatch.json
    volumes:
      - ./grafana/datasources.yml:/etc/grafana/provisioning/datasources/sigmawatch.yml:ro
      - ./grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/sigmawatch.yml:ro
      - ../config/grafana-dashboard.json:/etc/grafana/dashboards/sigmawatch.json:ro

volumes:
  state:
  prometheus:
