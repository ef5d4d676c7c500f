package dev.sigmawatch.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.sigmawatch.monitor.status.WireName;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON as bytes, all ASCII but for {@link #utf8}. A number that is not finite becomes null.
 *
 * <p>It does not use Jackson's generator, with which a status takes a fifth longer to write.
 * Jackson also has no way to print a fixed count of decimals without allocating, and a status is
 * mostly such numbers.
 */
public final class JsonWriter {
  private static final long[] POWERS_OF_TEN = new long[17];

  static {
    POWERS_OF_TEN[0] = 1;
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
    }
  }

  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_EXACT = 9e15;

  private static final int LONGEST_NUMBER = 20;
  private static final int LONGEST_ESCAPE = 6;

  private byte[] bytes;
  private int length;
  private boolean needsComma;

  public JsonWriter(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  /** Starts afresh in the same buffer, which overwrites what {@link #written} gave. */
  public void clear() {
    length = 0;
    needsComma = false;
  }

  /** Starts an object's member. The name must need no escaping. */
  public JsonWriter name(String name) {
    int at = begin(name.length() + 3);
    bytes[at] = '"';
    at = copy(name, at + 1);
    bytes[at] = '"';
    bytes[at + 1] = ':';
    length = at + 2;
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
    int at = begin(LONGEST_ESCAPE * text.length() + 2);
    byte[] out = bytes;
    out[at++] = '"';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out[at++] = '\\';
        out[at++] = (byte) c;
      } else if (c < ' ' || c > '~') {
        at = copy("\\u" + Integer.toHexString(0x10000 | c).substring(1), at);
      } else {
        out[at++] = (byte) c;
      }
    }
    out[at] = '"';
    length = at + 1;
    return this;
  }

  /**
   * A string in UTF-8 with only the escapes that JSON requires, so that stored text stays readable.
   */
  public JsonWriter utf8(String text) {
    byte[] escaped =
        new String(JsonStringEncoder.getInstance().quoteAsString(text))
            .getBytes(StandardCharsets.UTF_8);
    int at = begin(escaped.length + 2);
    bytes[at] = '"';
    System.arraycopy(escaped, 0, bytes, at + 1, escaped.length);
    length = at + escaped.length + 2;
    bytes[length - 1] = '"';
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

  /** Rounded up, so that a written bound is never less than the computed one. */
  public JsonWriter roundedUp(double value, int decimals) {
    double units = Math.ceil(value * POWERS_OF_TEN[decimals]);
    // The product is itself rounded, and may have lost what was above a whole number.
    return scaled(value, units / POWERS_OF_TEN[decimals] < value ? units + 1 : units, decimals);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  /** The bytes written so far, without a copy. */
  public ByteBuffer written() {
    return ByteBuffer.wrap(bytes, 0, length).asReadOnlyBuffer();
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, StandardCharsets.UTF_8);
  }

  private JsonWriter scaled(double value, double units, int decimals) {
    if (!Double.isFinite(value)) {
      return nullValue();
    }
    if (Math.abs(units) > LARGEST_EXACT) {
      return exact(value);
    }
    long rest = (long) Math.abs(units);
    int places = decimals;
    while (places > 1 && rest % 10 == 0) {
      rest /= 10;
      places--;
    }
    int digits = places + 1;
    while (digits < POWERS_OF_TEN.length && rest >= POWERS_OF_TEN[digits]) {
      digits++;
    }
    int start = begin(LONGEST_NUMBER);
    byte[] out = bytes;
    if (units < 0) {
      out[start++] = '-';
    }
    int at = start + digits + (places > 0 ? 1 : 0);
    length = at;
    for (int digit = 0; digit < digits; digit++) {
      if (digit == places && places > 0) {
        out[--at] = '.';
      }
      long tens = rest / 10;
      out[--at] = (byte) ('0' + rest - 10 * tens);
      rest = tens;
    }
    return this;
  }

  private JsonWriter open(char bracket) {
    int at = begin(1);
    bytes[at] = (byte) bracket;
    length = at + 1;
    needsComma = false;
    return this;
  }

  private JsonWriter close(char bracket) {
    reserve(1);
    bytes[length++] = (byte) bracket;
    needsComma = true;
    return this;
  }

  private JsonWriter literal(String ascii) {
    length = copy(ascii, begin(ascii.length()));
    return this;
  }

  /** Makes room for a token, writes the comma before it if one is due, and says where it starts. */
  private int begin(int mostBytes) {
    reserve(mostBytes + 1);
    bytes[length] = ',';
    int at = needsComma ? length + 1 : length;
    needsComma = true;
    return at;
  }

  // The deprecated method drops each character's high byte: right for ASCII, and a plain copy.
  @SuppressWarnings("deprecation")
  private int copy(String ascii, int at) {
    ascii.getBytes(0, ascii.length(), bytes, at);
    return at + ascii.length();
  }

  private void reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }
}
