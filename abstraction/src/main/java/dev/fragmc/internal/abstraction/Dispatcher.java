package dev.fragmc.internal.abstraction;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Shape;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Hands shapes to their backends: each distinct shape once, all for one backend in one call. An
 * answer in text is checked against elimination before it is used.
 */
final class Dispatcher {
  /** Larger shapes do not recur, and their keys would be large. */
  private static final int MAX_REMEMBERED_STATES = 5_000;

  /** A shape and the backend that it is meant for. */
  record Request(Shape shape, Backend solver) {}

  /** The results over a shape's parameters, or else why there are none. */
  record Reply(
      @Nullable Program program,
      Solutions.@Nullable Failed failure,
      double seconds,
      boolean reused) {}

  private final Settings settings;
  private final Map<Object, Reply> firsts = new HashMap<>();

  private final Map<Object, Reply> rehearsed;

  Dispatcher(Settings settings) {
    this.settings = settings;
    rehearsed = Map.of();
  }

  /** One that takes over what the dispatcher of trials has solved. */
  Dispatcher(Settings settings, Dispatcher trials) {
    this.settings = settings;
    rehearsed = trials.firsts;
  }

  Settings settings() {
    return settings;
  }

  List<Reply> solve(List<Request> requests) {
    List<Object> keys = new ArrayList<>();
    Map<Backend, Map<Object, Shape>> batches = new LinkedHashMap<>();
    Map<Object, Reply> fresh = new HashMap<>();
    for (Request request : requests) {
      Object key =
          request.shape().states() > MAX_REMEMBERED_STATES
              ? request.shape()
              : List.of(request.solver().name(), request.shape().key());
      keys.add(key);
      if (firsts.containsKey(key)) {
        continue;
      }
      Reply known = rehearsed.get(key);
      if (known != null && known.program() != null) {
        fresh.put(key, known);
      } else {
        batches
            .computeIfAbsent(request.solver(), solver -> new LinkedHashMap<>())
            .putIfAbsent(key, request.shape());
      }
    }
    batches.forEach(
        (solver, shapes) -> {
          Iterator<Reply> replies = solveBatch(solver, List.copyOf(shapes.values())).iterator();
          shapes.keySet().forEach(key -> fresh.put(key, replies.next()));
        });
    List<Reply> replies = new ArrayList<>();
    for (Object key : keys) {
      Reply reply = fresh.remove(key);
      if (reply == null) {
        Reply first = requireNonNull(firsts.get(key));
        reply = new Reply(first.program(), first.failure(), 0, true);
      } else if (!(key instanceof Shape)) {
        firsts.put(key, reply);
      }
      replies.add(reply);
    }
    return replies;
  }

  private List<Reply> solveBatch(Backend solver, List<Shape> shapes) {
    long start = System.nanoTime();
    List<Piece> pieces = List.copyOf(shapes);
    List<Solution> solutions = solver.solve(pieces, settings);
    double mean = (System.nanoTime() - start) / 1e9 / shapes.size();
    List<Reply> replies = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      double seconds = solutions.get(i) instanceof Solutions.Timed timed ? timed.seconds() : mean;
      Solution solution =
          solutions.get(i) instanceof Solutions.Timed timed ? timed.solution() : solutions.get(i);
      if (solution instanceof Solutions.Text text) {
        solution = CrossCheck.verify(shapes.get(i), text.expressions(), settings.monitor());
      }
      replies.add(
          solution instanceof Solutions.Computed computed
              ? new Reply(computed.program(), null, seconds, false)
              : new Reply(null, (Solutions.Failed) solution, seconds, false));
    }
    return replies;
  }
}
