package dev.sigmawatch.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Collected;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/**
 * Keeps the targets working between fuzzing runs. A broken seed would leave its parser unreached.
 */
class FuzzSeedsTest {
  @Test
  void everyStreamSeedPassesItsTargetWholeAndCutShort() {
    for (byte[] seed : Rtcm3Target.seeds()) {
      Rtcm3Target.fuzzerTestOneInput(seed);
      Rtcm3Target.fuzzerTestOneInput(Arrays.copyOf(seed, seed.length / 2));
    }
    for (byte[] seed : UbxTarget.seeds()) {
      UbxTarget.fuzzerTestOneInput(seed);
      UbxTarget.fuzzerTestOneInput(Arrays.copyOf(seed, seed.length / 2));
    }
  }

  @Test
  void everyRinexSeedIsASoundFileWithContent() throws IOException {
    for (byte[] seed : RinexSeeds.all()) {
      RinexTarget.fuzzerTestOneInput(seed);
      Collected found = new Collected();
      RinexTarget.read(seed, found);
      assertThat(found.notices).isEmpty();
      assertThat(found.epochs.size() > 1 || !found.ephemerides.isEmpty()).isTrue();
    }
  }

  @Test
  void everySp3SeedGivesPositions() throws IOException {
    for (byte[] seed : Sp3Target.seeds()) {
      assertThat(Sp3Target.servedLooks(seed)).isGreaterThan(5);
    }
  }

  @Test
  void theNtripSeedsThatAreStreamsGiveTheirData() {
    NtripTarget.seeds().forEach(NtripTarget::fuzzerTestOneInput);
    assertThat(NtripTarget.streamed(NtripTarget.seeds().get(1), 1)).asString().isEqualTo("data!");
  }
}
