package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.syntax.Type;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** Reads a .sta file: the names of the variables, and their values in each state. */
final class StateFile {
  private StateFile() {}

  static Valuations read(Source source, int states, Monitor monitor) {
    LineScanner in = new LineScanner(source, monitor);
    in.next();
    in.expect('(');
    List<String> names = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    do {
      places.add(in.place());
      names.add(in.word(",)"));
      if (!ExpressionReader.isName(names.get(names.size() - 1))) {
        throw places.get(places.size() - 1).error("expected the name of a variable");
      }
    } while (in.accept(','));
    in.expect(')');
    in.expectEnd();
    List<Valuations.Variable> variables = new ArrayList<>();
    for (int state = 0; state < states; state++) {
      in.next();
      int start = in.position();
      if (in.number("state " + state) != state) {
        throw in.errorAt(start, "expected state " + state + ", as the states must be in order");
      }
      in.expect(':');
      for (int v = 0; v < names.size(); v++) {
        in.expect(v == 0 ? '(' : ',');
        if (state == 0) {
          Type type = Character.isLetter(in.peek()) ? Type.BOOL : Type.INT;
          variables.add(
              new Valuations.Variable(names.get(v), type, new IntArrayList(), places.get(v)));
        }
        variables.get(v).values().add(value(in, variables.get(v)));
      }
      in.expect(')');
      in.expectEnd();
    }
    if (in.next()) {
      throw in.place().error("the model has only " + Words.count(states, "state"));
    }
    return new Valuations(variables);
  }

  private static int value(LineScanner in, Valuations.Variable variable) {
    int start = in.position();
    String text = in.word(",)");
    if (variable.type() == Type.BOOL) {
      if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
        throw in.errorAt(start, "'" + variable.name() + "' must be true or false");
      }
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw in.errorAt(start, "'" + variable.name() + "' must be a 32-bit integer");
    }
  }
}
