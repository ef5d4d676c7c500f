package dev.sigmawatch.recording;

import dev.sigmawatch.format.StreamCounts;
import java.util.List;

/**
 * What one reading of the recordings met.
 *
 * @param files those with observations or orbits
 * @param formats each once, such as "RINEX 3.05 observations (Hatanaka)" or "RTCM3"
 * @param repeatedEpochs those left out because an earlier file had already passed their time
 * @param counts of the RTCM3 and UBX files with observations, together
 */
public record ReadSummary(
    int files, List<String> formats, long epochs, long repeatedEpochs, StreamCounts counts) {}
