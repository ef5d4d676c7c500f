package dev.sigmawatch.publish;

import dev.sigmawatch.monitor.WireName;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON as ASCII bytes. A number that is not finite becomes null.
 *
 * <p>It does not use Jackson's generator, with which a status takes a fifth longer to write
 * (docs/benchmarks.md). Jackson also has no way to print a fixed count of decimals without
 * allocating, and a status is mostly such numbers.
 */
public final class JsonWriter {
  private static final long[] POWERS_OF_TEN = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
  };

  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_EXACT = 9e15;

  private static final int LONGEST_NUMBER = 20;

  private byte[] bytes;
  private int length;
  private boolean needsComma;

  public JsonWriter(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  /** Starts an object's member. The name must need no escaping. */
  public JsonWriter name(String name) {
    separate();
    put('"');
    put(name);
    put('"');
    put(':');
    needsComma = false;
    return this;
  }

  public JsonWriter beginObject() {
    return open('{');
  }

  public JsonWriter endObject() {
    return close('}');
  }

  public JsonWriter beginArray() {
    return open('[');
  }

  public JsonWriter endArray() {
    return close(']');
  }

  public JsonWriter nullValue() {
    return literal("null");
  }

  public JsonWriter value(boolean value) {
    return literal(value ? "true" : "false");
  }

  public JsonWriter value(long value) {
    return literal(Long.toString(value));
  }

  public JsonWriter value(@Nullable WireName value) {
    return text(value == null ? null : value.wireName());
  }

  /** The value's {@code toString}, escaped. */
  public JsonWriter text(@Nullable Object value) {
    if (value == null) {
      return nullValue();
    }
    String text = value.toString();
    separate();
    put('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        put('\\');
        put(c);
      } else if (c < ' ' || c > '~') {
        put("\\u");
        put(Integer.toHexString(0x10000 | c).substring(1));
      } else {
        put(c);
      }
    }
    put('"');
    return this;
  }

  /** With every digit, for settings and other values that are written seldom. */
  public JsonWriter exact(@Nullable Double value) {
    return value == null || !Double.isFinite(value) ? nullValue() : literal(value.toString());
  }

  /** Rounded to the nearest, with up to nine decimals. */
  public JsonWriter rounded(double value, int decimals) {
    return scaled(value, Math.rint(value * POWERS_OF_TEN[decimals]), decimals);
  }

  /** Never less than the value, as a bound must be. */
  public JsonWriter roundedUp(double value, int decimals) {
    double units = Math.ceil(value * POWERS_OF_TEN[decimals]);
    // The product is itself rounded, and may have lost what was above a whole number.
    return scaled(value, units / POWERS_OF_TEN[decimals] < value ? units + 1 : units, decimals);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, StandardCharsets.US_ASCII);
  }

  private JsonWriter scaled(double value, double units, int decimals) {
    if (!Double.isFinite(value)) {
      return nullValue();
    }
    if (Math.abs(units) > LARGEST_EXACT) {
      return exact(value);
    }
    separate();
    if (units < 0) {
      put('-');
    }
    long rest = (long) Math.abs(units);
    int places = decimals;
    while (places > 1 && rest % 10 == 0) {
      rest /= 10;
      places--;
    }
    reserve(LONGEST_NUMBER);
    int end = length + LONGEST_NUMBER;
    int start = end;
    for (int digit = 0; digit <= places || rest > 0; digit++) {
      if (digit == places && places > 0) {
        bytes[--start] = '.';
      }
      bytes[--start] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    System.arraycopy(bytes, start, bytes, length, end - start);
    length += end - start;
    return this;
  }

  private JsonWriter open(char bracket) {
    separate();
    put(bracket);
    needsComma = false;
    return this;
  }

  private JsonWriter close(char bracket) {
    put(bracket);
    needsComma = true;
    return this;
  }

  private JsonWriter literal(String ascii) {
    separate();
    put(ascii);
    return this;
  }

  private void separate() {
    if (needsComma) {
      put(',');
    }
    needsComma = true;
  }

  private void put(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
  }

  // The deprecated method drops each character's high byte: right for ASCII, and a plain copy.
  @SuppressWarnings("deprecation")
  private void put(String ascii) {
    reserve(ascii.length());
    ascii.getBytes(0, ascii.length(), bytes, length);
    length += ascii.length();
  }

  private void reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }
}
