package dev.tenon.check.testchanges;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the arguments that select tests by name, for each known runner. */
final class TestFilterArguments {
  private static final String SEPARATOR = " > ";

  private TestFilterArguments() {}

  static Optional<String> forTests(TestCommandNarrower.RunnerCall call, List<String> tests) {
    String whole = call.start() + call.arguments();
    // A second filter would conflict with the filter that the command already has.
    if (call.arguments()
        .matches(
            ".* (?:-t|-g|-run|--grep|--tests|--|--testNamePattern|--test-name-pattern|-Dtest)(?:[ =].*)?")) {
      return Optional.empty();
    }
    return switch (call.runner()) {
      // A subtest runs only if its parent tests match too.
      case "node" ->
          Optional.of(
              call.start()
                  + " --test-name-pattern="
                  + SafeNames.shellQuote(
                      "^"
                          + anyOf(tests.stream().flatMap(test -> Stream.of(test.split(SEPARATOR))))
                          + "$")
                  + call.arguments());
      case "jest", "vitest" -> {
        List<String> files =
            tests.stream().map(test -> test.split(SEPARATOR, 2)[0]).distinct().toList();
        String limited =
            files.stream().allMatch(file -> file.matches("\\S+\\.\\w+"))
                ? TestCommandNarrower.withFiles(call.arguments(), files).orElse(call.arguments())
                : call.arguments();
        yield Optional.of(
            call.start()
                + limited
                + " -t "
                + SafeNames.shellQuote(anyOf(tests.stream().map(TestFilterArguments::last)) + "$"));
      }
      case "pytest" -> {
        List<String> files = tests.stream().map(test -> test.split("::", 2)[0]).distinct().toList();
        yield TestCommandNarrower.withFiles(call.arguments(), files)
            .filter(any -> files.stream().allMatch(file -> file.endsWith(".py")))
            .map(
                arguments ->
                    call.start()
                        + arguments.replace(
                            TestCommandNarrower.quoteEach(
                                " ", files.stream().map(file -> "./" + file).toList()),
                            "")
                        + TestCommandNarrower.quoteEach(" ", tests));
      }
      case "mvn", "mvnw" ->
          methods(tests, "#")
              .map(
                  names ->
                      whole
                          + " -Dtest="
                          + SafeNames.shellQuote(String.join(",", names))
                          + " -Dsurefire.failIfNoSpecifiedTests=false");
      case "gradle", "gradlew" ->
          methods(tests, ".")
              .filter(any -> whole.endsWith(" test"))
              .map(names -> whole + TestCommandNarrower.quoteEach(" --tests ", names));
      case "cargo test" ->
          Optional.of(
              whole
                  + " -- --exact"
                  + TestCommandNarrower.quoteEach(
                      " ", tests.stream().map(TestFilterArguments::last).toList()));
      case "go test" ->
          Optional.of(
                  call.start()
                      + " -count=1 -run "
                      + SafeNames.shellQuote(
                          "^"
                              + anyOf(
                                  tests.stream().map(test -> last(test).replaceFirst("/.*", "")))
                              + "$")
                      + call.arguments())
              .filter(any -> tests.stream().allMatch(test -> test.contains(SEPARATOR)));
      default -> Optional.empty();
    };
  }

  /** Returns each test's class and method, or only its class if the test has a display name. */
  private static Optional<List<String>> methods(List<String> tests, String between) {
    return Optional.of(tests)
        .filter(all -> all.stream().allMatch(test -> test.matches("[\\w.$]+ > .+")))
        .map(
            all ->
                all.stream()
                    .map(
                        test -> {
                          String method = last(test).replaceFirst("[(\\[].*", "");
                          return test.split(SEPARATOR, 2)[0]
                              + (method.matches("\\w+") ? between + method : "");
                        })
                    .distinct()
                    .toList());
  }

  private static String last(String test) {
    int at = test.lastIndexOf(SEPARATOR);
    return at < 0 ? test : test.substring(at + SEPARATOR.length());
  }

  private static String anyOf(Stream<String> names) {
    return names
        .distinct()
        .map(name -> name.replaceAll("[\\\\^$.|?*+()\\[\\]{}]", "\\\\$0"))
        .collect(joining("|", "(", ")"));
  }
}
