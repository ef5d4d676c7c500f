/*
 * The reference client of sigmawatch's guidance port, in C99. Licensed under Apache-2.0.
 *
 * It enforces the rules of docs/guidance.md for one station, and gives the protection levels,
 * weights and corrections for your own satellites. It allocates nothing, and has no socket, clock
 * or global state: give it the bytes as they arrive, and ask it each time that you need a level.
 * It needs only libm.
 *
 *   Use it as a library:  #include this file in one source file. In others, define
 *                         SW_DECLARATIONS_ONLY before you include it.
 *   Try it:               cc -std=c99 -DSW_POSIX_MAIN -o client sigmawatch_client.c -lm
 *
 * now_ms is a monotonic clock. gps_s is your own GNSS time: 604800 * week + time of week.
 * A missing number is NaN, and fails the comparison that needs it. So do not use -ffast-math.
 */
#if defined(SW_POSIX_MAIN) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L
#endif

#ifndef SW_DECLARATIONS
#define SW_DECLARATIONS
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef SW_MAX_SATELLITES
#define SW_MAX_SATELLITES 96 /* Usable ones beyond this are left out of the levels. */
#endif
#define SW_MAX_AIRBORNE_POINTS 32

/* Whether the station may be used, or the first rule that forbids it. */
typedef enum {
  SW_NO_CONNECTION,
  SW_BROKEN,             /* Rule 1. Reconnect. */
  SW_SILENT,             /* Rule 2. Reconnect. */
  SW_NO_STATUS,          /* None has come for this station on this connection. */
  SW_UNAVAILABLE,        /* Rule 5, for the station or the approach. */
  SW_EXPIRED,            /* Rule 4. */
  SW_NOT_LIVE,           /* Rule 8, as are the next three. */
  SW_NOT_ASSURED,
  SW_LAX_CASE,
  SW_OTHER_MODEL,        /* Not the approved model_id, or not the pinned case_id. */
  SW_TIME_MISMATCH,      /* Rule 9. */
  SW_NO_APPROACH,        /* The station has no approach of that id. */
  SW_TOO_FEW_SATELLITES, /* Those of yours that may be used fix no position. */
  SW_ALERT_LIMIT,        /* A level for your satellites exceeds the alert limit in hello. */
  SW_USABLE              /* Not zero, so that cleared memory is never usable. */
} sw_usability;

/* The strings must outlive the client. */
typedef struct {
  const char *station;
  const char *approach;   /* NULL for the station's own levels, which are for raw code. */
  bool not_for_flight;    /* Leaves out rules 8 and 9, for a display or a test. */
  double fault_free_risk; /* The laxest case that you accept. The paper has 6e-6, */
  double monitor_risk;    /* 1e-6 */
  double mtbs_h;          /* and 3600. Its equation 26 is always accepted. */
  const char *model_id;   /* The one approved model, or NULL for any. */
} sw_settings;

typedef struct {
  double vertical_m;
  double horizontal_m; /* The lateral level, for an approach. */
  size_t count;
  char satellites[SW_MAX_SATELLITES][4]; /* Exactly those that the levels hold for. */
} sw_levels;

/* What a position solution needs of one satellite. */
#define SW_NO_IOD (-1) /* There is no correction, or it is for a precise orbit. */
typedef struct {
  char id[4];
  char signals[8];     /* The pair to form the ionosphere-free code from, such as "1C+2W". */
  double sigma_m;      /* The levels assume that you weight it by this sigma: */
  double weight;       /* 1 / sigma_m^2. */
  double correction_m; /* Add it to your smoothed ionosphere-free code. It is for your gps_s. NaN
                          for the station's own levels, and from a daemon that sends none. */
  int iod;             /* The ephemeris that the correction is for, or SW_NO_IOD. */
  bool fnav;           /* Whether that is Galileo's F/NAV ephemeris, and not the I/NAV one. */
} sw_satellite;

/* The highest levels that the daemon foresees within so many seconds. They hold only for all of an
 * approach's satellites, so all three numbers are NaN if you lack one. */
typedef struct {
  double seconds, vertical_m, lateral_m;
  bool within_limits; /* Both levels are known, and within the alert limits. */
} sw_ahead;

typedef struct {
  sw_levels levels;
  sw_satellite satellites[SW_MAX_SATELLITES]; /* levels.count of them. Use all, and no others. */
  double smoothing_s; /* The time constant that your smoothing must have. NaN for raw code. */
  sw_ahead ahead;
} sw_guidance;

/* Whether you track a satellite on these signals, and hold this ephemeris. */
typedef bool sw_can_use(const sw_satellite *satellite, void *context);

/* The members of the next two types are private. */
typedef struct {
  sw_satellite satellite; /* With the correction at the time of the status. */
  bool needs_correction;
  double direction[3], noise_m, rest_m, correction_rate_m_s;
} sw_range;

