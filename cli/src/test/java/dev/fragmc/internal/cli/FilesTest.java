package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.AtomicFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void everyEncodingAndLineEndReadsAlike(String encoding) throws IOException {
    String model =
        "// caf\u00e9 \u2013 r\u00e9essai\n"
            + Files.readString(Run.model("retry.pm"))
                .replace("  ", "\t")
                .replace("\"done\"", "\"r\u00e9ussi\"")
                .strip();
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String mark =
          encoding.startsWith("UTF") && !encoding.equals("UTF-16") && lineEnd.length() == 2
              ? "\uFEFF"
              : "";
      byte[] bytes = (mark + model.replace("\n", lineEnd)).getBytes(encoding);
      Path file =
          Files.write(
              Files.createDirectories(folder.resolve("my models")).resolve("a model.txt"), bytes);
      assertEquals(
          2 / 3.0,
          Run.of(
                  "check",
                  file,
                  "-p",
                  "P=? [ F \"r\u00e9ussi\" ]",
                  "--at",
                  "p=0.5,r=0.5",
                  "--format",
                  "json")
              .value());
      assertEquals(
          2 / 3.0,
          Run.withBytes(
                  bytes,
                  "check",
                  "-",
                  "-p",
                  "P=? [ F s=2 ]",
                  "--at",
                  "p=0.5,r=0.5",
                  "--format",
                  "json")
              .value());
    }
  }

  @Test
  void theOutputDoesNotDependOnTheLocale() throws IOException, InterruptedException {
    Object[] command = {
      "fragments", Run.model("web.pm"), Run.model("web.props"), "--alpha", 2, "--format", "svg"
    };
    ProcessBuilder turkish = Run.process(List.of(), command);
    turkish
        .command()
        .addAll(
            1, List.of("-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-9"));
    assertEquals(Run.of(command).ok().out(), Run.outcome(turkish).out());
  }

  @Test
  void aFullDiskGetsAMessageAndAClosedPipeNone() {
    for (String reason : List.of("No space left on device", "Broken pipe")) {
      OutputStream failing =
          new OutputStream() {
            @Override
            public void write(int value) throws IOException {
              throw new IOException(reason);
            }
          };
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      int exit =
          Main.run(
              new Terminal(InputStream.nullInputStream(), failing, err, false),
              "check",
              Run.model("retry.pm").toString(),
              Run.model("retry.props").toString());
      assertNotEquals(0, exit);
      assertEquals(
          reason.contains("pipe") ? "" : "error: cannot write the output: " + reason + "\n",
          err.toString(StandardCharsets.UTF_8));
    }
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("result.json"), "old");
    assertThrows(
        FragmcException.class,
        () ->
            AtomicFiles.write(
                file,
                out -> {
                  out.write(new byte[100_000]);
                  throw new IOException("No space left on device");
                }));
    assertEquals("old", Files.readString(file));
    assertEquals(1, folder.toFile().list().length);
  }

  /** A file that a release saved must open, whole, in every later one. Never regenerate these. */
  @Test
  void filesOfFormatVersion1Open() {
    Path samples = Path.of("src/test/resources/results");
    Run web =
        Run.of(
            "eval",
            samples.resolve("version-1-dtmc.json"),
            "--at",
            "w=0.05,z=0.3,x=0.35,k=0.01,y=0",
            "--format",
            "json");
    assertEquals(List.of("reliability", "quick", "hops", "risky"), web.fields("name"));
    assertEquals(1 - 0.7 * 0.65 * 0.05 - 0.144375 * 0.7 * 0.01, web.value(), 1e-15);
    assertEquals(0.7 * 0.65, web.numbers("value")[3], 1e-15);
    // With no repair and a voter that never fails, two of three processors last 5/6 of a lifetime.
    Run tmr =
        Run.of(
            "eval",
            samples.resolve("version-1-ctmc.json"),
            "--at",
            "lambda=1,mu=0,nu=0,delta=1,t=1",
            "--format",
            "json");
    assertArrayEquals(
        new double[] {0, 5 / 6.0, 0, 3 * Math.exp(-2) - 2 * Math.exp(-3)},
        tmr.numbers("value"),
        1e-10);
  }
}
