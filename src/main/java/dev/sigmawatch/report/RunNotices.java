package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Notice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects the notices that a run logs, for its report. */
public final class RunNotices implements Consumer<Notice> {
  /** Bounds the memory, as some kinds name a file or a message type. */
  private static final int MAX_KINDS = 200;

  private record Kind(Notice first, long count) {
    String text() {
      return count == 1 ? first.text() : first.text() + " (" + count + " times; this is the first)";
    }
  }

  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private long unlistedWarnings;

  @Override
  public void accept(Notice notice) {
    String key = (notice.warning() ? "warning " : "note ") + notice.key();
    if (kinds.size() < MAX_KINDS || kinds.containsKey(key)) {
      kinds.merge(key, new Kind(notice, 1), (kind, next) -> new Kind(kind.first, kind.count + 1));
    } else if (notice.warning()) {
      unlistedWarnings++;
    }
  }

  /** The first warning of this kind, if there was one. */
  @Nullable Notice warning(String key) {
    Kind kind = kinds.get("warning " + key);
    return kind == null ? null : kind.first;
  }

  /** Each kind of warning once, in the order in which they came. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    kinds.values().stream()
        .filter(kind -> kind.first.warning())
        .map(Kind::text)
        .forEach(warnings::add);
    if (unlistedWarnings > 0) {
      warnings.add("There were " + unlistedWarnings + " more warnings, which the log lists");
    }
    return warnings;
  }

  /** Adds the warnings to the verdict, and the other notices as an appendix. */
  void addTo(Document document) {
    warnings().forEach(document::warn);
    List<String> notes =
        kinds.values().stream()
            .filter(kind -> !kind.first.warning())
            .map(kind -> Wording.sentence(kind.text()))
            .toList();
    if (!notes.isEmpty()) {
      document.body().pageOnly(page -> page.heading("Notes from the log").bullets(notes));
    }
  }
}
