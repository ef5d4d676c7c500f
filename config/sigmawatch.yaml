# sigmawatch configuration. Only a station's source is required. docs/configuration.md explains
# every setting, and docs/glossary.md the terms.
# A setting that is commented out shows its default, unless it is marked as an example.
# Relative paths start from this file's folder. Check your changes with:
# sigmawatch run --check --config sigmawatch.yaml

stations:
  # The id names the station in messages and metrics. State is kept by id, so a renamed station
  # loses its latches.
  - id: ref1
    # A /dev/serial/by-id/... link survives replugging. Add &configure=true to have a u-blox
    # receiver's raw output turned on.
    source: serial:///dev/ttyACM0?baud=auto
    # With no model, learn one for a day, check it for six hours and adopt it; until then
    # integrity is 'uncalibrated'. With one, report drift and offer a better one. Off if absent.
    auto_calibrate: true
    # The output of 'sigmawatch calibrate', in place of a model that the station made itself.
    #model: ref1-model.yaml                              # example
    # The fixed antenna in ECEF metres, or as latitude, longitude and height: [50.79782, 4.35922,
    # 149.7]. By default from the stream, else computed from the pseudoranges.
    #position: [4027894.006, 307045.600, 4919474.910]    # example
    # Further streams or files with orbits, for a stream that has none.
    #ephemeris: [brdc.rnx]                               # example

  # An example of a station on a caster.
  #- id: ref2
  #  source: ntrips://caster.example.org:443/BASE
  #  user: me@example.org
  #  password_file: ref2.password                        # or password_env: NTRIP_PASSWORD
  #  ca_file: caster-ca.pem                              # default: Java's certificate authorities
  #  ntrip_version: 2
  #  gga: false                                          # true sends the position to the caster

# Orbits for all stations.
#ephemeris: ["ntrip://caster.example.org:2101/ORBITS"]   # example

monitor:
  #elevation_mask_deg: 10
  # The time between tested samples. They must be independent, so allow twice the multipath time
  # constant.
  #sample_period_s: 200
  # The growth of sigma that the CUSUM is tuned for.
  #design_fault_ratio: 2
  # Sets the CUSUM's threshold.
  #false_alarm_per_sample: 1e-6
  # Where a CUSUM starts, as a fraction of its threshold.
  #head_start: 0
  # A satellite is withheld at any epoch whose noise exceeds this many sigmas.
  #gate: 4.5
  # The time constant of the aircraft's carrier smoothing.
  #smoothing_s: 100
  # These monitors test each satellite's code noise every second, the code noise of all satellites
  # together, and carrier noise. Each is set to exclude, warn or off. Only exclude raises an alarm.
  #fast: warn
  #station: exclude
  #carrier: warn
  # The two signals to monitor, in order of preference, in place of a constellation's built-in list.
  #signal_pairs: {gps: [1C+2L, 1C+2W]}                   # example

integrity:
  # The published sigma over the nominal one. 'sigmawatch design' shows whether it meets the budget.
  #buffer_ratio: 1.5
  # Sets the multiplier of the protection levels.
  #fault_free_risk: 6e-6
  # The integrity budget for a rise of noise that is not yet detected.
  #monitor_risk: 1e-6
  # The mean time between such faults, in hours. With exp it grows with the fault's size.
  #mtbs: exp
  # true publishes levels that miss the budget, as 'budget_waived'.
  #accept_unmet_budget: false
  # Live data this far from the host's clock is late. null turns the check off.
  #max_clock_offset_s: 5
  # A higher protection level makes the station unavailable.
  #vertical_alert_limit_m: 10                            # example
  #horizontal_alert_limit_m: 40                          # example

# An example of an approach, which gives levels for an aircraft on smoothed code. The list serves
# every station that has none of its own. Only the id and the true heading are required.
#approaches:
#  - id: rwy27
#    heading_deg: 270
#    glide_path_deg: 3
#    vertical_alert_limit_m: 10
#    lateral_alert_limit_m: 40
#    airborne: standard                # or aad_a, none, or metres by elevation: {10: 1.2, 90: 0.4}
#    extra_sigma_m: 0                  # your own troposphere and orbit terms
#    spare_satellites: 0               # 1: the levels hold whichever one the aircraft lacks
#    look_ahead_s: 150

# The port that guidance computers read.
guidance:
  # 0.0.0.0:5640 opens it to the network; then set allow, tls or both.
  #listen: 127.0.0.1:5640
  #max_clients: 256
  #allow: [192.168.1.20, 10.0.0.0/8]                     # example
  #tls:                                                  # example
  #  cert_file: server.pem
  #  key_file: server.key
  #  client_ca_file: clients-ca.pem

# An NTRIP caster for rovers, with a mountpoint for each station. It sends only the satellites
# that passed the monitors.
relay:
  # Off unless listen is set. Beyond loopback it needs users_file or allow.
  #listen: 127.0.0.1:2101                                # example
  #users_file: relay.users                               # example; NAME:PASSWORD lines
  #require: assured

# The operator's page at /, and /metrics, /healthz, /readyz and /api/status.
http:
  #listen: 127.0.0.1:9640
  #token_file: http.token                                # example; or token_env: HTTP_TOKEN
  #tls: {cert_file: server.pem, key_file: server.key}    # example

metrics:
  # false leaves out the series of single satellites, for large networks.
  #per_satellite: true

# The state folder keeps latches, the journal and the history. By default systemd's, else
# ~/.local/state/sigmawatch.
#state_dir: /var/lib/sigmawatch                          # example

# Captures each receiver's bytes for 'replay' and 'calibrate', in hourly files.
recording:
  enabled: false
  # For all stations together. The oldest files make room.
  #max_size_mb: 2000
  # By default the folder 'capture' in state_dir.
  #dir: /var/lib/sigmawatch/capture                      # example

# GPS time minus UTC. Needed only after a leap second that this release does not know.
#leap_seconds: 18                                        # example
