package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * The nodes of a {@link Circuit} in arrays, and the hash table that finds one which may be shared.
 */
final class NodeTable {
  static final int NONE = -1;

  private static final int MAX_NODES = 1 << 29;

  private byte[] kinds = new byte[64];
  private int[] operands = new int[128];
  private long[] prints = new long[128];

  // An entry's low bits are its node plus one. The rest are those of its hash, which spare most
  // probes a look at the node.
  private int[] table = new int[128];
  private int size;
  private int asideFrom = Integer.MAX_VALUE;
  private int asideTo;

  NodeTable() {}

  NodeTable(NodeTable original) {
    kinds = original.kinds.clone();
    operands = original.operands.clone();
    prints = original.prints.clone();
    table = original.table.clone();
    size = original.size;
    asideFrom = original.asideFrom;
    asideTo = original.asideTo;
  }

  int size() {
    return size;
  }

  byte kind(int node) {
    return kinds[node];
  }

  int left(int node) {
    return operands[2 * node];
  }

  int right(int node) {
    return operands[2 * node + 1];
  }

  /** The fingerprint in the first field. */
  long first(int node) {
    return prints[2 * node];
  }

  long second(int node) {
    return prints[2 * node + 1];
  }

  /** The node that can stand in for a new one, or {@link #NONE}. */
  int find(byte kind, int left, int right, long first, long second) {
    int slot = slot(hash(kind, left, right, first), kind, left, right, first, second);
    return (table[slot] & (table.length - 1)) - 1;
  }

  /** Keeps the operations from a node on from being found. */
  void setAside(int from) {
    asideFrom = Math.min(asideFrom, from);
    asideTo = size;
  }

  private boolean isAside(int node) {
    return node >= asideFrom && node < asideTo && Kinds.isOperation(kinds[node]);
  }

  private static int hash(byte kind, int left, int right, long first) {
    return (int) HashCommon.mix(Kinds.isSharedByValue(kind) ? first : first + left + right);
  }

  /** Where the table holds, or would hold, a node. Nodes with different marks stay apart. */
  private int slot(int hash, byte kind, int left, int right, long first, long second) {
    boolean byValue = Kinds.isSharedByValue(kind);
    int mask = table.length - 1;
    int slot = hash & mask;
    while (table[slot] != 0) {
      int node = (table[slot] & mask) - 1;
      if (((table[slot] ^ hash) & ~mask) == 0
          && prints[2 * node] == first
          && prints[2 * node + 1] == second
          && !isAside(node)
          && (byValue
              ? ((kinds[node] ^ kind) & Kinds.INHERITED) == 0
              : kinds[node] == kind && hasOperands(node, left, right))) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasOperands(int node, int a, int b) {
    return (left(node) == a && right(node) == b)
        || (left(node) == b
            && right(node) == a
            && Kinds.isOperation(kinds[node])
            && (Kinds.op(kinds[node]) == Op.ADD || Kinds.op(kinds[node]) == Op.MULTIPLY));
  }

  int append(byte kind, int left, int right, long first, long second) {
    if (size == kinds.length) {
      grow();
    }
    kinds[size] = kind;
    operands[2 * size] = left;
    operands[2 * size + 1] = right;
    prints[2 * size] = first;
    prints[2 * size + 1] = second;
    enter(size);
    return size++;
  }

  private void enter(int node) {
    int hash = hash(kinds[node], left(node), right(node), first(node));
    int slot = slot(hash, kinds[node], left(node), right(node), first(node), second(node));
    table[slot] = (hash & -table.length) | (node + 1);
  }

  private void grow() {
    if (size >= MAX_NODES) {
      throw Failures.limit("the formula has grown past " + Words.count(MAX_NODES, "operation"));
    }
    kinds = Arrays.copyOf(kinds, 2 * size);
    operands = Arrays.copyOf(operands, 4 * size);
    prints = Arrays.copyOf(prints, 4 * size);
    table = new int[4 * size];
    for (int node = 0; node < size; node++) {
      if (!isAside(node)) {
        enter(node);
      }
    }
  }
}
