package dev.tenon.verification.verify;

import dev.tenon.system.EnumNames;
import dev.tenon.system.Strings;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Exports the evidence as JUnit XML. Open and unjudged items are reported as skipped, and the
 * verdict is a test case of its own.
 */
final class JUnitXmlExporter {
  /** One test case. {@code tag} is "failure", "skipped", or "" if the test passed. */
  private record Test(String name, String tag, String message) {}

  private JUnitXmlExporter() {}

  static String of(String feature, VerificationEvidence evidence) {
    var suites = new LinkedHashMap<String, List<Test>>();
    suites.put(
        "checks",
        evidence.proofs().stream()
            .map(
                checkResult ->
                    new Test(
                        checkResult.id() + " " + Strings.oneLine(checkResult.command()),
                        checkResult.fails()
                            ? "failure"
                            : checkResult.isWeak() || checkResult.waived() ? "skipped" : "",
                        checkResult.passed()
                            ? "weak: " + checkResult.weakness()
                            : checkResult.ending() + "\n" + checkResult.output()))
            .toList());
    suites.put(
        "requirements",
        evidence.completeness().requirements().stream()
            .map(
                requirement ->
                    new Test(
                        requirement.id() + " " + requirement.text(),
                        switch (requirement.state()) {
                          case FOUND -> "";
                          case MISSING -> "failure";
                          case PARTIAL, UNJUDGED -> "skipped";
                        },
                        EnumNames.lowerCaseName(requirement.state()) + "\n" + requirement.lacks()))
            .toList());
    suites.put(
        "scenarios",
        evidence.scenarios().stream()
            .map(
                result ->
                    new Test(
                        result.scenario().label(),
                        switch (result.outcome()) {
                          case PASSED -> "";
                          case FAILED -> "failure";
                          case OPEN, SKIPPED -> "skipped";
                        },
                        result.observations().isEmpty()
                            ? EnumNames.lowerCaseName(result.outcome())
                            : result.observations()))
            .toList());
    if (!evidence.earlier().isEmpty()) {
      suites.put(
          "earlier",
          evidence.earlier().stream()
              .map(
                  check ->
                      new Test(
                          check.id() + " " + check.title(),
                          check.failed()
                              ? "failure"
                              : check.result() == EarlierFeatureCheck.Result.PASSED
                                  ? ""
                                  : "skipped",
                          check.detail()))
              .toList());
    }
    suites.put(
        "verdict",
        List.of(
            new Test(
                "ready",
                evidence.ready() ? "" : "failure",
                String.join("\n", evidence.reasons()))));
    var xml =
        new StringBuilder(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites"
                + counts(feature, suites.values().stream().flatMap(List::stream).toList())
                + ">\n");
    suites.forEach(
        (name, tests) -> {
          xml.append("  <testsuite").append(counts(name, tests)).append(">\n");
          for (Test test : tests) {
            xml.append(
                    "    <testcase classname=\"%s\" name=\"%s\""
                        .formatted(text(feature + "." + name), text(test.name)))
                .append(
                    test.tag.isEmpty()
                        ? "/>\n"
                        : "><%1$s message=\"%2$s\">%3$s</%1$s></testcase>\n"
                            .formatted(
                                test.tag,
                                text(test.message.lines().findFirst().orElse("")),
                                text(test.message.strip())));
          }
          xml.append("  </testsuite>\n");
        });
    return xml.append("</testsuites>\n").toString();
  }

  private static String counts(String name, List<Test> tests) {
    return " name=\"%s\" tests=\"%s\" failures=\"%s\" errors=\"0\" skipped=\"%s\""
        .formatted(
            text(name),
            tests.size(),
            tests.stream().filter(test -> test.tag.equals("failure")).count(),
            tests.stream().filter(test -> test.tag.equals("skipped")).count());
  }

  // Most control characters are removed, because XML cannot represent them even as escapes.
  private static String text(String text) {
    return Strings.printable(text)
        .replaceAll("[^\\t\\n\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]", "")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
