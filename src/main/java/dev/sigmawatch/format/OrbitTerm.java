package dev.sigmawatch.format;

/** The quantities that navigation messages carry, in seconds, metres and radians. */
public enum OrbitTerm {
  /** The satellite's own number. */
  SATELLITE,
  WEEK,
  ISSUE,
  HEALTH,
  /** The URA, SISA or FT index. */
  ACCURACY,
  /** TGD, TGD1 or BGD(E1,E5a). */
  FIRST_DELAY,
  /** TGD2 or BGD(E1,E5b). */
  SECOND_DELAY,
  TOE,
  TOC,
  AF0,
  AF1,
  AF2,
  SQRT_A,
  ECCENTRICITY,
  M0,
  DELTA_N,
  OMEGA0,
  OMEGA_DOT,
  I0,
  IDOT,
  PERIGEE,
  CUC,
  CUS,
  CRC,
  CRS,
  CIC,
  CIS,
  /** GLONASS: the receiver's count of superframes, within which the orbit does not change. */
  SUPERFRAME,
  /** GLONASS: the hour and the half minute within it at which the frame began, Moscow time. */
  FRAME_HOUR,
  FRAME_SECONDS,
  /** GLONASS: the reference time, in seconds of the Moscow day. */
  TB,
  TAU,
  GAMMA,
  X,
  Y,
  Z,
  X_VELOCITY,
  Y_VELOCITY,
  Z_VELOCITY,
  X_ACCELERATION,
  Y_ACCELERATION,
  Z_ACCELERATION
}
