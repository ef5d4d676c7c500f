# The model of the demo's simulated receiver. Its figures are those of
#   sigmawatch simulate --noise 0.8 --seed 2 --duration 1d --out day.rtcm3
#   sigmawatch calibrate day.rtcm3 --out model.yaml
# The simulator's noise follows neither direction, signal strength nor satellite, so those factors
# are left out, and a margin of 1.2 stands in for their caution. So are the fast monitor's filters.
# The simulator has no range biases, so those are zero, and each satellite has its pair's median sigma.
model_version: 3
position_ecef_m: [-3698528.231, 3698528.229, 3637924.268]
antenna: SIMULATED
pairs:
  - constellation: GPS
    signals: 1C+2W
    samples: 2691
    tail_probability: 0.001858
    sample_period_s: 200
    correlation_left: 0.08
    margin: 1.2
    unseen_factor: 1
    rms_m: {5: 3.13, 10: 2.56, 15: 2.12, 20: 1.79, 25: 1.52, 30: 1.32, 35: 1.16, 40: 1.05, 45: 0.975, 50: 0.913, 55: 0.855, 60: 0.806, 65: 0.793, 70: 0.779, 75: 0.74, 80: 0.727, 85: 0.728, 90: 0.725}
    smoothed:
      smoothing_s: 100
      interval_s: 1
      samples: 2640
      tail_probability: 0.001894
      sample_period_s: 200
      correlation: {share: 0.98, time_s: 236}
      correlation_left: 0.03
      margin: 1.2
      unseen_factor: 1
      rms_m: {5: 1.72, 10: 1.39, 15: 1.14, 20: 0.959, 25: 0.848, 30: 0.733, 35: 0.635, 40: 0.604, 45: 0.555, 50: 0.515, 55: 0.47, 60: 0.443, 65: 0.445, 70: 0.425, 75: 0.392, 80: 0.389, 85: 0.397, 90: 0.391}
  - constellation: GLONASS
    signals: 1C+2C
    samples: 2064
    tail_probability: 0.002421
    sample_period_s: 200
    correlation_left: 0.08
    margin: 1.2
    unseen_factor: 1
    rms_m: {5: 3.13, 10: 2.51, 15: 2.08, 20: 1.8, 25: 1.52, 30: 1.29, 35: 1.15, 40: 1.05, 45: 0.971, 50: 0.925, 55: 0.882, 60: 0.832, 65: 0.798, 70: 0.787, 75: 0.764, 80: 0.759, 85: 0.759, 90: 0.737}
    smoothed:
      smoothing_s: 100
      interval_s: 1
      samples: 2015
      tail_probability: 0.002481
      sample_period_s: 200
      correlation: {share: 0.99, time_s: 214}
      correlation_left: 0.05
      margin: 1.2
      unseen_factor: 1
      rms_m: {5: 1.71, 10: 1.35, 15: 1.14, 20: 0.992, 25: 0.838, 30: 0.701, 35: 0.617, 40: 0.584, 45: 0.54, 50: 0.511, 55: 0.493, 60: 0.45, 65: 0.438, 70: 0.455, 75: 0.439, 80: 0.429, 85: 0.423, 90: 0.407}
  - constellation: Galileo
    signals: 1C+5Q
    samples: 2211
    tail_probability: 0.002261
    sample_period_s: 200
    correlation_left: 0.06
    margin: 1.2
    unseen_factor: 1
    rms_m: {5: 3.12, 10: 2.51, 15: 2.06, 20: 1.73, 25: 1.53, 30: 1.37, 35: 1.22, 40: 1.07, 45: 0.985, 50: 0.917, 55: 0.86, 60: 0.811, 65: 0.778, 70: 0.769, 75: 0.763, 80: 0.749, 85: 0.732, 90: 0.732}
    smoothed:
      smoothing_s: 100
      interval_s: 1
      samples: 2167
      tail_probability: 0.002307
      sample_period_s: 200
      correlation: {share: 0.99, time_s: 195}
      correlation_left: 0.05
      margin: 1.2
      unseen_factor: 1
      rms_m: {5: 1.47, 10: 1.31, 15: 1.09, 20: 0.923, 25: 0.826, 30: 0.754, 35: 0.688, 40: 0.601, 45: 0.537, 50: 0.499, 55: 0.461, 60: 0.426, 65: 0.403, 70: 0.386, 75: 0.381, 80: 0.385, 85: 0.368, 90: 0.345}
  - constellation: BeiDou
    signals: 2I+6I
    samples: 4228
    tail_probability: 0.001182
    sample_period_s: 200
    correlation_left: 0.09
    margin: 1.2
    unseen_factor: 1
    rms_m: {5: 3.13, 10: 2.53, 15: 2.11, 20: 1.79, 25: 1.54, 30: 1.32, 35: 1.16, 40: 1.06, 45: 0.978, 50: 0.911, 55: 0.854, 60: 0.821, 65: 0.791, 70: 0.77, 75: 0.762, 80: 0.738, 85: 0.722, 90: 0.723}
    smoothed:
      smoothing_s: 100
      interval_s: 1
      samples: 4175
      tail_probability: 0.001198
      sample_period_s: 200
      correlation: {share: 0.99, time_s: 236}
      correlation_left: 0.03
      margin: 1.2
      unseen_factor: 1
      rms_m: {5: 1.67, 10: 1.32, 15: 1.15, 20: 1, 25: 0.877, 30: 0.73, 35: 0.629, 40: 0.583, 45: 0.538, 50: 0.502, 55: 0.463, 60: 0.447, 65: 0.435, 70: 0.427, 75: 0.434, 80: 0.422, 85: 0.403, 90: 0.394}
  - constellation: QZSS
    signals: 1C+2L
    samples: 981
    tail_probability: 0.005096
    sample_period_s: 200
    correlation_left: 0.07
    margin: 1.2
    unseen_factor: 1
    rms_m: {5: 3.13, 10: 2.58, 15: 2.14, 20: 1.79, 25: 1.53, 30: 1.33, 35: 1.16, 40: 1.06, 45: 0.988, 50: 0.925, 55: 0.881, 60: 0.831, 65: 0.782, 70: 0.772, 75: 0.741, 80: 0.73, 85: 0.732, 90: 0.735}
    smoothed:
      smoothing_s: 100
      interval_s: 1
      samples: 970
      tail_probability: 0.005153
      sample_period_s: 200
      correlation: {share: 0.99, time_s: 177}
      correlation_left: 0.08
      margin: 1.2
      unseen_factor: 1
      rms_m: {5: 1.68, 10: 1.4, 15: 1.15, 20: 0.95, 25: 0.842, 30: 0.723, 35: 0.626, 40: 0.561, 45: 0.524, 50: 0.488, 55: 0.472, 60: 0.449, 65: 0.423, 70: 0.412, 75: 0.39, 80: 0.388, 85: 0.397, 90: 0.405}
