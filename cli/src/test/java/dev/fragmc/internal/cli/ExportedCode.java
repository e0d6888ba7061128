package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.runtime.code.Export;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles and runs exported properties over the parameters p and q. */
final class ExportedCode {
  /** A call of the function with this name in the export with this name. */
  record Call(String export, String function, double p, double q) {}

  private ExportedCode() {}

  /** For each call the value, and its derivatives by p and q. The exports must be in the folder. */
  static List<double[]> run(Export.Language language, Path folder, List<Call> calls)
      throws Exception {
    return switch (language) {
      case C -> parsed(c(folder, calls));
      case JAVA -> java(folder, calls);
      default -> parsed(python(folder, calls));
    };
  }

  static String file(String export, Export.Language language) {
    return export
        + (language == Export.Language.C
            ? ".c"
            : language == Export.Language.JAVA ? ".java" : ".py");
  }

  private static List<String> exports(List<Call> calls) {
    return calls.stream().map(Call::export).distinct().toList();
  }

  private static String c(Path folder, List<Call> calls) throws Exception {
    StringBuilder main = new StringBuilder("#include <stdio.h>\n");
    exports(calls).forEach(name -> main.append("#include \"" + name + ".c\"\n"));
    main.append("int main(void) {\n  double x[2], g[2];\n");
    for (Call call : calls) {
      String name = call.export() + "_" + call.function();
      main.append(
              "  x[0] = " + call.p() + "; x[1] = " + call.q() + "; " + name + "_gradient(x, g);")
          .append(" printf(\"%.17g %.17g %.17g\\n\", " + name + "(x), g[0], g[1]);\n");
    }
    Files.writeString(folder.resolve("main.c"), main + "  return 0;\n}\n");
    Tools.run(
        folder, "gcc -std=c99 -pedantic -Wall -Wextra -Werror main.c -o main -lm".split(" ", -1));
    return Tools.run(folder, folder.resolve("main").toString());
  }

  private static List<double[]> java(Path folder, List<Call> calls) throws Exception {
    String[] arguments =
        Stream.concat(
                Stream.of("-proc:none", "-Xlint", "-Werror", "-cp", folder.toString()),
                exports(calls).stream().map(name -> folder.resolve(name + ".java").toString()))
            .toArray(String[]::new);
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments));
    List<double[]> found = new ArrayList<>();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      for (Call call : calls) {
        Class<?> type = loader.loadClass(call.export());
        double[] point = {call.p(), call.q()};
        double[] slopes = {7, 7};
        type.getMethod(call.function() + "_gradient", double[].class, double[].class)
            .invoke(null, point, slopes);
        Object value = type.getMethod(call.function(), double[].class).invoke(null, (Object) point);
        found.add(new double[] {(Double) value, slopes[0], slopes[1]});
      }
    }
    return found;
  }

  private static String python(Path folder, List<Call> calls) throws Exception {
    StringBuilder main = new StringBuilder("import " + String.join(", ", exports(calls)) + "\n");
    for (Call call : calls) {
      String name = call.export() + "." + call.function();
      String point = "(p=" + call.p() + ", q=" + call.q() + ")";
      main.append("g = " + name + "_gradient" + point + "\n")
          .append("print(" + name + point + ", g.get('p', 0), g.get('q', 0))\n");
    }
    Files.writeString(folder.resolve("main.py"), main);
    return Tools.run(folder, "python3", "main.py");
  }

  private static List<double[]> parsed(String output) {
    return output
        .replaceAll("-?nan", "NaN")
        .lines()
        .map(line -> Stream.of(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
