package dev.sigmawatch.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A real Prometheus that scrapes the daemon. */
final class Scraper implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("Listening on\".*? address=(\\S+)");

  private final Process process;
  private final Path log;

  Scraper(Path folder, int port, int intervalSeconds) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            "scrape_configs: [{job_name: sigmawatch, scrape_interval: "
                + intervalSeconds
                + "s, static_configs: [{targets: ['127.0.0.1:"
                + port
                + "']}]}]");
    log = folder.resolve("prometheus.log");
    process =
        new ProcessBuilder(
                Needs.program("prometheus").toString(),
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** The value of a query with one result, or NaN if it has none. */
  double query(String expression) throws IOException {
    String address =
        ADDRESS.matcher(Files.readString(log)).results().findFirst().orElseThrow().group(1);
    URI uri =
        URI.create(
            "http://"
                + address
                + "/api/v1/query?query="
                + URLEncoder.encode(expression, StandardCharsets.UTF_8));
    try (InputStream in = uri.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new ObjectMapper().readTree(in).at("/data/result/0/value/1").asDouble(Double.NaN);
    }
  }

  @Override
  public void close() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}
