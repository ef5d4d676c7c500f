package dev.sigmawatch.recording;

import static dev.sigmawatch.format.rinex.RinexText.epochs;
import static dev.sigmawatch.format.rinex.RinexText.header;
import static dev.sigmawatch.recording.Packing.gzip;
import static dev.sigmawatch.recording.Packing.join;
import static dev.sigmawatch.recording.Packing.tar;
import static dev.sigmawatch.recording.Packing.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import dev.sigmawatch.simulation.StreamFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small files that unpack to a great deal. */
class UnpackingLimitsTest {
  private static final byte[] RINEX = utf8(header() + epochs(0, 2));

  @TempDir private Path folder;

  /** Two layers of gzip around the start and so many MiB of zeros. */
  private static byte[] withZeros(byte[] start, int mebibytes) throws IOException {
    byte[][] zeros = Collections.nCopies(mebibytes, gzip(new byte[1 << 20])).toArray(byte[][]::new);
    return gzip(join(gzip(start), join(zeros)));
  }

  private static byte[] tarHeader(String name, byte type, long bytes) {
    TarArchiveEntry entry = new TarArchiveEntry(name, type);
    entry.setSize(bytes);
    byte[] header = new byte[512];
    entry.writeEntryHeader(header);
    return header;
  }

  private void assertRefused(byte[] content, String cause) {
    assertThatThrownBy(() -> new Shelf(folder).read(content))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void goodDataAtTheStartDoesNotExcuseWhatFollows() throws IOException {
    SimulatedStream stream = new SimulatedStream(new Simulator(new Scenario()), StreamFormat.RTCM3);
    assertRefused(withZeros(join(stream.next(), stream.next()), 200), "more than 100 times");
  }

  @Test
  void tooManyMembersAreRefusedBeforeMostAreCopied() throws IOException {
    byte[][] members = new byte[InputFiles.MAX_FILES + 1][0];
    Path archive = Files.write(folder.resolve("many.zip"), Packing.zip(members));
    assertThatThrownBy(() -> Shelf.read(archive))
        .hasMessageContaining("more than 100000 files at " + archive);
  }

  @Test
  void aLongArchiveWithinTheLimitIsReadToItsEnd() throws IOException {
    byte[][] members = new byte[1002][0];
    members[1001] = RINEX;
    assertThat(new Shelf(folder).read(gzip(tar(members))).epochs).hasSize(2);
  }

  @Test
  void aSkippedMemberCountsToo() throws IOException {
    byte[] hidden = tarHeader(".hidden", TarConstants.LF_NORMAL, 200 << 20);
    assertRefused(withZeros(hidden, 200), "more than 100 times");
  }

  @Test
  void membersShareTheArchivesLimit() throws IOException {
    byte[][] members = new byte[20][];
    Arrays.fill(members, withZeros(new byte[0], 10));
    assertRefused(gzip(tar(members)), "more than 100 times");
  }

  @Test
  void aHugeNameOrAttributeIsNotReadIntoMemory() throws IOException {
    byte[] name = tarHeader("././@LongLink", TarConstants.LF_GNUTYPE_LONGNAME, 200 << 20);
    assertRefused(withZeros(name, 200), "name or attributes are over 1 MiB");
    byte[] pax = tarHeader("pax", TarConstants.LF_PAX_EXTENDED_HEADER_LC, 200 << 20);
    assertRefused(
        withZeros(join(pax, utf8("209715200 path=")), 200), "name or attributes are over 1 MiB");
  }

  @Test
  void aLongNameIsRead() throws IOException {
    byte[] name = tarHeader("././@LongLink", TarConstants.LF_GNUTYPE_LONGNAME, 1024);
    byte[] archive = join(name, utf8("a/".repeat(511) + "b\0"), tar(RINEX));
    assertThat(new Shelf(folder).read(archive).epochs).hasSize(2);
  }
}
