package dev.sigmawatch.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonWriterTest {
  @Test
  void numbersReadBackWithinTheirLastDecimalAndBoundsNeverShrink() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 8);
      // Values one bit above a printable number are where rounding up goes wrong.
      double bound = i % 2 == 0 ? value : Math.nextUp(random.nextInt(1_000_000) / 1e4);
      int decimals = random.nextInt(10);
      double unit = Math.pow(10, -decimals);
      assertThat(Double.parseDouble(new JsonWriter(1).rounded(value, decimals).toString()))
          .isCloseTo(value, within(unit / 2 + 2 * Math.ulp(value)));
      assertThat(Double.parseDouble(new JsonWriter(1).roundedUp(bound, 4).toString()))
          .isBetween(bound, bound + 1e-4 + 2 * Math.ulp(bound));
    }
  }

  @Test
  void whatIsNotFiniteIsNullAndZeroHasNoSign() {
    JsonWriter json = new JsonWriter(1).beginArray();
    json.rounded(Double.NaN, 2).roundedUp(Double.POSITIVE_INFINITY, 2).exact(Double.NaN);
    json.rounded(-0.0001, 2).rounded(86610, 6).rounded(-0.05, 3).rounded(12, 0);
    assertThat(json.endArray()).hasToString("[null,null,null,0.0,86610.0,-0.05,12]");
  }

  @Test
  void anyTextStaysOneStringOnOneLine() throws Exception {
    String text = "a\"b\\c\n\u001b é \uD83D\uDEF0 ,\"crc\":";
    String written = new JsonWriter(1).text(text).toString();
    assertThat(written).matches("[ -~]*");
    assertThat(new ObjectMapper().readTree(written).asText()).isEqualTo(text);
  }

  @Test
  void aStoredTextHasTheBytesThatJacksonWrites() throws Exception {
    String text = "Ny-Ålesund 📡 \"mast\" \\ / \t\n\u001f\u007f";

    assertThat(new JsonWriter(1).utf8(text).toString())
        .isEqualTo(new ObjectMapper().writeValueAsString(text));
  }
}