typedef struct {
  sw_settings settings;
  const char *case_id;
  char *line;
  size_t capacity, length;
  sw_usability link;
  int64_t last_line_ms;
  double next_seq;
  struct {
    double silence_ms, max_line_bytes, vertical_limit_m, horizontal_limit_m;
    bool case_accepted, has_approach, standard_airborne, aad_a_airborne;
    double vertical_axis[3], lateral_axis[3], extra_sigma_m, smoothing_s, look_ahead_s;
    double airborne[SW_MAX_AIRBORNE_POINTS][2];
    size_t airborne_points;
  } hello;
  struct {
    sw_usability state, for_flight, for_levels;
    bool is_other_case;
    int64_t received_ms;
    double valid_for_ms, gps_s, life_s, k_ff, vertical_ahead_m, lateral_ahead_m;
    sw_range ranges[SW_MAX_SATELLITES];
    size_t count, count_in_approach;
  } status;
} sw_client;

/* A line that does not fit the buffer counts as broken. None is longer than max_line_bytes. */
void sw_init(sw_client *client, const sw_settings *settings, char *buffer, size_t capacity);

/* Call it after sw_init. A status with another case_id then gives SW_OTHER_MODEL, for flight or not.
 * NULL accepts any. The string must outlive the client. The last status is dropped. */
void sw_pin_case(sw_client *client, const char *case_id);

/* Call it for each new connection. No status carries over from the last. */
void sw_connected(sw_client *client, int64_t now_ms);
void sw_disconnected(sw_client *client);

/* Takes what has arrived, in pieces of any size, or none. Reconnect unless it gives SW_USABLE. */
sw_usability sw_feed(sw_client *client, const char *bytes, size_t count, int64_t now_ms);

/*
 * Makes every check, and gives the levels for those of your satellites that may be used. They are
 * NaN unless it gives SW_USABLE. `yours` holds ids such as "G05,G07,E12"; NULL stands for all.
 */
sw_usability sw_own_levels(sw_client *client, const char *yours, int64_t now_ms, double gps_s,
                           sw_levels *levels);

/*
 * As sw_own_levels, with each satellite's weight, signals and correction, and the look-ahead. A
 * satellite whose correction is null is left out. The corrections are brought to gps_s, so rule 9
 * applies here even under not_for_flight. `yours` is called with `context`; NULL stands for all.
 */
sw_usability sw_own_guidance(sw_client *client, sw_can_use *yours, void *context, int64_t now_ms,
                             double gps_s, sw_guidance *guidance);

const char *sw_name(sw_usability usability);
#endif

#ifndef SW_DECLARATIONS_ONLY
#include <math.h>
#include <string.h>

#define SW_NAN ((double)NAN)
#define SW_RADIANS_PER_DEGREE (3.14159265358979323846 / 180)
#define SW_HELLO_WAIT_MS 10000 /* The longest silence until hello has given a limit. */
#define SW_TIME_TOLERANCE_S 1
#define SW_MAX_DEPTH 16

/* JSON, read in place. A value is a pointer to its first byte in a line that ends in a zero byte,
 * and NULL if it is missing. Only sw_skip is used before the line has been found well formed. */

static bool sw_is_digit(char c) { return c >= '0' && c <= '9'; }

static const char *sw_skip_space(const char *at) { return at + strspn(at, " \t\r"); }

static const char *sw_skip_string(const char *at) {
  if (*at != '"') return NULL;
  for (at++; *at != '"'; at++) {
    if (*at == '\\') at++;
    if ((unsigned char)*at < ' ') return NULL;
  }
  return at + 1;
}

/* Not strtod, which follows the locale and may allocate. Gives what follows the number, or NULL. */
static const char *sw_read_number(const char *at, double *number) {
  double sign = *at == '-' ? -1 : 1, digits = 0, exponent = 0;
  if (*at == '-') at++;
  if (!sw_is_digit(*at)) return NULL;
  for (; sw_is_digit(*at); at++) digits = 10 * digits + (*at - '0');
  if (*at == '.') {
    if (!sw_is_digit(*++at)) return NULL;
    for (; sw_is_digit(*at); at++, exponent--) digits = 10 * digits + (*at - '0');
  }
  if (*at == 'e' || *at == 'E') {
    double power = 0, power_sign = *++at == '-' ? -1 : 1;
    if (*at == '-' || *at == '+') at++;
    if (!sw_is_digit(*at)) return NULL;
    for (; sw_is_digit(*at); at++) power = 10 * power + (*at - '0');
    exponent += power_sign * power;
  }
  /* Positive powers of ten are exact, so 1.0E-6 reads as the compiler reads 1e-6. */
  *number = sign * (exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent));
  return at;
}

