package dev.sigmawatch.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceUriTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          ntrip://me@example.org:none@rtk_2go.com:2101/BASE me@example.org none ntrip://rtk_2go.com:2101/BASE
          ntrip://u:p#w@:/?&+@host/BASE/ u p#w@:/?&+ ntrip://host:2101/BASE
          ntrip://me%40x:a%20%C3%A9%zz%@host/BASE me@x 'a é%zz%' ntrip://host:2101/BASE
          NTRIPS://u:p@[2001:db8::1]/a/b u p ntrips://[2001:db8::1]:443/a/b
          """)
  void aLoginIsTakenAsTypedAndNeverShown(String text, String user, String password, String shown) {
    SourceUri.Ntrip uri = (SourceUri.Ntrip) SourceUri.parse(text);
    assertThat(uri.user()).isEqualTo(user);
    assertThat(uri.password()).isEqualTo(new Secret.Literal(password)).hasToString("***");
    assertThat(uri).hasToString(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          serial://ttyACM0:115200 | serial:///dev/ttyACM0?baud=115200
          serial://ttyACM0 | serial:///dev/ttyACM0
          serial://dev/ttyACM0#ubx | serial:///dev/ttyACM0
          serial:///dev/ttyS0:9600:8:N:1:off#ubx | serial:///dev/ttyS0?baud=9600
          serial://ttyS0:9600#ubx?configure=true | serial:///dev/ttyS0?baud=9600&configure=true
          serial://serial/by-path/pci-0000:00:14.0-usb-0:2:1.0:38400 | serial:///dev/serial/by-path/pci-0000%3A00%3A14.0-usb-0%3A2%3A1.0?baud=38400
          tcpcli://h:5015#rtcm3 | tcp://h:5015
          tcpcli://:@h:5015/: | tcp://h:5015
          ntrip://u:p#ubx@h:2101/M#RTCM3 | ntrip://u:p%23ubx@h/M
          ntrip://:@h:/M: | ntrip://h/M
          \u00A0\u201Cntrip://u:p@h/M\u201D\u200B | ntrip://u:p@h/M
          """)
  void rtklibsFormsAndPastedOnesMeanTheSame(String typed, String plain) {
    assertThat(SourceUri.isUri(typed)).isTrue();
    assertThat(SourceUri.parse(typed)).isEqualTo(SourceUri.parse(plain));
  }

  @Test
  void optionsGiveWhatTheStationKeysDo() {
    assertThat(
            SourceUri.parse(
                "ntrips://h:1/M?user=me@x.org&password_file=pw&ca_file=ca&ntrip_version=1&gga=true",
                Path.of("/etc")))
        .isEqualTo(
            new SourceUri.Ntrip(
                true,
                new HostPort("h", 1),
                "M",
                "me@x.org",
                new Secret.InFile(Path.of("/etc/pw")),
                Path.of("/etc/ca"),
                1,
                true));
  }

  @Test
  void serialAndTcpSourcesAreRead() {
    assertThat(SourceUri.parse("serial:///dev/serial/by-path/pci-0:1.0?baud=460800&configure=true"))
        .isEqualTo(new SourceUri.Serial(Path.of("/dev/serial/by-path/pci-0:1.0"), 460800, true));
    assertThat(SourceUri.parse("serial:///dev/ttyS0"))
        .isEqualTo(SourceUri.parse("serial:///dev/ttyS0?baud=auto"))
        .isEqualTo(new SourceUri.Serial(Path.of("/dev/ttyS0"), null, false));
    assertThat(SourceUri.parse("tcp://[::1]:5000/"))
        .isEqualTo(new SourceUri.Tcp(new HostPort("::1", 5000)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"M:hunter2", "M=hunter2", "M#hunter2"})
  void aMountpointWithASignIsUsedWholeAndShownOnlyUpToIt(String mountpoint) {
    SourceUri.Ntrip source = (SourceUri.Ntrip) SourceUri.parse("ntrip://h/" + mountpoint);
    assertThat(source.mountpoint()).isEqualTo(mountpoint);
    assertThat(source).hasToString("ntrip://h:2101/" + mountpoint.substring(0, 2) + "***");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://u:hunter2@h/M | a source is serial://
          u:hunter2@h/M | a source is serial://
          ntrip://u:hunter2/M | no valid host and port
          ntrip://u:hunter2@h:70000/M | no valid host and port
          ntrip://u:hunter2@h | needs a mountpoint
          ntrip://u:hunter2@h/A B | needs a mountpoint
          ntrip://h/M?password=hunter2 | unknown option
          ntrip://h/M?configure=true | unknown option
          ntrip://h/M?gga=1 | true or false
          ntrip://h/M?ca_file=a | needs TLS
          ntrip://u:hunter2@h/M?password_env=A | two ways
          tcp://u:hunter2@h:1 | no login
          tcp://h | tcp://host:port
          ntrip://h/M&password=hunter2 | holds a password
          ntrip://u:hunter2@h/M#sbf | the format sbf
          tcpsvr://:2101 | does not wait
          serial://u:hunter2@h/M | a serial source is
          serial://ttyS0:fast | a serial source is
          serial:///dev/ttyS0#raw | a serial source is
          serial:// | a serial source is
          serial://ttyS0:9600:7:e:1 | no parity
          serial://ttyS0:9600?baud=9600 | twice
          serial:///dev/ttyS0?baud=fast | or auto
          serial:///dev/%00 | unusable path
          """)
  void aMistakeIsExplainedWithoutThePassword(String text, String message) {
    assertThatThrownBy(() -> SourceUri.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aSecretIsTheFirstLineOfItsFileOrAVariable(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("pw"), "\uFEFFpass word\r\nnote\r\n");
    assertThat(new Secret.InFile(file).reveal()).isEqualTo("pass word");
    assertThat(Secret.InEnvironment.named("PATH").reveal()).isEqualTo(System.getenv("PATH"));
    assertThatThrownBy(new Secret.InFile(Files.writeString(file, ""))::reveal)
        .hasMessageContaining("first line");
    assertThatThrownBy(Secret.InEnvironment.named("SIGMAWATCH_UNSET")::reveal)
        .hasMessageContaining("is not set");
  }
}
