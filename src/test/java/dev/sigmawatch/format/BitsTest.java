package dev.sigmawatch.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BitsTest {
  /** The widest field that Bits supports. */
  private static final int MAX_WIDTH = 56;

  @Test
  void fieldsOfEveryWidthAndAlignmentMatchBigIntegerArithmetic() {
    byte[] bytes = new byte[40];
    new Random(1).nextBytes(bytes);
    for (int position = 0; position < 150; position++) {
      for (int width = 1; width <= MAX_WIDTH; width++) {
        BigInteger field = new BigInteger(1, bytes).shiftRight(320 - position - width);
        long unsigned = field.mod(BigInteger.TWO.pow(width)).longValue();
        long signed = field.testBit(width - 1) ? unsigned - (1L << width) : unsigned;
        Bits.Reader reader = new Bits.Reader(bytes, 0, bytes.length);
        reader.unsignedLong(Math.min(position, 3));
        reader.skip(Math.max(position - 3, 0));
        assertThat(reader.signedLong(width)).isEqualTo(signed);
        assertThat(reader.remaining()).isEqualTo(320 - position - width);
        assertThat(Bits.unsigned(bytes, position, width)).isEqualTo(unsigned);

        byte[] copy = bytes.clone();
        Bits.put(copy, position, width, ~signed);
        assertThat(Bits.signExtend(Bits.unsigned(copy, position, width), width)).isEqualTo(~signed);
        Bits.put(copy, position, width, signed);
        assertThat(copy).isEqualTo(bytes);
      }
    }
  }

  @Test
  void theWriterPadsWithZerosAndTheReaderStopsAtTheEnd() {
    byte[] bytes = new Bits.Writer().put(3, -1).signMagnitude(6, -5).flag(true).toBytes();
    assertThat(bytes).containsExactly(0b1111_0010, 0b1100_0000);
    Bits.Reader reader = new Bits.Reader(bytes, 0, 2);
    reader.skip(3);
    assertThat(reader.signMagnitude(6)).isEqualTo(-5);
    assertThatThrownBy(() -> reader.unsigned(8)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void theCrcHasItsCataloguedCheckValue() {
    byte[] digits = "123456789".getBytes(StandardCharsets.US_ASCII);
    assertThat(Crc24q.of(digits, 0, 9)).isEqualTo(0xCDE703);
    assertThat(Crc24q.of(new byte[] {(byte) 0xD3, 0, 0}, 0, 3)).isEqualTo(0x47EA4B);
  }
}
