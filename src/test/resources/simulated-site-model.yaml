# The simulated site, written by hand. A fitted model has sky maps, which are slow to read at each restart.
model_version: 3
position_ecef_m: [-3698528.225, 3698528.217, 3637924.270]
antenna: 'SIMULATED'
pairs:
  - constellation: GPS
    signals: 1C+2W
    samples: 2000
    tail_probability: 0.0025
    margin: 1.20
    rms_m: {5: 3.3, 15: 2.3, 30: 1.4, 50: 1.0, 90: 0.8}
    unseen_factor: 1.1
    factors: {}
  - constellation: GLONASS
    signals: 1C+2C
    samples: 2000
    tail_probability: 0.0025
    margin: 1.20
    rms_m: {5: 3.3, 15: 2.3, 30: 1.4, 50: 1.0, 90: 0.8}
    unseen_factor: 1.1
    factors: {}
  - constellation: Galileo
    signals: 1C+5Q
    samples: 2000
    tail_probability: 0.0025
    margin: 1.20
    rms_m: {5: 3.3, 15: 2.3, 30: 1.4, 50: 1.0, 90: 0.8}
    unseen_factor: 1.1
    factors: {}
  - constellation: BeiDou
    signals: 2I+6I
    samples: 2000
    tail_probability: 0.0025
    margin: 1.20
    rms_m: {5: 3.3, 15: 2.3, 30: 1.4, 50: 1.0, 90: 0.8}
    unseen_factor: 1.1
    factors: {}
  - constellation: QZSS
    signals: 1C+2L
    samples: 2000
    tail_probability: 0.0025
    margin: 1.20
    rms_m: {5: 3.3, 15: 2.3, 30: 1.4, 50: 1.0, 90: 0.8}
    unseen_factor: 1.1
    factors: {}
fast_filters: []
prediction:
  orbits: broadcast
  position_sigma_m: 0.2
  zenith_delay_m: 2.366
  pairs:
  - constellation: GPS
    signals: 1C+2W
    bias_m: 0
    unseen_sigma_m: 0.6
    satellites: {}
  - constellation: GLONASS
    signals: 1C+2C
    bias_m: 0
    unseen_sigma_m: 0.6
    satellites: {}
  - constellation: Galileo
    signals: 1C+5Q
    bias_m: 0
    unseen_sigma_m: 0.6
    satellites: {}
  - constellation: BeiDou
    signals: 2I+6I
    bias_m: 0
    unseen_sigma_m: 0.6
    satellites: {}
  - constellation: QZSS
    signals: 1C+2L
    bias_m: 0
    unseen_sigma_m: 0.6
    satellites: {}
complete: true
