# Alert rules for sigmawatch. SigmawatchDown expects the scrape job to be named sigmawatch.
# Test them with: promtool test rules config/prometheus-rules-test.yml
groups:
  - name: sigmawatch
    rules:
      - alert: SigmawatchDown
        expr: up{job="sigmawatch"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "sigmawatch at {{ $labels.instance }} does not answer"
          description: Check the service and its log.

      - alert: SigmawatchNoData
        expr: sigmawatch_unavailable_reason{reason=~"no_data|late_data"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} has no fresh observations ({{ $labels.reason }})"
          description: Check the receiver, the link and the host clock.

      # Longer than the warm-up after a restart.
      - alert: SigmawatchUnavailable
        expr: sigmawatch_available == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} has given no protection levels for 10 minutes"
          description: The page and /readyz give the reason and its remedy.

      # The daemon has already tested and latched an alarm, so there is nothing to wait for.
      - alert: SigmawatchSatelliteAlarm
        expr: sigmawatch_satellite_alarm == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has excluded {{ $labels.satellite }} for excess code noise"
          description: It is readmitted once it tests healthy. If many are excluded, inspect the site or run calibrate.

      - alert: SigmawatchStationAlarm
        expr: sigmawatch_station_alarm == 1
        labels: {severity: critical}
        annotations:
          summary: "The noise has risen on all satellites at {{ $labels.station }}"
          description: Inspect the antenna and its surroundings.

      - alert: SigmawatchNoiseWarning
        expr: (sigmawatch_fast_warnings + sigmawatch_station_warning) > 0
        labels: {severity: info}
        annotations:
          summary: "A monitor that only warns sees excess noise at {{ $labels.station }}"
          description: Nothing has been excluded. The page names the satellites.

      - alert: SigmawatchStateNotSaved
        expr: sigmawatch_state_saved == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} cannot save its state, so a restart could lose an alarm"
          description: Free or repair the disk before restarting. /healthz gives the cause.

      - alert: SigmawatchNotAssured
        expr: sigmawatch_integrity{state="assured"} == 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.station }} runs without the integrity claim"
          description: Run calibrate, and check with design that the budget is met.

      - alert: SigmawatchCorruptFrames
        expr: >-
          sum without (result) (rate(sigmawatch_frames_total{result="bad_checksum"}[10m]))
          / sum without (result) (rate(sigmawatch_frames_total[10m])) > 0.01
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of the frames from {{ $labels.station }} are corrupt"
          description: Check the cable, the baud rate or the radio link.

      - alert: SigmawatchLinkFlapping
        expr: increase(sigmawatch_reconnects_total[30m]) > 5
        labels: {severity: warning}
        annotations:
          summary: "The link to {{ $labels.station }} keeps breaking"
          description: The log gives the cause of each break.

      - alert: SigmawatchClientDropped
        expr: increase(sigmawatch_guidance_dropped_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "sigmawatch at {{ $labels.instance }} has dropped a guidance client"
          description: The log names the client and the limit that it broke.
