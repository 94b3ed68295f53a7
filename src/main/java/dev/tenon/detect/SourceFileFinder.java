package dev.tenon.detect;

import dev.tenon.model.TestFileRecognizer;
import dev.tenon.system.FileOperations;
import java.util.HashMap;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a project's own source files, leaving out vendored, generated and config files. */
final class SourceFileFinder {
  private static final Pattern NOT_OWN_SOURCE =
      Pattern.compile(
          "(?:^|/)(?:\\.[^/]*|vendor|third[_-]?party|addons|dist|target|generated)/|\\.(?:min|config|d)\\.\\w+$");

  private SourceFileFinder() {}

  static Stream<String> all(ProjectTree tree) {
    var known = new HashMap<String, Boolean>();
    return tree.files()
        .filter(
            path ->
                known.computeIfAbsent(
                        extension(path),
                        type -> !TechnologyCatalog.indicatedBy(List.of("file:" + type)).isEmpty())
                    && !NOT_OWN_SOURCE.matcher(path).find());
  }

  static boolean isTest(String path) {
    return TestFileRecognizer.isTest(path);
  }

  static String extension(String path) {
    String name = FileOperations.fileName(path);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