/* What follows a value, or NULL if it is malformed. Recursion ends at SW_MAX_DEPTH. */
static const char *sw_skip(const char *at, int depth) {
  char close = *at == '{' ? '}' : ']';
  double unused;
  if (*at == '"') return sw_skip_string(at);
  if (strncmp(at, "null", 4) == 0 || strncmp(at, "true", 4) == 0) return at + 4;
  if (strncmp(at, "false", 5) == 0) return at + 5;
  if (*at != '{' && *at != '[') return sw_read_number(at, &unused);
  if (depth == SW_MAX_DEPTH) return NULL;
  if (*sw_skip_space(at + 1) == close) return sw_skip_space(at + 1) + 1;
  do {
    at = sw_skip_space(at + 1);
    if (close == '}') {
      at = sw_skip_string(at);
      if (at == NULL || *sw_skip_space(at) != ':') return NULL;
      at = sw_skip_space(sw_skip_space(at) + 1);
    }
    at = sw_skip(at, depth + 1);
    if (at == NULL) return NULL;
    at = sw_skip_space(at);
  } while (*at == ',');
  return *at == close ? at + 1 : NULL;
}

/* The first item of an array. */
static const char *sw_first(const char *array) {
  if (array == NULL || *array != '[' || *sw_skip_space(array + 1) == ']') return NULL;
  return sw_skip_space(array + 1);
}

/* The item after this one; in an object, the name of the next member. */
static const char *sw_next(const char *value) {
  const char *after = value == NULL ? NULL : sw_skip(value, 0);
  if (after == NULL || *sw_skip_space(after) != ',') return NULL;
  return sw_skip_space(sw_skip_space(after) + 1);
}

/* Names and ids hold nothing that JSON escapes, so their bytes are compared. */
static bool sw_equals(const char *value, const char *text) {
  size_t length = strlen(text);
  return value != NULL && *value == '"' && strncmp(value + 1, text, length) == 0 &&
         value[length + 1] == '"';
}

static const char *sw_member(const char *object, const char *name) {
  const char *key = object != NULL && *object == '{' ? sw_skip_space(object + 1) : NULL;
  const char *after;
  while (key != NULL && (after = sw_skip_string(key)) != NULL) {
    const char *value = sw_skip_space(sw_skip_space(after) + 1);
    if (sw_equals(key, name)) return value;
    key = sw_next(value);
  }
  return NULL;
}

static double sw_as_number(const char *value) {
  double number = SW_NAN;
  return value != NULL && sw_read_number(value, &number) != NULL ? number : SW_NAN;
}

static double sw_number(const char *object, const char *name) {
  return sw_as_number(sw_member(object, name));
}

static bool sw_is(const char *object, const char *name, const char *text) {
  return sw_equals(sw_member(object, name), text);
}

/* Copies a string, or else "" if it is missing or too long. */
static void sw_copy(const char *value, char *text, size_t capacity) {
  const char *after = value == NULL ? NULL : sw_skip_string(value);
  size_t length = after == NULL ? 0 : (size_t)(after - value) - 2;
  if (length >= capacity) length = 0;
  if (length > 0) memcpy(text, value + 1, length);
  text[length] = '\0';
}

static size_t sw_size(const char *array) {
  const char *item;
  size_t size = 0;
  for (item = sw_first(array); item != NULL; item = sw_next(item)) size++;
  return size;
}

static bool sw_has(const char *array, const char *text) {
  const char *item = sw_first(array);
  while (item != NULL && !sw_equals(item, text)) item = sw_next(item);
  return item != NULL;
}

/* The messages. */

static void sw_take_approach(sw_client *client, const char *approach) {
  double heading = SW_RADIANS_PER_DEGREE * sw_number(approach, "heading_deg");
  double slope = tan(SW_RADIANS_PER_DEGREE * sw_number(approach, "glide_path_deg"));
  const char *point = sw_first(sw_member(approach, "airborne_table"));
  size_t count = 0;
  client->hello.has_approach = true;
  client->hello.vertical_axis[0] = slope * sin(heading);
  client->hello.vertical_axis[1] = slope * cos(heading);
  client->hello.lateral_axis[0] = cos(heading);
  client->hello.lateral_axis[1] = -sin(heading);
  client->hello.vertical_limit_m = sw_number(approach, "vertical_alert_limit_m");
  client->hello.horizontal_limit_m = sw_number(approach, "lateral_alert_limit_m");
  client->hello.extra_sigma_m = sw_number(approach, "extra_sigma_m");
  client->hello.look_ahead_s = sw_number(approach, "look_ahead_s");
  client->hello.standard_airborne = sw_is(approach, "airborne", "standard");
  client->hello.aad_a_airborne = sw_is(approach, "airborne", "aad_a");
  for (; point != NULL && count < SW_MAX_AIRBORNE_POINTS; point = sw_next(point), count++) {
    client->hello.airborne[count][0] = sw_as_number(sw_first(point));
    client->hello.airborne[count][1] = sw_as_number(sw_next(sw_first(point)));
  }
  /* Without points the sigma is NaN, so an unknown kind or too long a table gives no level. */
  client->hello.airborne_points = sw_is(approach, "airborne", "table") && point == NULL ? count : 0;
  if (sw_is(approach, "airborne", "none")) {
    client->hello.airborne[0][1] = 0;
    client->hello.airborne_points = 1;
  }
}

