# promtool test rules config/prometheus-rules-test.yml
# Each case lists every alert that fires at a time, so a rule that fires wrongly fails it too.
rule_files: [prometheus-rules.yml]
evaluation_interval: 1m

tests:
  - name: a daemon that stays down
    interval: 1m
    input_series:
      - {series: 'up{job="sigmawatch", instance="a"}', values: 1 0x5}
      - {series: 'up{job="other", instance="b"}', values: 0x6}
    promql_expr_test:
      - expr: &firing 'sum without (alertstate) (ALERTS{alertstate="firing"})'
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigmawatchDown", severity="critical", job="sigmawatch", instance="a"}', value: 1}

  - name: silence, but not a gap of one scrape
    interval: 1m
    input_series:
      - {series: 'sigmawatch_unavailable_reason{station="a", reason="no_data"}', values: 0 1 0 1x3}
      - {series: 'sigmawatch_unavailable_reason{station="a", reason="warming_up"}', values: 1x6}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 3m
        exp_samples: []
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="SigmawatchNoData", severity="critical", station="a", reason="no_data"}', value: 1}

  - name: a relay in trouble, but not one reconnection or an unavailable station
    interval: 1m
    input_series:
      - {series: 'sigmawatch_relay_upload_up{station="a"}', values: 0x10}
      - {series: 'sigmawatch_relay_upload_up{station="b"}', values: 1x9 0}
      - {series: 'sigmawatch_relay_state{station="a", state="not_assured"}', values: 1x10}
      - {series: 'sigmawatch_relay_state{station="b", state="unavailable"}', values: 1x10}
      - {series: 'sigmawatch_relay_dropped_total{station="a"}', values: 0x8 1 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigmawatchUploadDown", severity="critical", station="a"}', value: 1}
          - {labels: '{alertname="SigmawatchRelayWithheld", severity="warning", station="a", state="not_assured"}', value: 1}
          - {labels: '{alertname="SigmawatchRelayClientDropped", severity="info", station="a"}', value: 1}

  - name: a long outage, but not a warm-up
    interval: 1m
    input_series:
      - {series: 'sigmawatch_available{station="a"}', values: 0x15}
      - {series: 'sigmawatch_available{station="b"}', values: 0x5 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples: []
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigmawatchUnavailable", severity="critical", station="a"}', value: 1}

  - name: a satellite alarm at once, until it clears
    interval: 1m
    input_series:
      - {series: 'sigmawatch_satellite_alarm{station="a", satellite="G07"}', values: 0 1 0}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchSatelliteAlarm", severity="warning", station="a", satellite="G07"}', value: 1}
      - expr: *firing
        eval_time: 2m
        exp_samples: []

  - name: a station alarm at once
    interval: 1m
    input_series:
      - {series: 'sigmawatch_station_alarm{station="a"}', values: 0 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchStationAlarm", severity="critical", station="a"}', value: 1}

  - name: a warning of either monitor
    interval: 1m
    input_series:
      - {series: 'sigmawatch_fast_warnings{station="a"}', values: 0 2 0}
      - {series: 'sigmawatch_station_warning{station="a"}', values: 0 0 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchNoiseWarning", severity="info", station="a"}', value: 1}
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigmawatchNoiseWarning", severity="info", station="a"}', value: 1}

  - name: a noisy carrier
    interval: 1m
    input_series:
      - {series: 'sigmawatch_carrier_warnings{station="a"}', values: 0 2}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchCarrierWarning", severity="info", station="a"}', value: 1}

  - name: a history that stays unwritten
    interval: 1m
    input_series:
      - {series: 'sigmawatch_history_saved{instance="a"}', values: 1 0x6}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples: []
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="SigmawatchHistoryNotSaved", severity="warning", instance="a"}', value: 1}

  - name: a disk that stays full
    interval: 1m
    input_series:
      - {series: 'sigmawatch_state_saved{station="a"}', values: 1 0x3}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigmawatchStateNotSaved", severity="critical", station="a"}', value: 1}

  - name: an hour without the claim despite a short outage, but not for want of a level
    interval: 1m
    input_series:
      - {series: 'sigmawatch_not_assured{station="a", cause="no_prediction"}', values: 1x60}
      - {series: 'sigmawatch_not_assured{station="a", cause="no_model"}', values: 0x60}
      - {series: 'sigmawatch_available{station="a"}', values: 1x30 0x3 1x25}
      - {series: 'sigmawatch_not_assured{station="b", cause="unavailable"}', values: 1x60}
      - {series: 'sigmawatch_not_assured{station="c", cause="no_prediction"}', values: 1x60}
      - {series: 'sigmawatch_available{station="c"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 59m
        exp_samples:
          - {labels: '{alertname="SigmawatchUnavailable", severity="critical", station="c"}', value: 1}
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="SigmawatchNotAssured", severity="info", station="a", cause="no_prediction"}', value: 1}
          - {labels: '{alertname="SigmawatchUnavailable", severity="critical", station="c"}', value: 1}

  - name: a model that stays aged, but not one that recovers
    interval: 1m
    input_series:
      - {series: 'sigmawatch_model_aged{station="a"}', values: 1x60}
      - {series: 'sigmawatch_model_aged{station="b"}', values: 1x30 0x29}
    promql_expr_test:
      - expr: *firing
        eval_time: 59m
        exp_samples: []
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="SigmawatchModelAged", severity="warning", station="a"}', value: 1}

  - name: a z RMS outside its range, but not a healthy one or one that has aged the model
    interval: 1m
    input_series:
      - {series: 'sigmawatch_z_rms{station="a", constellation="GPS"}', values: 1.07x60}
      - {series: 'sigmawatch_z_rms{station="a", constellation="Galileo"}', values: 0.35x60}
      - {series: 'sigmawatch_model_aged{station="a"}', values: 0x60}
      - {series: 'sigmawatch_z_rms{station="b", constellation="GPS"}', values: 0.95x60}
      - {series: 'sigmawatch_z_rms{station="b", constellation="BeiDou"}', values: 0.6x60}
      - {series: 'sigmawatch_z_rms{station="c", constellation="GPS"}', values: 1.2x60}
      - {series: 'sigmawatch_model_aged{station="c"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 59m
        exp_samples: []
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="SigmawatchZRms", severity="warning", station="a", constellation="GPS"}', value: 1}
          - {labels: '{alertname="SigmawatchZRms", severity="warning", station="a", constellation="Galileo"}', value: 1}
          - {labels: '{alertname="SigmawatchModelAged", severity="warning", station="c"}', value: 1}

  - name: an offered model, and a model of 366 days but not of 364
    interval: 1m
    input_series:
      - {series: 'sigmawatch_model_age_seconds{station="a"}', values: 31622400x60}
      - {series: 'sigmawatch_model_offered{station="a"}', values: 0x60}
      - {series: 'sigmawatch_model_age_seconds{station="b"}', values: 31449600x60}
      - {series: 'sigmawatch_model_offered{station="b"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="SigmawatchModelOld", severity="info", station="a"}', value: 1}
          - {labels: '{alertname="SigmawatchModelOffered", severity="info", station="b"}', value: 1}

  - name: a stated position 1.04 m off over three axes, but not 0.9 m
    interval: 1m
    input_series:
      - {series: 'sigmawatch_position_offset_meters{station="a", axis="east"}', values: 0.6x2}
      - {series: 'sigmawatch_position_offset_meters{station="a", axis="north"}', values: -0.6x2}
      - {series: 'sigmawatch_position_offset_meters{station="a", axis="up"}', values: -0.6x2}
      - {series: 'sigmawatch_position_offset_meters{station="b", axis="up"}', values: 0.9x2}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchPositionOffset", severity="warning", station="a"}', value: 1}

  - name: 2% of frames corrupt, but not 0.5%
    interval: 1m
    input_series:
      - {series: 'sigmawatch_frames_total{station="a", result="ok"}', values: 0+980x20}
      - {series: 'sigmawatch_frames_total{station="a", result="bad_checksum"}', values: 0+20x20}
      - {series: 'sigmawatch_frames_total{station="b", result="ok"}', values: 0+995x20}
      - {series: 'sigmawatch_frames_total{station="b", result="bad_checksum"}', values: 0+5x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples: []
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="SigmawatchCorruptFrames", severity="warning", station="a"}', value: 1}

  - name: many reconnects, but not one
    interval: 1m
    input_series:
      - {series: 'sigmawatch_reconnects_total{station="a"}', values: 0+1x10}
      - {series: 'sigmawatch_reconnects_total{station="b"}', values: 0 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 2m
        exp_samples: []
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigmawatchLinkFlapping", severity="warning", station="a"}', value: 1}

  - name: a dropped client, for ten minutes
    interval: 1m
    input_series:
      - {series: 'sigmawatch_guidance_dropped_total{instance="a"}', values: 0 0 1x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigmawatchClientDropped", severity="warning", instance="a"}', value: 1}
      - expr: *firing
        eval_time: 15m
        exp_samples: []

  - name: thinned, frozen and misplaced data, once it has lasted
    interval: 1m
    input_series:
      - {series: 'sigmawatch_unavailable_reason{station="a", reason="low_rate"}', values: 0 1x3}
      - {series: 'sigmawatch_unavailable_reason{station="b", reason="frozen_data"}', values: 0 1x3}
      - {series: 'sigmawatch_unavailable_reason{station="c", reason="position_mismatch"}', values: 0 1x3}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SigmawatchNoData", severity="critical", station="a", reason="low_rate"}', value: 1}
          - {labels: '{alertname="SigmawatchFrozenData", severity="critical", station="b", reason="frozen_data"}', value: 1}
          - {labels: '{alertname="SigmawatchPositionMismatch", severity="critical", station="c", reason="position_mismatch"}', value: 1}

  - name: bursts that keep coming, but not one
    interval: 1m
    input_series:
      - {series: 'sigmawatch_unavailable_reason{station="a", reason="noise_burst"}', values: 0x10 1 0 1 0 1 0 1 0}
      - {series: 'sigmawatch_unavailable_reason{station="b", reason="noise_burst"}', values: 0x10 1 0x6}
    promql_expr_test:
      - expr: *firing
        eval_time: 12m
        exp_samples: []
      - expr: *firing
        eval_time: 17m
        exp_samples:
          - {labels: '{alertname="SigmawatchNoiseBursts", severity="warning", station="a", reason="noise_burst"}', value: 1}

  - name: a satellite withheld all the time, but not now and then
    interval: 1m
    input_series:
      - {series: 'sigmawatch_satellites_withheld{station="a", check="range"}', values: 1x12}
      - {series: 'sigmawatch_satellites_withheld{station="b", check="gate"}', values: 1 0 0 1 0 0 2 0 0 1 0 0 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples: []
      - expr: *firing
        eval_time: 12m
        exp_samples:
          - {labels: '{alertname="SigmawatchSatellitesWithheld", severity="warning", station="a", check="range"}', value: 1}

  - name: levels without the range check, but not a station that gives none
    interval: 1m
    input_series:
      - {series: 'sigmawatch_range_check{station="a"}', values: 0x61}
      - {series: 'sigmawatch_available{station="a"}', values: 1x61}
      - {series: 'sigmawatch_range_check{station="b"}', values: 1x55 0x5}
      - {series: 'sigmawatch_available{station="b"}', values: 1x55 0x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples: []
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="SigmawatchRangeCheckOff", severity="info", station="a"}', value: 1}

  - name: a satellite excluded by hand
    interval: 1m
    input_series:
      - {series: 'sigmawatch_satellites{station="a", state="excluded"}', values: 0 1}
      - {series: 'sigmawatch_satellites{station="a", state="ok"}', values: 9 8}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="SigmawatchSatelliteExcluded", severity="info", station="a", state="excluded"}', value: 1}

  - name: a failed check and a drift at once, and no longer than they stand
    interval: 1m
    input_series:
      - {series: 'sigmawatch_calibration_check_failed{station="a"}', values: 1 0}
      - {series: 'sigmawatch_model_drifted{station="b"}', values: 1 0}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="SigmawatchCalibrationFailed", severity="warning", station="a"}', value: 1}
          - {labels: '{alertname="SigmawatchModelDrifted", severity="warning", station="b"}', value: 1}
      - expr: *firing
        eval_time: 1m
        exp_samples: []

  - name: lost and orphaned latches at once, until they are reset
    interval: 1m
    input_series:
      - {series: 'sigmawatch_latches_lost{station="a"}', values: 1 0}
      - {series: 'sigmawatch_orphaned_stations{instance="a"}', values: 2 0}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="SigmawatchLatchesLost", severity="critical", station="a"}', value: 1}
          - {labels: '{alertname="SigmawatchOrphanedLatches", severity="warning", instance="a"}', value: 1}
      - expr: *firing
        eval_time: 1m
        exp_samples: []

  - name: an approach that stays unavailable, unless its station is
    interval: 1m
    input_series:
      - {series: 'sigmawatch_available{station="a"}', values: 1x12}
      - {series: 'sigmawatch_approach_available{station="a", approach="long"}', values: 0x12}
      - {series: 'sigmawatch_approach_available{station="a", approach="brief"}', values: 0x5 1x6}
      - {series: 'sigmawatch_available{station="b"}', values: 0x5 1x6}
      - {series: 'sigmawatch_approach_available{station="b", approach="long"}', values: 0x12}
    promql_expr_test:
      - expr: *firing
        eval_time: 9m
        exp_samples: []
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigmawatchApproachUnavailable", severity="warning", station="a", approach="long"}', value: 1}

  - name: a stopped approach and an alarm on smoothed code at once
    interval: 1m
    input_series:
      - {series: 'sigmawatch_approach_unavailable_reason{station="a", approach="r", reason="no_smoothed_sigma"}', values: 1 0}
      - {series: 'sigmawatch_approach_unavailable_reason{station="a", approach="r", reason="alert_limit"}', values: 1 1}
      - {series: 'sigmawatch_smoothed_alarm{station="a", satellite="G07"}', values: 1 0}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="SigmawatchApproachStopped", severity="critical", station="a", approach="r", reason="no_smoothed_sigma"}', value: 1}
          - {labels: '{alertname="SigmawatchSmoothedAlarm", severity="warning", station="a", satellite="G07"}', value: 1}
      - expr: *firing
        eval_time: 1m
        exp_samples: []

  - name: assurance that is lost across a restart and stays lost for over a day, but not for one minute
    interval: 1m
    input_series:
      - {series: 'sigmawatch_integrity{station="a", state="assured"}', values: 1x5 stale _x29 0x1520}
      - {series: 'sigmawatch_available{station="a"}', values: 1x5 stale _x29 1x1000 0x3 1x520}
      - {series: 'sigmawatch_not_assured{station="a", cause="no_model"}', values: 0x5 stale _x29 1x1470 0x30}
      - {series: 'sigmawatch_integrity{station="b", state="assured"}', values: 1x36 0 1x10}
      - {series: 'sigmawatch_available{station="b"}', values: 1x48}
      - {series: 'sigmawatch_not_assured{station="b", cause="no_prediction"}', values: 0x36 1 0x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 37m
        exp_samples: []
      - expr: *firing
        eval_time: 38m
        exp_samples: &lost
          - {labels: '{alertname="SigmawatchAssuranceLost", severity="critical", station="a", cause="no_model"}', value: 1}
      - expr: *firing
        eval_time: 1040m
        exp_samples: *lost
      - expr: *firing
        eval_time: 25h
        exp_samples: *lost
      - expr: *firing
        eval_time: 1525m
        exp_samples: []

  - name: latches on the carrier and on the station's smoothed code, each with one alert
    interval: 1m
    input_series:
      - {series: 'sigmawatch_satellite_alarm{station="a", satellite="G07"}', values: "1"}
      - {series: 'sigmawatch_carrier_alarm{station="a", satellite="G07"}', values: "1"}
      - {series: 'sigmawatch_cause{station="b", cause="smoothed_station_alarm", effect="alarm"}', values: "1"}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="SigmawatchCarrierAlarm", severity="warning", station="a", satellite="G07"}', value: 1}
          - {labels: '{alertname="SigmawatchSmoothedStationAlarm", severity="warning", station="b", cause="smoothed_station_alarm", effect="alarm"}', value: 1}
