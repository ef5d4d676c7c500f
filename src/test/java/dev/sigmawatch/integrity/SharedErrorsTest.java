package dev.sigmawatch.integrity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.orbit.Troposphere;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SharedErrorsTest {
  @Test
  void theSpreadVarianceCoversTheSharedErrorsOnEverySubsetAndAxis() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      SharedErrors shared = new SharedErrors();
      shared.clear(0.2);
      Projection subset = new Projection();
      List<LookAngles> used = new ArrayList<>();
      for (int i = 0; i < 14; i++) {
        Constellation system = i % 2 == 0 ? Constellation.GPS : Constellation.GALILEO;
        LookAngles angles = LookAngles.ofDegrees(random.nextDouble(360), random.nextDouble(10, 90));
        shared.add(system, angles);
        if (random.nextDouble() < 0.7) {
          subset.add(system.index(), angles, 0, Math.pow(random.nextDouble(0.5, 3), 2));
          used.add(angles);
        }
      }
      shared.solve();
      if (subset.solve(0)) {
        double heading = random.nextDouble(360);
        for (LevelAxis axis :
            List.of(
                Approach.standard("a", heading).verticalAxis(),
                Approach.standard("a", heading).lateralAxis())) {
          Vector3 direction = axis.first();
          double spread = 0;
          double troposphere = 0;
          for (int i = 0; i < used.size(); i++) {
            double gain = subset.row(i).weight * subset.row(i).response.dot(direction);
            spread += Math.pow(gain * shared.addTo(0, used.get(i)), 2);
            troposphere += 0.12 * gain * Troposphere.mapping(used.get(i).up());
          }
          double position =
              0.01 * (Math.pow(direction.east, 2) + Math.pow(direction.north, 2))
                  + 0.04 * Math.pow(direction.up, 2);
          assertThat(spread).isGreaterThanOrEqualTo(troposphere * troposphere + position);
        }
      }
    }
  }
}
