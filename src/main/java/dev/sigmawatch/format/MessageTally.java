package dev.sigmawatch.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Good frames by message type. */
final class MessageTally {
  /** No receiver sends this many types. Any beyond it go unlisted, so that memory is bounded. */
  private static final int MAX_TYPES = 512;

  private static final List<Protocol> PROTOCOLS = List.of(Protocol.values());
  private static final int TYPE_BITS = 24;

  /** Sorted; the protocol's place in {@link #PROTOCOLS} above the type. */
  private int[] keys = new int[16];

  private long[] frames = new long[16];
  private int size;

  void count(Protocol protocol, int type) {
    int key = PROTOCOLS.indexOf(protocol) << TYPE_BITS | type;
    int at = Arrays.binarySearch(keys, 0, size, key);
    if (at >= 0) {
      frames[at]++;
    } else if (size < MAX_TYPES) {
      insert(-at - 1, key);
    }
  }

  private void insert(int at, int key) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      frames = Arrays.copyOf(frames, 2 * size);
    }
    System.arraycopy(keys, at, keys, at + 1, size - at);
    System.arraycopy(frames, at, frames, at + 1, size - at);
    keys[at] = key;
    frames[at] = 1;
    size++;
  }

  List<StreamCounts.MessageCount> list() {
    List<StreamCounts.MessageCount> list = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      int type = keys[i] & ((1 << TYPE_BITS) - 1);
      list.add(new StreamCounts.MessageCount(PROTOCOLS.get(keys[i] >> TYPE_BITS), type, frames[i]));
    }
    return List.copyOf(list);
  }
}
