model_version: 2
position_ecef_m: [4027893.60, 307045.90, 4919475.00]
antenna: 'TRM59800.00 NONE'
pairs:
  - constellation: BeiDou
    signals: 2I+6I
    samples: 2000
    tail_probability: 0.0025
    sample_period_s: 210
    correlation: {share: 0.7, time_s: 940}
    correlation_left: 0.04
    cap: 25
    margin: 1.25
    rms_m: {10: 2, 50: 1, 90: 0.5}
    unseen_factor: 1.4
    factors: {C11: 1.1}
    code_bias_m:
      C11: {0: 1, 90: -3}
    first_cn0:
      usual_dbhz: {10: 38, 50: 46}
      factors: {-12: 3, 0: 1, 4: 0.9}
      least_db: -12
    second_cn0:
      usual_dbhz: {10: 40}
      factors: {-10: 2, 0: 1}
      least_db: -14
    sky:
      10: [1.00, 2.00, 1.00, 0.80]
      50: [1.20]
fast_filters: []
complete: true