static void sw_take_hello(sw_client *client, const char *hello) {
  const sw_settings *needs = &client->settings;
  const char *offered = sw_member(hello, "integrity_case");
  const char *mtbs = sw_member(offered, "mtbs_h");
  const char *approach = sw_first(sw_member(hello, "approaches"));
  if (!isnan(sw_number(hello, "silence_ms"))) {
    client->hello.silence_ms = sw_number(hello, "silence_ms");
  }
  client->hello.max_line_bytes = sw_number(hello, "max_line_bytes");
  client->hello.vertical_limit_m = sw_number(hello, "vertical_alert_limit_m");
  client->hello.horizontal_limit_m = sw_number(hello, "horizontal_alert_limit_m");
  client->hello.smoothing_s = sw_number(hello, "smoothing_s");
  client->hello.case_accepted =
      sw_number(offered, "fault_free_risk") <= needs->fault_free_risk &&
      sw_number(offered, "monitor_risk") <= needs->monitor_risk && mtbs != NULL &&
      (strncmp(mtbs, "null", 4) == 0 || sw_as_number(mtbs) <= needs->mtbs_h);
  for (; needs->approach != NULL && approach != NULL; approach = sw_next(approach)) {
    if (sw_is(approach, "id", needs->approach) &&
        sw_has(sw_member(approach, "stations"), needs->station)) {
      sw_take_approach(client, approach);
      return;
    }
  }
}

static double sw_airborne_m(const sw_client *client, const char *satellite) {
  const double(*table)[2] = client->hello.airborne;
  double degrees = sw_number(satellite, "elevation_deg");
  size_t i = 0;
  if (client->hello.standard_airborne || client->hello.aad_a_airborne) {
    double noise_m = client->hello.aad_a_airborne ? 0.15 + 0.43 * exp(-degrees / 6.9)
                                                  : 0.11 + 0.13 * exp(-degrees / 4);
    return sw_number(satellite, "airborne_factor") *
           hypot(0.13 + 0.53 * exp(-degrees / 10), noise_m);
  }
  if (client->hello.airborne_points == 0) return SW_NAN;
  while (i + 1 < client->hello.airborne_points && table[i][0] < degrees) i++;
  if (i == 0 || table[i][0] <= degrees) return table[i][1];
  return table[i][1] + (table[i - 1][1] - table[i][1]) * (table[i][0] - degrees) /
                           (table[i][0] - table[i - 1][0]);
}

/* `entry` is the satellite's in the status, or NULL where no correction applies. */
static void sw_take_correction(const char *entry, sw_range *range) {
  const char *fnav = sw_member(entry, "fnav");
  double iod = sw_number(entry, "iod");
  range->needs_correction = sw_member(entry, "correction_m") != NULL;
  range->correction_rate_m_s = sw_number(entry, "correction_rate_m_s");
  range->satellite.correction_m = sw_number(entry, "correction_m");
  range->satellite.iod = iod >= 0 && iod <= INT16_MAX ? (int)iod : SW_NO_IOD;
  range->satellite.fnav = fnav != NULL && strncmp(fnav, "true", 4) == 0;
}

/* Rule 6. Gives false for a satellite that may not be used, or that lacks a figure. */
static bool sw_take_range(const sw_client *client, const char *satellite, double buffer_ratio,
                          const char *approach, sw_range *range) {
  sw_satellite *taken = &range->satellite;
  double elevation = SW_RADIANS_PER_DEGREE * sw_number(satellite, "elevation_deg");
  double azimuth = SW_RADIANS_PER_DEGREE * sw_number(satellite, "azimuth_deg");
  double sigma_m;
  sw_copy(sw_member(satellite, "id"), taken->id, sizeof taken->id);
  if (!sw_is(satellite, "state", "ok") || strlen(taken->id) != 3) return false;
  sw_copy(sw_member(satellite, "signals"), taken->signals, sizeof taken->signals);
  sw_take_correction(client->settings.approach == NULL ? NULL : satellite, range);
  if (client->settings.approach == NULL) {
    sigma_m = sw_number(satellite, "sigma_inflated_m");
    range->noise_m = sw_number(satellite, "noise_m");
    range->rest_m = buffer_ratio * sw_number(satellite, "sigma_constant_m");
  } else {
    double user_m = hypot(sw_airborne_m(client, satellite), client->hello.extra_sigma_m);
    if (!sw_has(sw_member(approach, "satellites"), taken->id)) return false;
    sigma_m = hypot(buffer_ratio * sw_number(satellite, "sigma_smoothed_m"), user_m);
    range->noise_m = sw_number(satellite, "smoothed_noise_m");
    range->rest_m =
        hypot(buffer_ratio * sw_number(satellite, "sigma_smoothed_constant_m"), user_m / sqrt(2));
  }
  range->direction[0] = cos(elevation) * sin(azimuth);
  range->direction[1] = cos(elevation) * cos(azimuth);
  range->direction[2] = sin(elevation);
  taken->sigma_m = sigma_m;
  taken->weight = 1 / (sigma_m * sigma_m);
  return sigma_m > 0 && isfinite(elevation + azimuth + sigma_m + range->noise_m + range->rest_m);
}

