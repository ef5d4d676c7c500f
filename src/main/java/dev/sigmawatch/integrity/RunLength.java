package dev.sigmawatch.integrity;

/**
 * The mean number of samples until a CUSUM of squared Gaussian samples alarms, from its Markov
 * chain.
 *
 * <p>The states are evenly spaced sums from zero to the threshold. A step that lands between states
 * is shared among three neighbours by quadratic interpolation, which keeps the step's mean and
 * variance. Some 60 states then do the work of thousands with plain rounding.
 */
final class RunLength {
  private static final double SPACING = 0.5;

  /** Steps of exactly the cap make the run length jump, and a jump needs finer states. */
  private static final double SPACING_WITH_JUMPS = 0.1;

  private static final double NEGLIGIBLE_CAP_PROBABILITY = 0.003;
  private static final int MIN_PANELS = 16;
  private static final int MAX_PANELS = 300;

  // Four-point Gauss-Legendre quadrature on [-1, 1]. Hipparchus takes 200 ms to derive such a rule.
  private static final double[] NODES = {
    -0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526
  };
  private static final double[] WEIGHTS = {
    0.3478548451374538, 0.6521451548625461, 0.6521451548625461, 0.3478548451374538
  };

  private final CusumDesign test;
  private final double sigma;
  private final double capProbability;
  private final double spacing;

  /** The highest state. It is even, as each panel of the interpolation spans two spacings. */
  private final int top;

  /** How many states one step can fall. */
  private final int reach;

  private final double[] samplesFromState;

  RunLength(CusumDesign test, double sigma) {
    this.test = test;
    this.sigma = sigma;
    capProbability = 2 * Gaussian.tail(Math.sqrt(test.cap()) / sigma);
    double wanted = capProbability > NEGLIGIBLE_CAP_PROBABILITY ? SPACING_WITH_JUMPS : SPACING;
    double panels = Math.ceil(test.threshold() / (2 * wanted));
    top = 2 * (int) Math.max(MIN_PANELS, Math.min(MAX_PANELS, panels));
    spacing = test.threshold() / top;
    reach = (int) Math.min(top, test.k() / spacing + 2);
    samplesFromState = solve();
  }

  /** The mean number of samples to an alarm from any sum up to the threshold. */
  double from(double sum) {
    // Interpolation would blur whether some steps of exactly the cap just cross the threshold.
    double cappedRise = test.cap() - test.k();
    boolean followCap = capProbability > NEGLIGIBLE_CAP_PROBABILITY && cappedRise > spacing;
    if (sum == 0 && !followCap) {
      return samplesFromState[0];
    }
    double samples = 1 + (1 - probabilityOfRisingOver(-sum)) * samplesFromState[0];
    for (int panel = 0; panel < top; panel += 2) {
      double[] shares = panelShares(panel * spacing - sum, !followCap);
      for (int i = 0; i < 3; i++) {
        samples += shares[i] * samplesFromState[panel + i];
      }
    }
    if (followCap && sum + cappedRise <= test.threshold()) {
      samples += capProbability * from(sum + cappedRise);
    }
    return samples;
  }

  /**
   * Removes the states from the top down, passing each one's moves, alarms and time to the states
   * that lead to it. No pivot is found by subtracting from one, so rare alarms keep their digits
   * (the method of Grassmann, Taksar and Heyman).
   */
  private double[] solve() {
    double[][] moves = transitions();
    double[] alarm = new double[top + 1];
    double[] samples = new double[top + 1];
    double[] leaving = new double[top + 1];
    for (int state = 0; state <= top; state++) {
      alarm[state] = probabilityOfRisingOver((top - state) * spacing);
      samples[state] = 1;
    }
    for (int state = top; state >= 0; state--) {
      int lowest = Math.max(0, state - reach);
      double[] removed = moves[state];
      leaving[state] = alarm[state];
      for (int to = lowest; to < state; to++) {
        leaving[state] += removed[to];
      }
      for (int from = 0; from < state; from++) {
        double[] row = moves[from];
        double visits = row[state] / leaving[state];
        for (int to = lowest; to < state; to++) {
          row[to] += visits * removed[to];
        }
        alarm[from] += visits * alarm[state];
        samples[from] += visits * samples[state];
      }
    }
    for (int state = 0; state <= top; state++) {
      for (int to = Math.max(0, state - reach); to < state; to++) {
        samples[state] += moves[state][to] * samples[to];
      }
      samples[state] /= leaving[state];
    }
    return samples;
  }

  private double[][] transitions() {
    // The shares depend only on how far the panel lies from the state.
    double[][] sharesByOffset = new double[reach + top][];
    for (int offset = -reach; offset < top; offset++) {
      sharesByOffset[offset + reach] = panelShares(offset * spacing, true);
    }
    double[][] moves = new double[top + 1][top + 1];
    for (int state = 0; state <= top; state++) {
      double[] row = moves[state];
      row[0] = 1 - probabilityOfRisingOver(-state * spacing);
      for (int panel = Math.max(0, state - reach + 1) / 2 * 2; panel < top; panel += 2) {
        double[] shares = sharesByOffset[panel - state + reach];
        row[panel] += shares[0];
        row[panel + 1] += shares[1];
        row[panel + 2] += shares[2];
      }
    }
    return moves;
  }

  private double probabilityOfRisingOver(double rise) {
    double square = rise + test.k();
    if (square <= 0) {
      return 1;
    }
    return square >= test.cap() ? 0 : 2 * Gaussian.tail(Math.sqrt(square) / sigma);
  }

  /** What the three states of a panel get of the steps that land in it, given the rise to it. */
  private double[] panelShares(double rise, boolean withCappedSteps) {
    double[] shares = new double[3];
    double firstSquare = rise + test.k();
    double lastSquare = firstSquare + 2 * spacing;
    if (lastSquare <= 0 || firstSquare >= test.cap()) {
      return shares;
    }
    // Integrating over z, not its square, avoids the pole that the square's density has at zero.
    double low = Math.sqrt(Math.max(0, firstSquare));
    double halfWidth = (Math.sqrt(Math.min(lastSquare, test.cap())) - low) / 2;
    for (int i = 0; i < NODES.length; i++) {
      double z = low + halfWidth * (1 + NODES[i]);
      double probability = 2 * WEIGHTS[i] * halfWidth * Gaussian.density(z / sigma) / sigma;
      share(probability, (z * z - firstSquare) / spacing, shares);
    }
    if (withCappedSteps && test.cap() <= lastSquare) {
      shareCappedStep((test.cap() - firstSquare) / spacing, shares);
    }
    return shares;
  }

  /**
   * Rare capped steps are shared linearly. Their states are too coarse for the jump in the alarm
   * probability, across which a negative quadratic weight can make the run length negative.
   */
  private void shareCappedStep(double position, double[] shares) {
    if (capProbability > NEGLIGIBLE_CAP_PROBABILITY) {
      share(capProbability, position, shares);
      return;
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] += capProbability * Math.max(0, 1 - Math.abs(position - i));
    }
  }

  /** Lagrange weights for a position from 0 to 2. */
  private static void share(double probability, double position, double[] shares) {
    shares[0] += probability * (position - 1) * (position - 2) / 2;
    shares[1] += probability * position * (2 - position);
    shares[2] += probability * position * (position - 1) / 2;
  }
}
