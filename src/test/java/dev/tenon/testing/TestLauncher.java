package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The real launcher script, in a stand-in checkout whose jar is packed from the classes that the
 * tests run with. The checkout's own launcher would compile everything a second time.
 */
public final class TestLauncher {
  private static final Path CLASSES = Path.of("target/classes").toAbsolutePath();
  private static final Path CHECKOUT = Path.of("target/test-launcher").toAbsolutePath();
  private static final Path BUILD = CHECKOUT.resolve("target/launcher/build");

  private static boolean current;

  private TestLauncher() {}

  public static synchronized Path path() {
    if (!current && isOutdated()) {
      pack();
    }
    current = true;
    return CHECKOUT.resolve("tenon");
  }

  private static boolean isOutdated() {
    long packed = BUILD.resolve("begun").toFile().lastModified();
    return Stream.of("tenon", "pom.xml", "src/dist/lib", "src/main")
        .anyMatch(source -> hasChanged(Path.of(source), packed));
  }

  private static boolean hasChanged(Path path, long since) {
    return path.toFile().lastModified() > since
        || (Files.isDirectory(path)
            && FileOperations.list(path).stream().anyMatch(entry -> hasChanged(entry, since)));
  }

  private static void pack() {
    FileOperations.delete(CHECKOUT);
    // The launcher looks at these to tell whether it must build.
    Stream.of("pom.xml", "scripts/build", "src/main/empty", "src/dist/lib/empty")
        .forEach(path -> FileOperations.write(CHECKOUT.resolve(path), ""));
    FileOperations.write(BUILD.resolveSibling("current"), "build\n");
    FileOperations.copy(Path.of("src/dist/lib/jvm.options"), BUILD.resolve("jvm.options"));
    // A file that this JVM has open cannot be executed, so another process copies it.
    run("cp", "tenon", CHECKOUT.toString());
    // Java archives the classes only of libraries that the manifest names by a relative path.
    Path links = FileOperations.createFolder(BUILD.resolve("lib"));
    for (Path library : libraries()) {
      FileOperations.unchecked(
          () -> Files.createSymbolicLink(links.resolve(library.getFileName()), library));
    }
    Path manifest = BUILD.resolve("manifest");
    FileOperations.write(
        manifest,
        "Main-Class: dev.tenon.cli.LauncherMain\nEnable-Native-Access: ALL-UNNAMED\n"
            + ("Implementation-Version: " + version() + "\n")
            + libraries().stream()
                .map(library -> "lib/" + library.getFileName())
                .collect(joining("\n  ", "Class-Path: ", "\n")));
    Path programs = Path.of(System.getProperty("java.home"), "bin");
    String jar = BUILD.resolve("tenon.jar").toString();
    run(programs + "/jar", "c0fm", jar, manifest.toString(), "-C", CLASSES.toString(), ".");
    run(
        programs + "/java",
        "@" + BUILD.resolve("jvm.options"),
        "-cp",
        jar,
        "dev.tenon.system.ClassDataSharingArchiveBuilder",
        BUILD.resolve("cache/classes.jsa").toString());
    FileOperations.write(BUILD.resolve("begun"), "");
  }

  private static String version() {
    return System.getProperty("tenon.version", "unknown");
  }

  private static List<Path> libraries() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> entry.endsWith(".jar"))
        .map(Path::of)
        .toList();
  }

  private static void run(String... command) {
    Process process =
        FileOperations.unchecked(new ProcessBuilder(command).redirectErrorStream(true)::start);
    String output =
        new String(FileOperations.unchecked(process.getInputStream()::readAllBytes), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
  }
}
