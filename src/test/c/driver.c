/*
 * Lets a test drive the C client through its standard input, with no socket or clock.
 *
 *   new STATION APPROACH|- FLIGHT FAULT_FREE_RISK MONITOR_RISK MTBS_H MODEL|-
 *   pin CASE|-
 *   connect NOW
 *   disconnect
 *   feed NOW COUNT        followed by a line feed and that many bytes
 *   ask NOW GPS YOURS|*   answers: USABILITY VERTICAL HORIZONTAL SATELLITE...
 *   guide NOW GPS YOURS|* answers with that line, and then: SMOOTHING, the four members of the
 *                         look-ahead, and the seven of each satellite
 */
#include <inttypes.h>
#include <stdio.h>

#include "sigmawatch_client.c"

static sw_client client;

static bool start(void) {
  static char buffer[512 * 1024], station[80], approach[80], model[80];
  /* By position, as a released program may have it: one more member would fail -Wextra. */
  sw_settings settings = {station, NULL, false, 0, 0, 0, NULL};
  int flight;
  if (scanf("%79s %79s %d %lf %lf %lf %79s", station, approach, &flight, &settings.fault_free_risk,
            &settings.monitor_risk, &settings.mtbs_h, model) != 7) {
    return false;
  }
  settings.approach = approach[0] == '-' ? NULL : approach;
  settings.model_id = model[0] == '-' ? NULL : model;
  settings.not_for_flight = flight == 0;
  sw_init(&client, &settings, buffer, sizeof buffer);
  return true;
}

static bool feed(int64_t now_ms) {
  static char bytes[1024 * 1024];
  size_t count;
  if (scanf("%zu", &count) != 1 || getchar() != '\n' || count > sizeof bytes ||
      fread(bytes, 1, count, stdin) != count) {
    return false;
  }
  sw_feed(&client, bytes, count, now_ms);
  return true;
}

static bool pin(void) {
  static char case_id[80];
  if (scanf("%79s", case_id) != 1) return false;
  sw_pin_case(&client, case_id[0] == '-' ? NULL : case_id);
  return true;
}

static void print_levels(sw_usability usability, const sw_levels *levels) {
  printf("%s %.17g %.17g", sw_name(usability), levels->vertical_m, levels->horizontal_m);
  for (size_t i = 0; i < levels->count; i++) printf(" %s", levels->satellites[i]);
  puts("");
}

static bool is_listed(const sw_satellite *satellite, void *ids) {
  return strstr(ids, satellite->id) != NULL;
}

static void guide(char *yours, int64_t now_ms, double gps_s) {
  sw_guidance guidance;
  sw_can_use *can_use = yours == NULL ? NULL : is_listed;
  print_levels(sw_own_guidance(&client, can_use, yours, now_ms, gps_s, &guidance), &guidance.levels);
  printf("%.17g %.17g %.17g %.17g %d", guidance.smoothing_s, guidance.ahead.seconds,
         guidance.ahead.vertical_m, guidance.ahead.lateral_m, guidance.ahead.within_limits);
  for (size_t i = 0; i < guidance.levels.count; i++) {
    const sw_satellite *one = &guidance.satellites[i];
    printf(" %s %s %.17g %.17g %.17g %d %d", one->id, one->signals, one->sigma_m, one->weight,
           one->correction_m, one->iod, one->fnav);
  }
  puts("");
}

static bool ask(int64_t now_ms, bool for_guidance) {
  char ids[2048], *yours;
  double gps_s;
  sw_levels levels;
  if (scanf("%lf %2047s", &gps_s, ids) != 2) return false;
  yours = ids[0] == '*' ? NULL : ids;
  if (for_guidance) {
    guide(yours, now_ms, gps_s);
  } else {
    print_levels(sw_own_levels(&client, yours, now_ms, gps_s, &levels), &levels);
  }
  return fflush(stdout) != EOF;
}

int main(void) {
  char command[16];
  int64_t now_ms;
  bool good = true;
  while (good && scanf("%15s", command) == 1) {
    if (strcmp(command, "new") == 0) {
      good = start();
    } else if (strcmp(command, "pin") == 0) {
      good = pin();
    } else if (strcmp(command, "disconnect") == 0) {
      sw_disconnected(&client);
    } else if (scanf("%" SCNd64, &now_ms) != 1) {
      good = false;
    } else if (strcmp(command, "connect") == 0) {
      sw_connected(&client, now_ms);
    } else if (strcmp(command, "feed") == 0) {
      good = feed(now_ms);
    } else {
      good = ask(now_ms, strcmp(command, "guide") == 0);
    }
  }
  return good ? 0 : 1;
}
