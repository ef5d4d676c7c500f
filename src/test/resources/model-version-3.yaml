model_version: 3
position_ecef_m: [4027893.612, 307045.934, 4919475.056]
antenna: 'TRM59800.00 NONE'
pairs:
  - constellation: BeiDou
    signals: 2I+7I
    samples: 2000
    tail_probability: 0.0025
    margin: 1.25
    rms_m: {10: 2, 50: 1, 90: 0.5}
    unseen_factor: 1.4
    factors: {C11: 1.1}
fast_filters: []
prediction:
  orbits: precise
  position_sigma_m: 0.25
  zenith_delay_m: 2.367
  pairs:
  - constellation: BeiDou
    signals: 2I+7I
    bias_m: -20.125
    unseen_sigma_m: 1.9
    satellites:
      C11: {bias_m: 0.375, sigma_m: 0.62}
      C12: {bias_m: -1.250, sigma_m: 0.8}
  - constellation: GPS
    signals: 1C+2W
    bias_m: 0.000
    unseen_sigma_m: 1.1
    satellites: {}
complete: true
