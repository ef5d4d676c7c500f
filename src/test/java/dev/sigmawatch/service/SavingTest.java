package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavingTest {
  @TempDir Path folder;

  @Test
  void everyStationSavesOnceAMinuteButNotAllInTheSameSeconds() throws IOException {
    try (SimulatedDaemon daemon = new SimulatedDaemon(folder, "")) {
      for (int station = 0; station < 6; station++) {
        daemon.addStation("s" + station, 1);
      }
      daemon.start().runUntilAvailable();

      List<Integer> saved = new ArrayList<>();
      Set<String> seen = states(daemon);
      for (int second = 0; second < 61; second++) {
        daemon.run(1);
        Set<String> before = seen;
        seen = states(daemon);
        saved.add((int) seen.stream().filter(state -> !before.contains(state)).count());
      }

      assertThat(saved).containsOnly(0, 1);
      assertThat(saved.stream().mapToInt(count -> count).sum()).isBetween(6, 7);
    }
  }

  private static Set<String> states(SimulatedDaemon daemon) throws IOException {
    Set<String> states = new HashSet<>();
    try (Stream<Path> files = Files.walk(daemon.stateDir())) {
      for (Path file : files.filter(one -> one.endsWith("state.bin")).toList()) {
        states.add(file + HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return states;
  }
}
