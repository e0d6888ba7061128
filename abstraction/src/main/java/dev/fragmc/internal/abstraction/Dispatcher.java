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
  private final Map<Object, Reply> remembered = new HashMap<>();

  Dispatcher(Settings settings) {
    this.settings = settings;
  }

  Settings settings() {
    return settings;
  }

  List<Reply> solve(List<Request> requests) {
    List<Object> keys = new ArrayList<>();
    Map<Backend, Map<Object, Shape>> batches = new LinkedHashMap<>();
    for (Request request : requests) {
      Object key =
          request.shape().states() > MAX_REMEMBERED_STATES
              ? request.shape()
              : List.of(request.solver().name(), request.shape().key());
      keys.add(key);
      if (!remembered.containsKey(key)) {
        batches
            .computeIfAbsent(request.solver(), solver -> new LinkedHashMap<>())
            .putIfAbsent(key, request.shape());
      }
    }
    Map<Object, Reply> fresh = new HashMap<>();
    batches.forEach(
        (solver, shapes) -> {
          Iterator<Reply> replies = solveBatch(solver, List.copyOf(shapes.values())).iterator();
          shapes.keySet().forEach(key -> fresh.put(key, replies.next()));
        });
    List<Reply> replies = new ArrayList<>();
    for (Object key : keys) {
      Reply reply = fresh.remove(key);
      if (reply != null && !(key instanceof Shape)) {
        remembered.put(key, new Reply(reply.program(), reply.failure(), 0, true));
      }
      replies.add(reply != null ? reply : requireNonNull(remembered.get(key)));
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