/* Rule 8. */
static sw_usability sw_judge_for_flight(const sw_client *client, const char *status) {
  const char *model_id = client->settings.model_id;
  if (!sw_is(status, "mode", "live")) return SW_NOT_LIVE;
  if (!sw_is(status, "integrity", "assured")) return SW_NOT_ASSURED;
  if (!client->hello.case_accepted) return SW_LAX_CASE;
  return model_id == NULL || sw_is(status, "model_id", model_id) ? SW_USABLE : SW_OTHER_MODEL;
}

/* Rule 3: it replaces all that the last status said. */
static void sw_take_status(sw_client *client, const char *status, int64_t now_ms) {
  const char *satellite = sw_first(sw_member(status, "satellites"));
  const char *approach = NULL;
  double buffer_ratio = sw_number(status, "buffer_ratio");
  double life_s = 2.5 * sw_number(status, "interval_s");
  client->status.state = sw_is(status, "state", "available") ? SW_USABLE : SW_UNAVAILABLE;
  client->status.is_other_case =
      client->case_id != NULL && !sw_is(status, "case_id", client->case_id);
  client->status.for_flight = sw_judge_for_flight(client, status);
  client->status.for_levels = SW_USABLE;
  client->status.received_ms = now_ms;
  client->status.valid_for_ms = sw_number(status, "valid_for_ms");
  client->status.gps_s = 604800 * sw_number(status, "gps_week") + sw_number(status, "gps_tow_s");
  client->status.life_s = life_s < 2 ? 2 : life_s;
  client->status.k_ff = sw_number(status, "k_ff");
  client->status.count = 0;
  if (client->settings.approach != NULL) {
    approach = sw_first(sw_member(status, "approaches"));
    while (approach != NULL && !sw_is(approach, "id", client->settings.approach)) {
      approach = sw_next(approach);
    }
    if (approach == NULL || !client->hello.has_approach) {
      client->status.for_levels = SW_NO_APPROACH;
    } else if (!sw_is(approach, "state", "available")) {
      client->status.for_levels = SW_UNAVAILABLE;
    }
  }
  client->status.vertical_ahead_m = sw_number(approach, "vpl_ahead_m");
  client->status.lateral_ahead_m = sw_number(approach, "lpl_ahead_m");
  client->status.count_in_approach = sw_size(sw_member(approach, "satellites"));
  while (satellite != NULL && client->status.count < SW_MAX_SATELLITES) {
    sw_range *range = &client->status.ranges[client->status.count];
    if (sw_take_range(client, satellite, buffer_ratio, approach, range)) client->status.count++;
    satellite = sw_next(satellite);
  }
}

/* Whether a line, without its line feed, ends in the CRC-32 of what precedes that member. */
static bool sw_crc_fits(const char *line, size_t length) {
  char tail[] = ",\"crc\":\"xxxxxxxx\"}";
  size_t tail_length = sizeof tail - 1, i;
  uint32_t crc = 0xffffffffu;
  int bit;
  if (length < tail_length) return false;
  for (i = 0; i < length - tail_length; i++) {
    crc ^= (unsigned char)line[i];
    for (bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc & 1u) != 0 ? 0xedb88320u : 0u);
  }
  for (i = 0; i < 8; i++) tail[8 + i] = "0123456789abcdef"[(~crc >> (28 - 4 * i)) & 15u];
  return memcmp(line + length - tail_length, tail, tail_length) == 0;
}

/* Rule 1. */
static bool sw_take_line(sw_client *client, int64_t now_ms) {
  const char *line = client->line;
  client->line[client->length] = '\0';
  if (!sw_crc_fits(line, client->length) || sw_skip(line, 0) != line + client->length ||
      sw_number(line, "seq") != client->next_seq) {
    return false;
  }
  if (client->next_seq == 0) {
    if (!sw_is(line, "type", "hello") || sw_number(line, "protocol") != 1) return false;
    sw_take_hello(client, line);
  } else if (sw_is(line, "type", "status") && sw_is(line, "station", client->settings.station)) {
    sw_take_status(client, line, now_ms);
  }
  client->next_seq++;
  client->last_line_ms = now_ms;
  client->length = 0;
  return true;
}

/* The levels: weighted least squares in east, north and up, with a clock for each constellation. */

