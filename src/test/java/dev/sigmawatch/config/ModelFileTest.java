package dev.sigmawatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.GaussMarkov;
import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.noise.NominalNoise;
import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import dev.sigmawatch.noise.Prediction;
import dev.sigmawatch.noise.SampleModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  /** Users have files of this version, so this one must open in every release. */
  private static final Path VERSION_1 = Path.of("src/test/resources/model-version-1.yaml");

  private static final Path VERSION_2 = Path.of("src/test/resources/model-version-2.yaml");

  private static final Path VERSION_3 = Path.of("src/test/resources/model-version-3.yaml");

  @TempDir Path folder;

  private NoiseModel read(String text) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("model.yaml"), text));
  }

  @Test
  void aVersionOneModelOpensWhole() {
    NoiseModel model = ModelFile.read(VERSION_1);
    PairModel beidou =
        model.pairs().get(new PairKey(Constellation.BEIDOU, SignalPair.parse("2I+6I")));
    assertThat(beidou.sigma().sigmaMeters(Satellite.parse("C11"), 30))
        .isCloseTo(1.5 * 1.1 * 1.25, within(1e-9));
    assertThat(beidou.sigma().sigmaMeters(Satellite.parse("C40"), 5))
        .isCloseTo(2 * 1.4 * 1.25, within(1e-9));
    assertThat(beidou.codeBias(Satellite.parse("C11")).metersAt(45)).isCloseTo(-1, within(1e-9));
    assertThat(model.filters().values())
        .singleElement()
        .satisfies(filter -> assertThat(filter.coefficients()).containsExactly(-0.5, -0.25));
    assertThat(model.antenna()).isEqualTo("TRM59800.00 NONE");
    assertThat(model.position().zMeters()).isEqualTo(4919475.0);
  }

  @Test
  void aVersionTwoModelOpensWholeAndReadsBack() throws IOException {
    NoiseModel model = ModelFile.read(VERSION_2);
    Satellite c11 = Satellite.parse("C11");
    PairKey key = new PairKey(Constellation.BEIDOU, SignalPair.parse("2I+6I"));
    NominalNoise nominal = NominalNoise.of(model, c11, key);
    // Half way between the rings and between north and east, 6 dB and 5 dB below the usual C/N0.
    Measurement weak =
        new Measurement(c11, new GpsTime(0), LookAngles.ofDegrees(45, 30), 36, 35, 0);
    assertThat(nominal.sigmaMeters(weak))
        .isCloseTo(1.5 * 1.1 * 1.25 * 1.35 * 2 * 1.5, within(1e-9));
    assertThat(nominal.isTooWeak(weak)).isFalse();
    assertThat(nominal.pair().site().at(315, 5, Double.NaN, Double.NaN))
        .isCloseTo(0.9, within(1e-9));
    assertThat(nominal.pair().sampling())
        .isEqualTo(new SampleModel(210, new GaussMarkov(0.7, 940), 0.04, 25));
    assertThat(read(ModelText.of(model, List.of()))).isEqualTo(model);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "share: 0.7 | share: 1 | share",
        "cap: 25 | cap: 2 | :12: ",
        "[1.20] | [] | equal steps of azimuth",
        "2.00, | 0, | :28: ",
        "-12: 3 | weak: 3 | number of decibels",
        "least_db: -14 | least_db: 3 | least_db"
      })
  void aBadValueOfVersionTwoIsRefused(String good, String bad, String message) throws IOException {
    String text = Files.readString(VERSION_2).replace(good, bad);
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatIsWrittenReadsBackAndOutsideTextStaysText() throws IOException {
    NoiseModel stored = ModelFile.read(VERSION_1);
    NoiseModel model =
        new NoiseModel(
            stored.position(),
            "it's: #1 [a]",
            stored.pairs(),
            stored.filters(),
            stored.carriers(),
            stored.prediction());
    assertThat(read(ModelText.of(model, List.of("a remark\npairs: []")))).isEqualTo(model);
  }

  @Test
  void aFileCutShortAtAnyLineIsRefused() throws IOException {
    List<String> lines = Files.readAllLines(VERSION_1);
    for (int kept = 0; kept < lines.size(); kept++) {
      String text = String.join("\n", lines.subList(0, kept));
      assertThatThrownBy(() -> read(text))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("model.yaml");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model_version: 1 | model_version: 4 | :1: model_version: this release reads models up to version 3",
        "margin: 1.25 | margin: 0 | :9: ",
        "10: 2, | 10: .nan, | is not a number",
        "C11: 1.1 | X11: 1.1 | such as G07",
        "2I+6I | 2I+2Q | different bands",
        "unseen_factor: 1.4 | unseen: 1.4 | unknown key"
      })
  void aBadValueIsRefusedWithItsLine(String good, String bad, String message) throws IOException {
    String text = Files.readString(VERSION_1).replace(good, bad);
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aVersionThreeModelOpensWholeAndReadsBack() throws IOException {
    NoiseModel model = ModelFile.read(VERSION_3);
    assertThat(model.position()).isEqualTo(new Ecef(4027893.612, 307045.934, 4919475.056));
    assertThat(model.prediction())
        .isEqualTo(
            new Prediction(
                0.25,
                2.367,
                true,
                Map.of(
                    new PairKey(Constellation.BEIDOU, SignalPair.parse("2I+7I")),
                    new Prediction.PairRanges(
                        -20.125,
                        1.9,
                        Map.of(
                            Satellite.parse("C11"), new Prediction.SatelliteRange(0.375, 0.62),
                            Satellite.parse("C12"), new Prediction.SatelliteRange(-1.25, 0.8))),
                    new PairKey(Constellation.GPS, SignalPair.parse("1C+2W")),
                    new Prediction.PairRanges(0, 1.1, Map.of()))));
    assertThat(read(ModelText.of(model, List.of()))).isEqualTo(model);
    assertThat(ModelFile.read(VERSION_1).predictsRanges()).isFalse();
    assertThat(ModelFile.read(VERSION_2).predictsRanges()).isFalse();
  }

  @Test
  void aBiasAndASigmaAsLargeAsAnyPseudorangeReadBack() throws IOException {
    NoiseModel model =
        read(
            Files.readString(VERSION_3)
                .replace("-20.125", "-9999999999.125")
                .replace("0.62", "40000000000"));
    assertThat(read(ModelText.of(model, List.of()))).isEqualTo(model);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "orbits: precise | orbits: final | 15 | expected broadcast or precise",
        "position_sigma_m: 0.25 | position_sigma_m: 0 | 16 | position_sigma_m",
        "2.367 | 23.67 | 17 | zenith_delay_m",
        "-20.125 | .nan | 21 | is not a number",
        "unseen_sigma_m: 1.9 | unseen: 1.9 | 22 | unknown key",
        "sigma_m: 0.62 | sigma_m: -0.62 | 24 | sigma_m",
        "', sigma_m: 0.8' | '' | 25 | sigma_m",
        "C12 | X12 | 25 | such as G07"
      })
  void aBadPredictionIsRefusedWithItsLineAndCause(String good, String bad, int line, String cause)
      throws IOException {
    String text = Files.readString(VERSION_3).replace(good, bad);
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("model.yaml:" + line + ": ", cause);
  }
}
