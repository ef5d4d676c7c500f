global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - prometheus-rules.yml

scrape_configs:
  - job_name: sigmawatch
    static_configs:
      - targets: ["sigmawatch:9640"]
