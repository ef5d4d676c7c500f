package dev.sigmawatch.monitor;

/**
 * What becomes of an arc's constant while its satellite is latched.
 *
 * <p>One that rested on several samples before the alarm is held as it is, so that a step is judged
 * against the time before it and cannot be absorbed. Any other was estimated during the fault. It
 * is started afresh whenever a sample contradicts it, and only the range check vouches for it.
 */
final class LatchedConstant {
  private static final int TRUSTED_SAMPLES = 3;

  /** A sample this far out contradicts the constant. */
  private static final double CONTRADICTING_Z = 3;

  /** This many samples, all out on one side, are a step and not noise. */
  private static final int STEP_SAMPLES = 3;

  private boolean wasLatched;
  private boolean held;
  private int samples;
  private int above;
  private int below;

  enum Action {
    UPDATE,
    HOLD,
    DROP
  }

  /** Called at the end of every tested epoch, with the samples that the constant rests on. */
  Action decide(boolean latched, int samplesInConstant, boolean sampled, double z) {
    boolean fresh = latched && !wasLatched;
    wasLatched = latched;
    if (!latched || fresh) {
      held = fresh && samplesInConstant >= TRUSTED_SAMPLES;
      samples = 0;
      above = 0;
      below = 0;
    }
    if (held) {
      samples += sampled ? 1 : 0;
      above += sampled && z > CONTRADICTING_Z ? 1 : 0;
      below += sampled && z < -CONTRADICTING_Z ? 1 : 0;
      return Action.HOLD;
    }
    boolean contradicted = latched && sampled && (fresh || Math.abs(z) > CONTRADICTING_Z);
    return contradicted ? Action.DROP : Action.UPDATE;
  }

  void onDropped() {
    held = false;
  }

  /** Whether every sample against the held constant was out on one side, up to its arc's end. */
  boolean hasStandingStep() {
    return samples >= STEP_SAMPLES && Math.max(above, below) == samples;
  }
}
