package dev.tenon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

  static Stream<Path> pages() {
    return Stream.of(
            ".", "docs", "docs/getting-started", "docs/guides", "docs/concepts", "docs/reference")
        .flatMap(folder -> FileOperations.list(Path.of(folder)).stream())
        .filter(file -> file.toString().endsWith(".md"));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) {
    assertThat(LINK.matcher(prose(page)).results())
        .allSatisfy(
            link -> {
              Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
              assertThat(target).exists();
              if (!link.group(2).isEmpty()) {
                assertThat(anchors(target)).as("headings of %s", target).contains(link.group(2));
              }
            });
  }

  private static String prose(Path page) {
    return FileOperations.read(page).orElseThrow().replaceAll("(?s)```.*?```", "");
  }

  private static List<String> anchors(Path page) {
    return prose(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
