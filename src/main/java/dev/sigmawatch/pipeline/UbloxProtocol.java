package dev.sigmawatch.pipeline;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.format.ubx.UbxSetup;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.source.serial.ReceiverProtocol;
import java.util.function.Consumer;

/** The protocol for serial sources: any valid frame confirms the baud rate, and set-up uses UBX. */
public final class UbloxProtocol implements ReceiverProtocol {
  @Override
  public boolean holdsFrame(byte[] bytes, int length) {
    // Only frames are counted here, so the date does not matter.
    DecoderOptions undated = DecoderOptions.forRecording(null, new GpsTime(0));
    StreamDecoder decoder = new StreamDecoder(ignored -> {}, undated);
    decoder.feed(bytes, 0, length);
    decoder.endOfStream();
    return decoder.counts().goodFrames() > 0;
  }

  @Override
  public Setup newSetup(boolean usb, Consumer<Notice> notices) {
    UbxSetup setup = new UbxSetup(usb, notices);
    return new Setup() {
      @Override
      public byte[] advance(byte[] received, int length, long nowNanos) {
        return setup.advance(received, length, nowNanos);
      }

      @Override
      public byte[] abandon() {
        return setup.abandon();
      }
    };
  }
}
