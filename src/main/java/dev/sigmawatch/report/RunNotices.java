package dev.sigmawatch.report;

import dev.sigmawatch.diagnostic.Notice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps what a run told its log, so that its report says the same. */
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

  /** Adds the warnings to the verdict, and the other notices as an appendix. */
  void addTo(Document document) {
    List<String> notes = new ArrayList<>();
    for (Kind kind : kinds.values()) {
      if (kind.first.warning()) {
        document.warn(kind.text());
      } else {
        notes.add(Wording.sentence(kind.text()));
      }
    }
    if (unlistedWarnings > 0) {
      document.warn("There were " + unlistedWarnings + " more warnings, which the log lists");
    }
    if (!notes.isEmpty()) {
      document.body().pageOnly(page -> page.heading("Notes from the log").bullets(notes));
    }
  }
}