prediction:  # of the pseudoranges from position_ecef_m, for the measured level
  orbits: broadcast
  position_sigma_m: 0.2
  zenith_delay_m: 2.367
  pairs:
  - constellation: GPS
    signals: 1C+2W
    bias_m: 0
    unseen_sigma_m: 0.3325
    satellites: {
      G01: {bias_m: 0, sigma_m: 0.25}, G02: {bias_m: 0, sigma_m: 0.25}, G03: {bias_m: 0, sigma_m: 0.25},
      G04: {bias_m: 0, sigma_m: 0.25}, G05: {bias_m: 0, sigma_m: 0.25}, G06: {bias_m: 0, sigma_m: 0.25},
      G07: {bias_m: 0, sigma_m: 0.25}, G08: {bias_m: 0, sigma_m: 0.25}, G09: {bias_m: 0, sigma_m: 0.25},
      G10: {bias_m: 0, sigma_m: 0.25}, G11: {bias_m: 0, sigma_m: 0.25}, G12: {bias_m: 0, sigma_m: 0.25},
      G13: {bias_m: 0, sigma_m: 0.25}, G14: {bias_m: 0, sigma_m: 0.25}, G15: {bias_m: 0, sigma_m: 0.25},
      G16: {bias_m: 0, sigma_m: 0.25}, G17: {bias_m: 0, sigma_m: 0.25}, G18: {bias_m: 0, sigma_m: 0.25},
      G19: {bias_m: 0, sigma_m: 0.25}, G20: {bias_m: 0, sigma_m: 0.25}, G21: {bias_m: 0, sigma_m: 0.25},
      G22: {bias_m: 0, sigma_m: 0.25}, G23: {bias_m: 0, sigma_m: 0.25}, G24: {bias_m: 0, sigma_m: 0.25},
      G25: {bias_m: 0, sigma_m: 0.25}, G26: {bias_m: 0, sigma_m: 0.25}, G27: {bias_m: 0, sigma_m: 0.25},
      G28: {bias_m: 0, sigma_m: 0.25}, G29: {bias_m: 0, sigma_m: 0.25}, G30: {bias_m: 0, sigma_m: 0.25}}
  - constellation: GLONASS
    signals: 1C+2C
    bias_m: 0
    unseen_sigma_m: 0.5228
    satellites: {
      R01: {bias_m: 0, sigma_m: 0.46}, R02: {bias_m: 0, sigma_m: 0.46}, R03: {bias_m: 0, sigma_m: 0.46},
      R04: {bias_m: 0, sigma_m: 0.46}, R05: {bias_m: 0, sigma_m: 0.46}, R06: {bias_m: 0, sigma_m: 0.46},
      R07: {bias_m: 0, sigma_m: 0.46}, R08: {bias_m: 0, sigma_m: 0.46}, R09: {bias_m: 0, sigma_m: 0.46},
      R10: {bias_m: 0, sigma_m: 0.46}, R11: {bias_m: 0, sigma_m: 0.46}, R12: {bias_m: 0, sigma_m: 0.46},
      R13: {bias_m: 0, sigma_m: 0.46}, R14: {bias_m: 0, sigma_m: 0.46}, R15: {bias_m: 0, sigma_m: 0.46},
      R16: {bias_m: 0, sigma_m: 0.46}, R17: {bias_m: 0, sigma_m: 0.46}, R18: {bias_m: 0, sigma_m: 0.46},
      R19: {bias_m: 0, sigma_m: 0.46}, R20: {bias_m: 0, sigma_m: 0.46}, R21: {bias_m: 0, sigma_m: 0.46},
      R22: {bias_m: 0, sigma_m: 0.46}, R23: {bias_m: 0, sigma_m: 0.46}, R24: {bias_m: 0, sigma_m: 0.46}}
  - constellation: Galileo
    signals: 1C+5Q
    bias_m: 0
    unseen_sigma_m: 0.2896
    satellites: {
      E01: {bias_m: 0, sigma_m: 0.25}, E02: {bias_m: 0, sigma_m: 0.25}, E03: {bias_m: 0, sigma_m: 0.25},
      E04: {bias_m: 0, sigma_m: 0.25}, E05: {bias_m: 0, sigma_m: 0.25}, E06: {bias_m: 0, sigma_m: 0.25},
      E07: {bias_m: 0, sigma_m: 0.25}, E08: {bias_m: 0, sigma_m: 0.25}, E09: {bias_m: 0, sigma_m: 0.25},
      E10: {bias_m: 0, sigma_m: 0.25}, E11: {bias_m: 0, sigma_m: 0.25}, E12: {bias_m: 0, sigma_m: 0.25},
      E13: {bias_m: 0, sigma_m: 0.25}, E14: {bias_m: 0, sigma_m: 0.25}, E15: {bias_m: 0, sigma_m: 0.25},
      E16: {bias_m: 0, sigma_m: 0.25}, E17: {bias_m: 0, sigma_m: 0.25}, E18: {bias_m: 0, sigma_m: 0.25},
      E19: {bias_m: 0, sigma_m: 0.25}, E20: {bias_m: 0, sigma_m: 0.25}, E22: {bias_m: 0, sigma_m: 0.25},
      E23: {bias_m: 0, sigma_m: 0.25}, E24: {bias_m: 0, sigma_m: 0.25}}
  - constellation: BeiDou
    signals: 2I+6I
    bias_m: 0
    unseen_sigma_m: 0.25
    satellites: {
      C01: {bias_m: 0, sigma_m: 0.25}, C02: {bias_m: 0, sigma_m: 0.25}, C03: {bias_m: 0, sigma_m: 0.25},
      C06: {bias_m: 0, sigma_m: 0.25}, C07: {bias_m: 0, sigma_m: 0.25}, C08: {bias_m: 0, sigma_m: 0.25},
      C19: {bias_m: 0, sigma_m: 0.25}, C20: {bias_m: 0, sigma_m: 0.25}, C21: {bias_m: 0, sigma_m: 0.25},
      C22: {bias_m: 0, sigma_m: 0.25}, C23: {bias_m: 0, sigma_m: 0.25}, C24: {bias_m: 0, sigma_m: 0.25},
      C25: {bias_m: 0, sigma_m: 0.25}, C26: {bias_m: 0, sigma_m: 0.25}, C27: {bias_m: 0, sigma_m: 0.25},
      C28: {bias_m: 0, sigma_m: 0.25}, C29: {bias_m: 0, sigma_m: 0.25}, C30: {bias_m: 0, sigma_m: 0.25},
      C31: {bias_m: 0, sigma_m: 0.25}, C32: {bias_m: 0, sigma_m: 0.25}, C33: {bias_m: 0, sigma_m: 0.25},
      C34: {bias_m: 0, sigma_m: 0.25}, C35: {bias_m: 0, sigma_m: 0.25}, C36: {bias_m: 0, sigma_m: 0.25},
      C37: {bias_m: 0, sigma_m: 0.25}, C38: {bias_m: 0, sigma_m: 0.25}, C39: {bias_m: 0, sigma_m: 0.25},
      C40: {bias_m: 0, sigma_m: 0.25}, C41: {bias_m: 0, sigma_m: 0.25}, C42: {bias_m: 0, sigma_m: 0.25}}
  - constellation: QZSS
    signals: 1C+2L
    bias_m: 0
    unseen_sigma_m: 0.25
    satellites: {
      J02: {bias_m: 0, sigma_m: 0.25}, J03: {bias_m: 0, sigma_m: 0.25}, J04: {bias_m: 0, sigma_m: 0.25}}
complete: true
