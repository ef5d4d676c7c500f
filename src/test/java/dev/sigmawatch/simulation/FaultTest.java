package dev.sigmawatch.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Satellite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultTest {
  @ParameterizedTest
  @CsvSource({
    "G07:scale=3@3600,G07:scale=3@3600",
    "g7:Nominal=1e1@0,G07:nominal=10@0",
    "ALL:step=-2.5@.5,all:step=-2.5@0.5",
    "'g7, e12,G07,r:burst=5@1e+3+600','G07,E12,R:burst=5@1000+600'",
    "G07:scale=3@1h+10m,G07:scale=3@3600+600",
    "G05:carrier=.05@10m,G05:carrier=0.05@600",
    "E:freeze@30,E:freeze=1@30"
  })
  void readsWhatPeopleWrite(String text, String canonical) {
    assertThat(Fault.parse(text)).hasToString(canonical);
  }

  @ParameterizedTest
  @CsvSource({
    "G07:scale=3,WHO:KIND=SIZE@START",
    "G07:scale=NaN@1,WHO:KIND=SIZE@START",
    "S20:scale=3@1,WHO is",
    "G07:louder=3@1,KIND is",
    "G07:scale=-3@1,negative",
    "G07:carrier=-0.05@1,negative",
    "G07:step=1e999@1,at most",
    "G07:step=1@-1,from 0 up",
    "G07:step@1,WHO:KIND=SIZE@START",
    "'G07,:step=1@1',WHO is",
    "'G07,all:step=1@1',WHO is",
    "G07:step=1@1+0,above 0",
    "G07:slip=0@1,between slips"
  })
  void saysWhatIsWrong(String text, String remedy) {
    assertThatThrownBy(() -> Fault.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void rampsFromItsStartOnItsOwnSatellite() {
    Fault ramp = Fault.parse("E11:ramp=0.5@100");

    assertThat(ramp.affects(Satellite.parse("E11"), 99)).isFalse();
    assertThat(ramp.affects(Satellite.parse("E11"), 100)).isTrue();
    assertThat(ramp.affects(Satellite.parse("G11"), 100)).isFalse();
    assertThat(ramp.biasMeters(110)).isEqualTo(5);
  }
}
