package dev.fragmc.internal.cli.linking;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Copies fragmc's jars for the command, with their lambdas and record methods linked. Java 17 links
 * each one at its first use, even from a class archive, and a small check spent a fifth of its time
 * on that. The jars that are installed as libraries stay as the compiler wrote them.
 */
public final class LinkedJars {
  private static final String SUFFIX = ".class";

  private LinkedJars() {}

  /**
   * Takes the folder to fill, the command's jar, the folder of its dependencies, and the version.
   */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    for (Path old : jars(folder, "*")) {
      Files.delete(old);
    }
    List<Path> jars = jars(Path.of(arguments[2]), "fragmc-*-" + arguments[3]);
    jars.add(Path.of(arguments[1]));
    for (Path jar : jars) {
      link(jar, folder.resolve(jar.getFileName()));
    }
  }

  private static List<Path> jars(Path folder, String pattern) throws IOException {
    List<Path> jars = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, pattern + ".jar")) {
      found.forEach(jars::add);
    }
    return jars;
  }

  static void link(Path jar, Path copy) throws IOException {
    SortedMap<String, byte[]> classes = new TreeMap<>();
    try (ZipFile in = new ZipFile(jar.toFile());
        ZipOutputStream out =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      for (ZipEntry entry : Collections.list(in.entries())) {
        String name = entry.getName();
        byte[] bytes = in.getInputStream(entry).readAllBytes();
        if (name.endsWith(SUFFIX)) {
          classes.put(name.substring(0, name.length() - SUFFIX.length()), bytes);
        } else {
          write(out, name, bytes);
        }
      }
      for (Map.Entry<String, byte[]> linked : Linker.link(classes).entrySet()) {
        write(out, linked.getKey() + SUFFIX, linked.getValue());
      }
    }
  }

  private static void write(ZipOutputStream out, String name, byte[] bytes) throws IOException {
    out.putNextEntry(new ZipEntry(name));
    out.write(bytes);
  }
}
