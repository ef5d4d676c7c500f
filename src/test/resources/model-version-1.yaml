model_version: 1
position_ecef_m: [4027893.60, 307045.90, 4919475.00]
antenna: 'TRM59800.00 NONE'
pairs:
  - constellation: BeiDou
    signals: 2I+6I
    samples: 2000
    tail_probability: 0.0025
    margin: 1.25
    rms_m: {10: 2, 50: 1, 90: 0.5}
    unseen_factor: 1.4
    factors: {C11: 1.1, C19: 0.9}
    code_bias_m:
      C11: {0: 1, 90: -3}
fast_filters:
  - constellation: GPS
    signals: 1C+2W
    coefficients: [-0.5, -0.25]
    margin: 1.2
    rms_m: {10: 0.6, 90: 0.2}
    unseen_factor: 1.3
    factors: {}
complete: true
