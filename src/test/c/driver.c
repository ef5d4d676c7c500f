/*
 * Lets a test drive the C client through its standard input, with no socket or clock.
 *
 *   new STATION APPROACH|- FLIGHT FAULT_FREE_RISK MONITOR_RISK MTBS_H MODEL|-
 *   connect NOW
 *   disconnect
 *   feed NOW COUNT        followed by a line feed and that many bytes
 *   ask NOW GPS YOURS|*   answers: USABILITY VERTICAL HORIZONTAL SATELLITE...
 */
#include <inttypes.h>
#include <stdio.h>

#include "sigmawatch_client.c"

static sw_client client;

static bool start(void) {
  static char buffer[512 * 1024], station[80], approach[80], model[80];
  sw_settings settings = {.station = station};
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

static bool ask(int64_t now_ms) {
  char yours[2048];
  double gps_s;
  sw_levels levels;
  sw_usability usability;
  if (scanf("%lf %2047s", &gps_s, yours) != 2) return false;
  usability = sw_own_levels(&client, yours[0] == '*' ? NULL : yours, now_ms, gps_s, &levels);
  printf("%s %.17g %.17g", sw_name(usability), levels.vertical_m, levels.horizontal_m);
  for (size_t i = 0; i < levels.count; i++) printf(" %s", levels.satellites[i]);
  return puts("") != EOF && fflush(stdout) != EOF;
}

int main(void) {
  char command[16];
  int64_t now_ms;
  bool good = true;
  while (good && scanf("%15s", command) == 1) {
    if (strcmp(command, "new") == 0) {
      good = start();
    } else if (strcmp(command, "disconnect") == 0) {
      sw_disconnected(&client);
    } else if (scanf("%" SCNd64, &now_ms) != 1) {
      good = false;
    } else if (strcmp(command, "connect") == 0) {
      sw_connected(&client, now_ms);
    } else {
      good = strcmp(command, "feed") == 0 ? feed(now_ms) : ask(now_ms);
    }
  }
  return good ? 0 : 1;
}
