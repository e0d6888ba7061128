package dev.fragmc.internal.cli.linking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Java does not verify the boot class path, so the linked classes are verified here. */
class LinkedJarsTest {
  @TempDir static Path folder;
  private static final Set<String> NAMES = new TreeSet<>();
  private static URLClassLoader loader;

  /** Puts all of fragmc and the samples in one jar, and links that. */
  @BeforeAll
  static void link() throws IOException {
    Path jar = folder.resolve("fragmc-all-1.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.setLevel(0);
      out.putNextEntry(new ZipEntry("note.txt"));
      out.write('x');
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        Path path = Path.of(entry);
        if (Files.isDirectory(path)) {
          copyClasses(path, out);
        } else if (path.getFileName().toString().startsWith("fragmc-")) {
          try (FileSystem contents = FileSystems.newFileSystem(path)) {
            copyClasses(contents.getPath("/"), out);
          }
        }
      }
    }
    Path linked = Files.createDirectory(folder.resolve("linked"));
    Files.createFile(linked.resolve("fragmc-all-0.jar"));
    LinkedJars.main(new String[] {linked.toString(), jar.toString(), folder.toString(), "2"});
    loader =
        new URLClassLoader(new URL[] {linked.resolve(jar.getFileName()).toUri().toURL()}) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("dev.fragmc.")) {
              return Class.forName(name);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
          }
        };
  }

  private static void copyClasses(Path root, ZipOutputStream out) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        if (name.matches("dev/fragmc/.*\\.class")
            && !name.matches(".*Test(\\$.*)?\\.class")
            && NAMES.add(name)) {
          out.putNextEntry(new ZipEntry(name));
          Files.copy(file, out);
        }
      }
    }
  }

  @AfterAll
  static void close() throws IOException {
    loader.close();
  }

  @Test
  void linkedLambdasDoWhatJavasDo() throws ReflectiveOperationException {
    String values =
        "[549755813987, 42, 0.5, hello inner, true, 12, 3, 46, markedtrue, true, refused, ";
    assertEquals(values + "[true, true, true, true]]", new Samples().get());
    Object linked = loader.loadClass(Samples.class.getName()).getConstructor().newInstance();
    assertEquals(values + "[false, false, false, true]]", ((Supplier<?>) linked).get());
  }

  @Test
  void linkedRecordsCompareAndHashAsJavasDo() throws ReflectiveOperationException {
    Object[] first = {
      true, (byte) -1, (short) -2, '\uffff', 3, 1L << 40, 0f, Double.NaN, "a", new int[0]
    };
    Object[] second = {false, (byte) 1, (short) 2, 'c', -3, 0L, -0f, 0.0, null, new int[0]};
    Constructor<?> plain = Samples.Mixed.class.getConstructors()[0];
    Constructor<?> linked = loader.loadClass(Samples.Mixed.class.getName()).getConstructors()[0];
    Object reference = linked.newInstance(first);
    for (int i = 0; i < first.length; i++) {
      Object[] changed = first.clone();
      changed[i] = second[i];
      Object other = linked.newInstance(changed);
      assertEquals(plain.newInstance(changed).hashCode(), other.hashCode());
      assertEquals(linked.newInstance(changed), other);
      assertNotEquals(reference, other);
      assertNotEquals(other, reference);
    }
    assertFalse(reference.equals(null) || reference.equals(first));
    Constructor<?> empty = loader.loadClass(Samples.Empty.class.getName()).getConstructor();
    assertEquals(empty.newInstance(), empty.newInstance());
    assertEquals(new Samples.Empty().hashCode(), empty.newInstance().hashCode());
  }

  @Test
  void everyLinkedClassOfFragmcPassesTheVerifier() throws ClassNotFoundException {
    int lambdas = 0;
    for (String file : NAMES) {
      Class<?> type = loader.loadClass(file.replace(".class", "").replace('/', '.'));
      // To list a class's methods, Java verifies it.
      type.getDeclaredMethods();
      for (Class<?> member : type.getNestMembers()) {
        if (type == member.getNestHost() && member.getName().contains("$$Linked")) {
          Class.forName(member.getName(), true, loader);
          lambdas++;
        }
      }
    }
    assertTrue(lambdas > 500, lambdas + " lambdas");
  }

  @Test
  void otherFilesAreKeptAndOldJarsAreNot() {
    assertNotNull(loader.findResource("note.txt"));
    assertFalse(Files.exists(folder.resolve("linked/fragmc-all-0.jar")));
  }
}
