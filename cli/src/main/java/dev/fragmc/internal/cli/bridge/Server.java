package dev.fragmc.internal.cli.bridge;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.cli.Main;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.runtime.file.Json;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Answers the Python package on the standard streams, one request at a time, until its input ends.
 * A request is a little-endian int and so many bytes of JSON; its columns are in a file that both
 * processes map, as a pipe would take longer than evaluating them. The one reply is two ints, so
 * many bytes of JSON, and so many doubles. An empty request cuts the current one short.
 */
public final class Server {
  /** Tells the reader that nothing else, such as Java's own log, has been written before. */
  private static final String GREETING = "fragmc\n";

  private static final int PATIENCE_MILLIS = 2_000;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private final Session session = new Session(warnings::add);

  private Server() {}

  /** Serves until Python has gone, and gives the exit code. */
  public static int serve(Path window) {
    System.setOut(System.err);
    try (FileChannel file = FileChannel.open(window)) {
      ByteBuffer cells = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
      new Server().listen(cells.order(ByteOrder.nativeOrder()).asDoubleBuffer());
    } catch (IOException | InterruptedException e) {
      System.err.println(e);
    }
    return 0;
  }

  private void listen(DoubleBuffer cells) throws IOException, InterruptedException {
    out.write(GREETING.getBytes(StandardCharsets.UTF_8));
    Thread worker = null;
    AtomicBoolean replied = new AtomicBoolean(true);
    while (true) {
      byte[] json = read(read(Integer.BYTES).getInt()).array();
      if (json.length > 0) {
        Request request = new Request((Map<?, ?>) Json.read(new ByteArrayInputStream(json)), cells);
        AtomicBoolean own = new AtomicBoolean();
        replied = own;
        worker = Workers.thread(() -> reply(own, attempt(request)));
        worker.start();
      } else if (worker != null) {
        // Work that does not reach a check in time is left behind, and ends at its next one.
        worker.interrupt();
        worker.join(PATIENCE_MILLIS);
        reply(replied, Failures.limit("interrupted"));
      }
    }
  }

  private static ByteBuffer read(int size) throws IOException {
    byte[] bytes = System.in.readNBytes(size);
    if (bytes.length < size) {
      throw new EOFException("the input has ended");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private Object attempt(Request request) {
    try {
      return session.answer(request);
    } catch (OutOfMemoryError e) {
      return Failures.limit("the memory ran out; raise -Xmx in FRAGMC_JAVA_OPTS");
    } catch (RuntimeException | Error e) {
      return e;
    }
  }

  private synchronized void reply(AtomicBoolean replied, Object outcome) {
    if (replied.getAndSet(true)) {
      return;
    }
    List<String> heard = new ArrayList<>();
    for (String warning = warnings.poll(); warning != null; warning = warnings.poll()) {
      heard.add(warning);
    }
    Map<String, Object> reply = Json.object("warnings", heard);
    double[] numbers = outcome instanceof double[] given ? given : new double[0];
    if (outcome instanceof Session.RowFailure failure) {
      reply.putAll(Json.object("error", Session.json(failure.failure), "row", failure.row));
    } else if (outcome instanceof FragmcException failure) {
      reply.put("error", Session.json(failure));
    } else if (outcome instanceof Throwable crash) {
      String kind = crash instanceof NoClassDefFoundError ? "java" : "bug";
      reply.put("error", Json.object("kind", kind, "message", Main.explain(crash)));
    } else if (!(outcome instanceof double[])) {
      reply.put("value", outcome);
    }
    try {
      StringWriter text = new StringWriter();
      Json.write(reply, false, text);
      byte[] json = text.toString().getBytes(StandardCharsets.UTF_8);
      ByteBuffer frame =
          ByteBuffer.allocate(2 * Integer.BYTES + json.length + numbers.length * Double.BYTES);
      frame.order(ByteOrder.LITTLE_ENDIAN).putInt(json.length).putInt(numbers.length).put(json);
      frame.asDoubleBuffer().put(numbers);
      out.write(frame.array());
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Python would wait for ever, but it notices that the process has ended.
      System.err.println("cannot reply: " + e);
      System.exit(1);
    }
  }
}
