package dev.fragmc.internal.algebra;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Says what to call the nodes of a circuit when they are written as equations. */
public final class Naming {
  private final Map<Integer, String> names = new HashMap<>();
  private final TreeMap<Integer, String> owners = new TreeMap<>();

  /** Gives a node a name and an equation of its own. Its first name stays. */
  public void name(int node, String name) {
    names.putIfAbsent(node, name);
  }

  /** Lets the nodes from {@code firstNode} on be numbered after an owner: f3_1, f3_2. */
  public void ownFrom(int firstNode, String owner) {
    owners.put(firstNode, owner);
  }

  @Nullable String nameOf(int node) {
    return names.get(node);
  }

  String ownerOf(int node) {
    Map.Entry<Integer, String> owner = owners.floorEntry(node);
    return owner == null ? "w" : owner.getValue();
  }
}
