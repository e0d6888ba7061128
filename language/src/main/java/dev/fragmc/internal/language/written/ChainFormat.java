package dev.fragmc.internal.language.written;

import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.ModelFormat;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/** The formats in which a chain can be written. */
public enum ChainFormat {
  DRN,
  PRISM;

  /** The format that a file's extension names. */
  public static Optional<ChainFormat> of(Path file) {
    return ModelFormat.named(file.toString())
        .flatMap(
            format ->
                format == ModelFormat.DRN
                    ? Optional.of(DRN)
                    : format == ModelFormat.PRISM ? Optional.of(PRISM) : Optional.empty());
  }

  /** Writes state by state. Call it through {@code Workers.onDeepStack}. */
  public void write(WrittenChain chain, Appendable out, Monitor monitor) throws IOException {
    monitor.phase("writing the chain");
    if (this == DRN) {
      new DrnWriter(chain, out, monitor).write();
    } else {
      new PrismWriter(chain, out, monitor).write();
    }
  }

  /** The same to a file, which is whole or else left as it was. */
  public void write(WrittenChain chain, Path file, Monitor monitor) {
    AtomicFiles.write(
        file,
        bytes -> {
          java.io.Writer out =
              new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
          write(chain, out, monitor);
          out.flush();
        });
  }
}
