package dev.sigmawatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ThinningTest {
  private final double[] values = new SplittableRandom(1).doubles(1_000_000).toArray();

  @Test
  void lineKeepsItsEndsSpikesAndGaps() {
    values[123_456] = 9;
    values[123_457] = Double.NaN;
    values[123_458] = -9;
    assertThat(Thinning.ofLine(values))
        .hasSizeLessThan(5000)
        .isSorted()
        .contains(0, 123_456, 123_457, 123_458, values.length - 1);
    assertThat(Thinning.ofLine(new double[] {1, 1, 1})).containsExactly(0, 1, 2);
    assertThat(Thinning.ofLine(new double[0])).isEmpty();
  }

  @Test
  void scatterKeepsAnOutlierAndDropsWhatCannotBeDrawn() {
    double[] y = values.clone();
    y[0] = Double.NaN;
    y[1] = 0;
    y[999_000] = 50;
    assertThat(Thinning.ofScatter(values, Axis.linear("x"), y, Axis.log("y")))
        .hasSizeLessThan(5000)
        .contains(999_000)
        .doesNotContain(0, 1);
  }
}
