package dev.sigmawatch.client;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Collection;

/** Either reference client, following station ref1, so that one test serves both. */
interface DrivenClient extends AutoCloseable {
  /** The two implementations. */
  enum Language {
    JAVA,
    C;

    DrivenClient open() {
      return this == JAVA ? new InJava() : new CompiledClient();
    }
  }

  /** Starts afresh. Null stands for no approach, and for not for flight. */
  void configure(String approach, FlightRequirements flight);

  void pinCase(String caseId);

  void connect(long nowMillis);

  void disconnect();

  void feed(byte[] bytes, long nowMillis);

  /** Null stands for all satellites. */
  ClientLevels ask(Collection<String> own, long nowMillis, double gpsSeconds);

  ClientGuidance guide(Collection<String> own, long nowMillis, double gpsSeconds);

  @Override
  default void close() {}

  /** The Java one. */
  final class InJava implements DrivenClient {
    private ReferenceClient client;
    private String approach;

    @Override
    public void configure(String approach, FlightRequirements flight) {
      this.approach = approach;
      client = flight == null ? ReferenceClient.notForFlight() : ReferenceClient.forFlight(flight);
    }

    @Override
    public void pinCase(String caseId) {
      client.pinCase(caseId);
    }

    @Override
    public ClientGuidance guide(Collection<String> own, long nowMillis, double gpsSeconds) {
      return client.guidance(
          "ref1", approach, one -> own == null || own.contains(one.id()), nowMillis, gpsSeconds);
    }

    @Override
    public void connect(long nowMillis) {
      client.connected(nowMillis);
    }

    @Override
    public void disconnect() {
      client.disconnected();
    }

    @Override
    public void feed(byte[] bytes, long nowMillis) {
      try {
        client.feed(ByteBuffer.wrap(bytes), nowMillis, message -> {});
      } catch (ProtocolException broken) {
        // A caller that ignores this must be safe too.
      }
    }

    @Override
    public ClientLevels ask(Collection<String> own, long nowMillis, double gpsSeconds) {
      return client.levels(
          "ref1", approach, id -> own == null || own.contains(id), nowMillis, gpsSeconds);
    }
  }
}
