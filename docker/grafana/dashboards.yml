apiVersion: 1
providers:
  - name: sigmawatch
    type: file
    options:
      path: /etc/grafana/dashboards