typedef struct {
  const sw_range *ranges[SW_MAX_SATELLITES];
  size_t count;
  double covariance[3][3];
} sw_solution;

/* The three sums of squares that make up a level. */
typedef struct {
  double variance, measured, rest;
} sw_squares;

static double sw_dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Taking the weighted mean of its constellation off a direction eliminates that clock. */
static void sw_centre(const sw_solution *solution, const sw_range *range, double *row) {
  double weights = 0;
  size_t n, i;
  row[0] = row[1] = row[2] = 0;
  for (n = 0; n < solution->count; n++) {
    const sw_range *other = solution->ranges[n];
    double weight = other->satellite.weight;
    if (other->satellite.id[0] != range->satellite.id[0]) continue;
    weights += weight;
    for (i = 0; i < 3; i++) row[i] += weight * (range->direction[i] - other->direction[i]);
  }
  for (i = 0; i < 3; i++) row[i] /= weights;
}

/* Gives false if the satellites fix no position. */
static bool sw_solve(sw_solution *solution) {
  double normal[3][3] = {{0}}, row[3], weights = 0, determinant;
  size_t n, i, j;
  for (n = 0; n < solution->count; n++) {
    double weight = solution->ranges[n]->satellite.weight;
    sw_centre(solution, solution->ranges[n], row);
    weights += weight;
    for (i = 0; i < 3; i++) {
      for (j = 0; j < 3; j++) normal[i][j] += weight * row[i] * row[j];
    }
  }
  for (i = 0; i < 3; i++) {
    const double *a = normal[(i + 1) % 3], *b = normal[(i + 2) % 3];
    for (j = 0; j < 3; j++) {
      size_t next = (j + 1) % 3, last = (j + 2) % 3;
      solution->covariance[i][j] = a[next] * b[last] - a[last] * b[next];
    }
  }
  determinant = sw_dot(normal[0], solution->covariance[0]);
  if (!(determinant > 1e-13 * weights * weights * weights)) return false;
  for (i = 0; i < 3; i++) {
    for (j = 0; j < 3; j++) solution->covariance[i][j] /= determinant;
  }
  return true;
}

static void sw_add_axis(const sw_solution *solution, const double *axis, sw_squares *squares) {
  double along[3], row[3], measured_m = 0;
  size_t n;
  for (n = 0; n < 3; n++) along[n] = sw_dot(solution->covariance[n], axis);
  for (n = 0; n < solution->count; n++) {
    const sw_range *range = solution->ranges[n];
    double gain;
    sw_centre(solution, range, row);
    gain = range->satellite.weight * sw_dot(along, row);
    measured_m += gain * range->noise_m;
    squares->rest += gain * gain * range->rest_m * range->rest_m;
  }
  squares->variance += sw_dot(along, axis);
  squares->measured += measured_m * measured_m;
}

/* The level of the sigmas, or that of the position check if it is higher. NaN if either is. */
static double sw_level_m(const sw_squares *squares, double k_ff) {
  double of_sigmas = k_ff * sqrt(squares->variance);
  double of_check = sqrt(squares->measured) + k_ff * sqrt(squares->rest);
  return of_sigmas > of_check || isnan(of_sigmas) ? of_sigmas : of_check;
}

/* Rule 7. */
static sw_usability sw_bound(const sw_client *client, sw_solution *solution, sw_levels *levels) {
  static const double north[3] = {0, 1, 0};
  sw_squares vertical = {0, 0, 0}, horizontal = {0, 0, 0};
  double vertical_m, horizontal_m;
  size_t n;
  if (!sw_solve(solution)) return SW_TOO_FEW_SATELLITES;
  sw_add_axis(solution, client->hello.vertical_axis, &vertical);
  sw_add_axis(solution, client->hello.lateral_axis, &horizontal);
  if (client->settings.approach == NULL) sw_add_axis(solution, north, &horizontal);
  vertical_m = sw_level_m(&vertical, client->status.k_ff);
  horizontal_m = sw_level_m(&horizontal, client->status.k_ff);
  if (!isfinite(vertical_m + horizontal_m)) return SW_TOO_FEW_SATELLITES;
  /* A limit is NaN when there is none. */
  if (vertical_m > client->hello.vertical_limit_m ||
      horizontal_m > client->hello.horizontal_limit_m) {
    return SW_ALERT_LIMIT;
  }
  levels->vertical_m = vertical_m;
  levels->horizontal_m = horizontal_m;
  levels->count = solution->count;
  for (n = 0; n < solution->count; n++) {
    memcpy(levels->satellites[n], solution->ranges[n]->satellite.id, 4);
  }
  return SW_USABLE;
}

