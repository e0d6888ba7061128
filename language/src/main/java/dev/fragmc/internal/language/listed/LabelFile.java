package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads a .lab file: PRISM's, whose labels have numbers, or Storm's, which lists their names. */
final class LabelFile {
  private LabelFile() {}

  /** The states of each label. */
  static Map<String, IntArrayList> read(Source source, int states, Monitor monitor) {
    LineScanner in = new LineScanner(source, monitor);
    Map<String, IntArrayList> labels = new LinkedHashMap<>();
    Map<String, IntArrayList> byKey = new HashMap<>();
    boolean byName = false;
    while (in.nextLine() && !in.hasMore()) {
      byName |= in.comment().equals("#DECLARATION");
    }
    do {
      while (in.hasMore()) {
        Place place = in.place();
        String number =
            byName ? "" : String.valueOf(in.number("a label's number, as in 0=\"init\""));
        if (!byName) {
          in.expect('=');
        }
        String name = in.label();
        IntArrayList members = new IntArrayList();
        if (labels.put(name, members) != null
            || byKey.put(byName ? name : number, members) != null) {
          throw place.error("this label is declared twice");
        }
      }
    } while (byName && !in.comment().equals("#END") && in.nextLine());
    while (in.next()) {
      int state = in.state(states);
      in.accept(':');
      while (in.hasMore()) {
        Place place = in.place();
        IntArrayList members = byKey.get(in.label());
        if (members == null) {
          throw place.error("this label is not declared at the top of the file");
        }
        members.add(state);
      }
    }
    return labels;
  }
}
