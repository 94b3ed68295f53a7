package dev.tenon.model;

import java.util.regex.Pattern;

/** Recognizes test files by their paths. */
public final class TestFileRecognizer {
  // specs/ is left out on purpose, because several planning tools keep their documents there.
  private static final Pattern TEST =
      Pattern.compile(
          "(?:^|/)(?:tests?|spec|__tests__|e2e)/|(?:^|/)test[_-][^/]*$|[._-](?:test|spec)s?\\.[\\w.]+$|(?:Tests?|[a-z]IT)\\.\\w+$");

  private TestFileRecognizer() {}

  public static boolean isTest(String path) {
    return TEST.matcher(path).find();
  }
}
