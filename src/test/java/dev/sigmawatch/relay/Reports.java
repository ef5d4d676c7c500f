package dev.sigmawatch.relay;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.pipeline.StationFeed;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.SimulatedStream;
import dev.sigmawatch.simulation.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A monitor without a model that is available within seconds, and its reports. */
final class Reports {
  final List<StationReport> all = new ArrayList<>();
  final StationFeed feed;

  Reports(Path folder, Ecef position) throws IOException {
    Config config =
        ConfigFile.read(
            Files.writeString(
                folder.resolve("quick.yaml"), "monitor: {sample_period_s: 2, station: off}"));
    Replay replay =
        new Replay(config.monitor(), config.integrity(), NoiseModel.DEFAULT, position, List.of());
    feed = new StationFeed(replay.monitor(notice -> {}), all::add, notice -> {});
  }

  static Simulator simulator() {
    return new Simulator(new Scenario().multipathSeconds(0).noiseRatio(0.7).slipsPerHour(0));
  }

  /** Monitors so many epochs of a simulated receiver. */
  Reports of(SimulatedStream stream, int epochs) {
    StreamDecoder decoder = decoder(feed);
    for (int epoch = 0; epoch < epochs; epoch++) {
      byte[] bytes = stream.next();
      decoder.feed(bytes, 0, bytes.length);
    }
    return this;
  }

  private static StreamDecoder decoder(ReceiverListener listener) {
    return new StreamDecoder(listener, options());
  }

  private static DecoderOptions options() {
    return DecoderOptions.forRecording(
        Scenario.DEFAULT_START.toCalendar().toLocalDate(), Decoding.NOW);
  }

  static Decoding decode(byte[]... bytes) {
    return new Decoding(options()).feed(bytes).end();
  }

  StationReport last() {
    return all.get(all.size() - 1);
  }
}