/* Leaves `ahead` as it is unless the daemon's forecast is for the satellites of `levels`. */
static void sw_look_ahead(const sw_client *client, const sw_levels *levels, sw_ahead *ahead) {
  double vertical_m = client->status.vertical_ahead_m, lateral_m = client->status.lateral_ahead_m;
  if (levels->count != client->status.count_in_approach || !isfinite(vertical_m + lateral_m)) return;
  ahead->seconds = client->hello.look_ahead_s;
  ahead->vertical_m = vertical_m > levels->vertical_m ? vertical_m : levels->vertical_m;
  ahead->lateral_m = lateral_m > levels->horizontal_m ? lateral_m : levels->horizontal_m;
  ahead->within_limits = ahead->vertical_m <= client->hello.vertical_limit_m &&
                         ahead->lateral_m <= client->hello.horizontal_limit_m;
}

/* Rule 9. */
static bool sw_is_timely(const sw_client *client, double gps_s) {
  double age_s = gps_s - client->status.gps_s;
  return age_s >= -SW_TIME_TOLERANCE_S && age_s <= client->status.life_s + SW_TIME_TOLERANCE_S;
}

/* Empties `levels`, and makes every check that does not depend on the caller's satellites. */
static sw_usability sw_check(sw_client *client, int64_t now_ms, double gps_s, sw_levels *levels) {
  levels->vertical_m = levels->horizontal_m = SW_NAN;
  levels->count = 0;
  if (sw_feed(client, NULL, 0, now_ms) != SW_USABLE) return client->link;
  if (client->status.state != SW_USABLE) return client->status.state;
  if (!((double)(now_ms - client->status.received_ms) < client->status.valid_for_ms)) {
    return SW_EXPIRED;
  }
  if (client->status.is_other_case) return SW_OTHER_MODEL;
  if (!client->settings.not_for_flight) {
    if (client->status.for_flight != SW_USABLE) return client->status.for_flight;
    if (!sw_is_timely(client, gps_s)) return SW_TIME_MISMATCH;
  }
  return client->status.for_levels;
}

/* The interface. */

void sw_init(sw_client *client, const sw_settings *settings, char *buffer, size_t capacity) {
  memset(client, 0, sizeof *client);
  client->settings = *settings;
  client->line = buffer;
  client->capacity = capacity;
  client->link = SW_NO_CONNECTION;
}

void sw_pin_case(sw_client *client, const char *case_id) {
  client->case_id = case_id;
  client->status.state = SW_NO_STATUS;
}

void sw_connected(sw_client *client, int64_t now_ms) {
  const char *case_id = client->case_id;
  sw_settings settings = client->settings;
  sw_init(client, &settings, client->line, client->capacity);
  client->case_id = case_id;
  client->link = SW_USABLE;
  client->last_line_ms = now_ms;
  client->hello.silence_ms = SW_HELLO_WAIT_MS;
  client->hello.max_line_bytes = (double)client->capacity;
  client->hello.vertical_axis[2] = 1; /* Up and east, until an approach turns them. */
  client->hello.lateral_axis[0] = 1;
  client->status.state = SW_NO_STATUS;
}

void sw_disconnected(sw_client *client) { client->link = SW_NO_CONNECTION; }

sw_usability sw_feed(sw_client *client, const char *bytes, size_t count, int64_t now_ms) {
  size_t i;
  if (client->link == SW_USABLE &&
      (double)(now_ms - client->last_line_ms) > client->hello.silence_ms) {
    client->link = SW_SILENT;
  }
  for (i = 0; i < count && client->link == SW_USABLE; i++) {
    if (client->length == client->capacity ||
        (double)client->length >= client->hello.max_line_bytes) {
      client->link = SW_BROKEN;
    } else if (bytes[i] != '\n') {
      client->line[client->length++] = bytes[i];
    } else if (!sw_take_line(client, now_ms)) {
      client->link = SW_BROKEN;
    }
  }
  return client->link;
}

sw_usability sw_own_levels(sw_client *client, const char *yours, int64_t now_ms, double gps_s,
                           sw_levels *levels) {
  sw_usability usability = sw_check(client, now_ms, gps_s, levels);
  sw_solution solution;
  size_t n;
  if (usability != SW_USABLE) return usability;
  solution.count = 0;
  for (n = 0; n < client->status.count; n++) {
    const sw_range *range = &client->status.ranges[n];
    if (yours != NULL && strstr(yours, range->satellite.id) == NULL) continue;
    solution.ranges[solution.count++] = range;
  }
  return sw_bound(client, &solution, levels);
}

