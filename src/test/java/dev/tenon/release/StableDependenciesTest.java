package dev.tenon.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tests' class path holds every library that a release ships, also the indirect ones. */
class StableDependenciesTest {
  private static final Pattern PRE_RELEASE =
      Pattern.compile("(?i)\\d[.-]?(alpha|beta|rc|cr|m\\d|milestone|ea|pre|dev|snapshot)");

  @Test
  void noLibraryIsAPreReleaseWhereAStableVersionExists() {
    List<String> jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).getFileName().toString())
            .toList();
    // Neither has a stable version, and LangChain4j and Temporal fail to load without them.
    assertThat(jars)
        .filteredOn(PRE_RELEASE.asPredicate())
        .containsExactlyInAnyOrder(
            "langchain4j-reactive-streaming-1.24.0-beta34.jar", "nexus-sdk-0.5.0-alpha.jar");
  }
}
