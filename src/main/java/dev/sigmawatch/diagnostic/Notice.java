package dev.sigmawatch.diagnostic;

/**
 * Something that the operator should know.
 *
 * @param key the same for every notice of one kind, so that repeats are counted and not logged
 * @param text what happened and what to do about it
 */
public record Notice(boolean warning, String key, String text) {
  public static Notice info(String key, String text) {
    return new Notice(false, key, text);
  }

  public static Notice warning(String key, String text) {
    return new Notice(true, key, text);
  }
}