sw_usability sw_own_guidance(sw_client *client, sw_can_use *yours, void *context, int64_t now_ms,
                             double gps_s, sw_guidance *guidance) {
  sw_usability usability = sw_check(client, now_ms, gps_s, &guidance->levels);
  sw_ahead unknown = {SW_NAN, SW_NAN, SW_NAN, false};
  sw_solution solution;
  size_t n;
  guidance->smoothing_s = SW_NAN;
  guidance->ahead = unknown;
  if (usability != SW_USABLE) return usability;
  if (!sw_is_timely(client, gps_s)) return SW_TIME_MISMATCH;
  solution.count = 0;
  for (n = 0; n < client->status.count; n++) {
    const sw_range *range = &client->status.ranges[n];
    sw_satellite satellite = range->satellite;
    satellite.correction_m += (gps_s - client->status.gps_s) * range->correction_rate_m_s;
    if (range->needs_correction && !isfinite(satellite.correction_m)) continue;
    if (yours != NULL && !yours(&satellite, context)) continue;
    guidance->satellites[solution.count] = satellite;
    solution.ranges[solution.count++] = range;
  }
  usability = sw_bound(client, &solution, &guidance->levels);
  if (usability == SW_USABLE && client->settings.approach != NULL) {
    guidance->smoothing_s = client->hello.smoothing_s;
    sw_look_ahead(client, &guidance->levels, &guidance->ahead);
  }
  return usability;
}

const char *sw_name(sw_usability usability) {
  static const char *const names[] = {
      "no_connection", "broken",      "silent",             "no_status",   "unavailable",
      "expired",       "not_live",    "not_assured",        "lax_case",    "other_model",
      "time_mismatch", "no_approach", "too_few_satellites", "alert_limit", "usable"};
  return names[usability];
}

#ifdef SW_POSIX_MAIN
/* An example that follows a daemon, and prints a line whenever the answer changes. */
#include <arpa/inet.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

static double seconds_on(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static int64_t now_ms(void) { return (int64_t)(1000 * seconds_on(CLOCK_MONOTONIC)); }

static void show(sw_client *client, const char *yours) {
  static char shown[128];
  char text[sizeof shown];
  sw_levels levels;
  /* The host's clock, with 18 leap seconds, stands in for a GNSS receiver's. */
  double gps_s = seconds_on(CLOCK_REALTIME) - 315964800 + 18;
  sw_usability usability = sw_own_levels(client, yours, now_ms(), gps_s, &levels);
  snprintf(text, sizeof text, "%s", sw_name(usability));
  if (usability == SW_USABLE) {
    snprintf(text, sizeof text, "usable %.3f m %.3f m %zu satellites",
             ceil(1000 * levels.vertical_m) / 1000, ceil(1000 * levels.horizontal_m) / 1000,
             levels.count);
  }
  if (strcmp(text, shown) != 0) {
    strcpy(shown, text);
    if (puts(text) == EOF || fflush(stdout) == EOF) exit(1);
  }
}

/* Returns when the connection has ended or can no longer be believed. */
static void follow(sw_client *client, int socket_fd, const char *yours) {
  sw_usability link = SW_USABLE;
  sw_connected(client, now_ms());
  while (link == SW_USABLE) {
    char bytes[16384];
    ssize_t count = 0;
    struct pollfd waiting = {.fd = socket_fd, .events = POLLIN};
    if (poll(&waiting, 1, 50) > 0 && (count = read(socket_fd, bytes, sizeof bytes)) <= 0) return;
    link = sw_feed(client, bytes, (size_t)count, now_ms());
    show(client, yours);
  }
}

int main(int argc, char **argv) {
  static char buffer[512 * 1024];
  static sw_client client;
  sw_settings settings = {.fault_free_risk = 6e-6, .monitor_risk = 1e-6, .mtbs_h = 3600};
  struct sockaddr_in address = {.sin_family = AF_INET};
  const char *yours = NULL, *case_id = NULL;
  long port = 0;
  int option;
  while ((option = getopt(argc, argv, "a:c:m:ns:")) != -1 && option != '?') {
    if (option == 'a') settings.approach = optarg;
    if (option == 'c') case_id = optarg;
    if (option == 'm') settings.model_id = optarg;
    if (option == 'n') settings.not_for_flight = true;
    if (option == 's') yours = optarg;
  }
  if (option == '?' || argc - optind != 3 ||
      inet_pton(AF_INET, argv[optind], &address.sin_addr) != 1 ||
      (port = strtol(argv[optind + 1], NULL, 10)) < 1 || port > 65535) {
    fprintf(stderr,
            "usage: %s [-a APPROACH] [-s G05,G07,...] [-m MODEL_ID] [-c CASE_ID] [-n]"
            " IPV4 PORT STATION\n"
            "  -n: not for flight, as against the demo\n",
            argv[0]);
    return 2;
  }
  address.sin_port = htons((uint16_t)port);
  settings.station = argv[optind + 2];
  sw_init(&client, &settings, buffer, sizeof buffer);
  sw_pin_case(&client, case_id);
  for (;;) {
    int socket_fd = socket(AF_INET, SOCK_STREAM, 0);
    if (connect(socket_fd, (struct sockaddr *)&address, sizeof address) == 0) {
      follow(&client, socket_fd, yours);
    }
    close(socket_fd);
    sw_disconnected(&client);
    show(&client, yours);
    sleep(1);
  }
}
#endif
#endif
