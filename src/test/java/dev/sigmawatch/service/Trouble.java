package dev.sigmawatch.service;

/** What can happen to the daemon in a seeded run. */
enum Trouble {
  STALL,
  GAP,
  DISCONNECT,
  REPEAT,
  SHIFTED_TAGS,
  CLOCK_STEP,
  SLOW_LINK,
  STATION_STALL,
  PUBLISHER_STALL,
  SLOW_DISK,
  RESTART,
  LOOP,
  LOOP_ACROSS_RESTART,
  WRONG_CLOCK_AT_START,
  MODEL_CHANGE,
  DAMAGE,
  LIVE_COMMAND,
  OFFLINE_COMMAND
}
