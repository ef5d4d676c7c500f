package dev.sigmawatch.gnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BySatelliteTest {

  @Test
  void mapsOnSeveralThreadsEachAgreeWithATreeMap() {
    Executor ownThread = task -> new Thread(task).start();
    IntStream.range(0, 4)
        .mapToObj(seed -> CompletableFuture.runAsync(() -> compareMaps(seed), ownThread))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static void compareMaps(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BySatellite<Integer> map = new BySatellite<>();
    Map<Satellite, Integer> peer = new TreeMap<>();
    for (int step = 0; step < 5000; step++) {
      Satellite satellite = Satellite.ofIndex(random.nextInt(Satellite.COUNT));
      assertThat(map.get(satellite)).isEqualTo(peer.get(satellite));
      if (random.nextBoolean()) {
        map.put(satellite, step);
        peer.put(satellite, step);
      } else {
        map.remove(satellite);
        peer.remove(satellite);
      }
    }
    List<Map.Entry<Satellite, Integer>> seen = new ArrayList<>();
    map.forEach((satellite, value) -> seen.add(Map.entry(satellite, value)));
    assertThat(seen).isNotEmpty().containsExactlyElementsOf(peer.entrySet());
    map.clear();
    assertThat(peer.keySet()).allMatch(satellite -> map.get(satellite) == null);
  }
}
