# Alert rules for sigmawatch. SigmawatchDown expects the scrape job to be named sigmawatch.
# Test them with: promtool test rules config/prometheus-rules-test.yml
groups:
  - name: sigmawatch-assurance
    interval: 1m
    rules:
      # This rule reads its own last result, so it remembers for good: through any restart of the
      # daemon, and through a stop of Prometheus of up to a day.
      - record: sigmawatch:was_assured
        expr: >-
          max without (state) (sigmawatch_integrity{state="assured"}) == 1
          or last_over_time(sigmawatch:was_assured[1d])

      # The two causes left out have critical alerts of their own.
      - record: sigmawatch:assurance_lost
        expr: >-
          sigmawatch_not_assured{cause!~"unavailable|latches_lost"} == 1
          and ignoring (cause) sigmawatch_available == 1
          and ignoring (cause) sigmawatch:was_assured

      # A count of minutes, so that neither a restart nor a cause that comes and goes hides it.
      - alert: SigmawatchAssuranceLost
        expr: count_over_time(sigmawatch:assurance_lost[15m]) >= 3
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} was assured and no longer is ({{ $labels.cause }})"
          description: Do not use its protection levels for flight. The page and /readyz?require=assured give the remedy.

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
        expr: sigmawatch_unavailable_reason{reason=~"no_data|late_data|low_rate|time_offset"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} has no fresh observations ({{ $labels.reason }})"
          description: Check the receiver, the link and the host clock.

      - alert: SigmawatchFrozenData
        expr: sigmawatch_unavailable_reason{reason="frozen_data"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The measurements of {{ $labels.station }} are frozen"
          description: Restart the receiver, and check that nothing on the link repeats old data.

      - alert: SigmawatchPositionMismatch
        expr: sigmawatch_unavailable_reason{reason="position_mismatch"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The pseudoranges at {{ $labels.station }} do not fit its position"
          description: Check the position that the receiver sends, the antenna and the orbits.

      # A burst may last a single epoch, so this asks for a share of the time.
      - alert: SigmawatchNoiseBursts
        expr: avg_over_time(sigmawatch_unavailable_reason{reason="noise_burst"}[10m]) > 0.15
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Bursts of noise keep making {{ $labels.station }} unavailable"
          description: Look for interference, or something that moves near the antenna.

      # On healthy data a check withholds a satellite only now and then.
      - alert: SigmawatchSatellitesWithheld
        expr: avg_over_time(sigmawatch_satellites_withheld[10m]) > 0.9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.check }} check keeps withholding satellites at {{ $labels.station }}"
          description: The page names the satellites.

      - alert: SigmawatchRangeCheckOff
        expr: sigmawatch_range_check == 0 and sigmawatch_available == 1
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.station }} gives protection levels without checking its ranges against the orbits"
          description: The page gives the cause. Supply orbits for every constellation in use.

      - alert: SigmawatchSatelliteExcluded
        expr: sigmawatch_satellites{state="excluded"} > 0
        labels: {severity: info}
        annotations:
          summary: "A satellite in view of {{ $labels.station }} is excluded by an operator"
          description: The page's journal gives the reason. To readmit it, run sigmawatch reset.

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
        expr: sigmawatch_satellite_alarm == 1 unless sigmawatch_carrier_alarm == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has stopped using {{ $labels.satellite }} after an alarm"
          description: "It is readmitted once it tests healthy. If many have alarmed, inspect the site or run calibrate. For the cause, press Explain on the page or run 'sigmawatch explain {{ $labels.satellite }} --station {{ $labels.station }}'."

      - alert: SigmawatchCarrierAlarm
        expr: sigmawatch_carrier_alarm == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has stopped using {{ $labels.satellite }} for its noisy carrier"
          description: "Look for interference or scintillation. It is readmitted once it tests healthy. For the cause, press Explain on the page or run 'sigmawatch explain {{ $labels.satellite }} --station {{ $labels.station }}'."

      - alert: SigmawatchStationAlarm
        expr: sigmawatch_station_alarm == 1
        labels: {severity: critical}
        annotations:
          summary: "The noise has risen on all satellites at {{ $labels.station }}"
          description: "Inspect the antenna and its surroundings. For the cause, press Explain on the page or run 'sigmawatch explain station --station {{ $labels.station }}'."

      # While the station is unavailable, its own rules speak for its approaches.
      - alert: SigmawatchApproachUnavailable
        expr: sigmawatch_approach_available == 0 and ignoring (approach) sigmawatch_available == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Approach {{ $labels.approach }} of {{ $labels.station }} has been unavailable for 10 minutes"
          description: The page gives the reason and its remedy.

      - alert: SigmawatchApproachStopped
        expr: sigmawatch_approach_unavailable_reason{reason=~"station_alarm|no_smoothed_sigma|budget_not_met"} == 1
        labels: {severity: critical}
        annotations:
          summary: "Approach {{ $labels.approach }} of {{ $labels.station }} has stopped ({{ $labels.reason }})"
          description: Better geometry will not bring it back. The page and the log say what to do.

      # Unlike the rule above, this holds while the station is unavailable too.
      - alert: SigmawatchSmoothedStationAlarm
        expr: sigmawatch_cause{cause="smoothed_station_alarm"} == 1
        labels: {severity: warning}
        annotations:
          summary: "The noise of the smoothed code has risen on all satellites at {{ $labels.station }}"
          description: "No approach is available until it clears. Inspect the antenna and its surroundings. For the cause, press Explain on the page or run 'sigmawatch explain station --station {{ $labels.station }}'."

      - alert: SigmawatchSmoothedAlarm
        expr: sigmawatch_smoothed_alarm == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} has taken {{ $labels.satellite }} out of its approaches"
          description: "The error of its smoothed code has risen. It is readmitted once it tests healthy. For the cause, press Explain on the page or run 'sigmawatch explain {{ $labels.satellite }} --station {{ $labels.station }}'."

      - alert: SigmawatchNoiseWarning
        expr: sigmawatch_fast_warnings > 0 or sigmawatch_station_warning > 0 or sigmawatch_smoothed_station_warning > 0
        labels: {severity: info}
        annotations:
          summary: "A monitor warns of excess code noise at {{ $labels.station }}"
          description: No satellite has been taken out of use. The page names the satellites.

      - alert: SigmawatchCarrierWarning
        expr: sigmawatch_carrier_warnings > 0
        labels: {severity: info}
        annotations:
          summary: "The carrier phase of a satellite is noisy at {{ $labels.station }}"
          description: The protection levels still use it, but the relay leaves it out. The page names the satellites.

      - alert: SigmawatchStateNotSaved
        expr: sigmawatch_state_saved == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.station }} cannot save its state, so a restart could lose an alarm"
          description: Free or repair the disk before restarting. /healthz gives the cause.

      - alert: SigmawatchLatchesLost
        expr: sigmawatch_latches_lost == 1
        labels: {severity: critical}
        annotations:
          summary: "The stored state of {{ $labels.station }} is incomplete, so a faulty satellite may be back in use"
          description: /healthz gives the cause. Check the disk and earlier alarms, then run sigmawatch reset station.

      - alert: SigmawatchCalibrationFailed
        expr: sigmawatch_calibration_check_failed == 1
        labels: {severity: warning}
        annotations:
          summary: "The model that {{ $labels.station }} learned failed its check"
          description: The page gives the cause. The station starts its calibration again, and is not assured until a model passes.

      - alert: SigmawatchModelDrifted
        expr: sigmawatch_model_drifted == 1
        labels: {severity: warning}
        annotations:
          summary: "The noise at {{ $labels.station }} has drifted from its model"
          description: Check the antenna and its surroundings. If the change is intended, accept the offered model with sigmawatch adopt, or calibrate again.

      - alert: SigmawatchHistoryNotSaved
        expr: sigmawatch_history_saved == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "sigmawatch at {{ $labels.instance }} cannot write its history of outages"
          description: Free or repair the disk before restarting, or the unwritten time counts as an outage. The log gives the cause.

      - alert: SigmawatchOrphanedLatches
        expr: sigmawatch_orphaned_stations > 0
        labels: {severity: warning}
        annotations:
          summary: "sigmawatch at {{ $labels.instance }} has stored alarms or exclusions of a station that is not configured"
          description: If a station was renamed, its alarms do not apply to the new name. The log and the page say what to do.

      # For a station that has never been assured. A short outage does not restart the hour.
      - alert: SigmawatchNotAssured
        expr: >-
          sigmawatch_not_assured{cause!~"unavailable|latches_lost"} == 1
          unless ignoring (cause) max_over_time(sigmawatch_available[10m]) == 0
          unless ignoring (cause) sigmawatch:was_assured
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.station }} gives protection levels that are not assured ({{ $labels.cause }})"
          description: The page and sigmawatch watch explain the cause and give its remedy.

      - alert: SigmawatchModelAged
        expr: sigmawatch_model_aged == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The code noise or the range residuals at {{ $labels.station }} have outgrown its model"
          description: The page says which. Check the antenna and its surroundings, and calibrate again.

      # Healthy stations measure 0.6 to 0.95. Above 1.1 SigmawatchModelAged takes over.
      - alert: SigmawatchZRms
        expr: (sigmawatch_z_rms > 1.05 unless ignoring (constellation) sigmawatch_model_aged == 1) or sigmawatch_z_rms < 0.4
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: 'The {{ $labels.constellation }} code noise at {{ $labels.station }} is {{ $value | printf "%.2f" }} times the sigma of its model'
          description: Check the antenna and the receiver's smoothing. If the change is intended, calibrate again or run sigmawatch adopt.

      - alert: SigmawatchModelOld
        expr: sigmawatch_model_age_seconds > 365 * 86400
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "The model of {{ $labels.station }} was calibrated over a year ago"
          description: Satellites and the site change. Calibrate again, or run sigmawatch adopt if a model is offered.

      - alert: SigmawatchModelOffered
        expr: sigmawatch_model_offered == 1
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.station }} offers a better model"
          description: The page says what it does better. To accept it, run sigmawatch adopt --station {{ $labels.station }} --reason TEXT.

      - alert: SigmawatchPositionOffset
        expr: sqrt(sum without (axis) (sigmawatch_position_offset_meters ^ 2)) > 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: 'The stated position of {{ $labels.station }} is {{ $value | printf "%.1f" }} m from the calibrated one'
          description: Users of the corrections are off by as much. The log gives the position to enter. If the antenna has moved, calibrate again.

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

      - alert: SigmawatchUploadDown
        expr: sigmawatch_relay_upload_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The upload of {{ $labels.station }} to another caster is down"
          description: That caster's rovers get no corrections. The page and the log give the cause.

      - alert: SigmawatchRelayWithheld
        expr: sigmawatch_relay_state{state!~"sending|unavailable"} == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.station }} is available but not relayed: {{ $labels.state }}"
          description: Rovers get no corrections. The page gives the remedy.

      - alert: SigmawatchRelayClientDropped
        expr: increase(sigmawatch_relay_dropped_total[10m]) > 0
        labels: {severity: info}
        annotations:
          summary: "The relay of {{ $labels.station }} has dropped a client that did not keep up"
          description: The log names the client.

      - alert: SigmawatchClientDropped
        expr: increase(sigmawatch_guidance_dropped_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "sigmawatch at {{ $labels.instance }} has dropped a guidance client"
          description: The log names the client and the limit that it broke.
