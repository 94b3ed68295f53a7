package dev.tenon.verification.review;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.project.Project;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.SpecialistReviewer;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Exports the open findings as SARIF 2.1.0, with the properties that GitHub's code scanning needs.
 */
final class SarifExporter {
  private SarifExporter() {}

  static Json of(CompletedReview review, Project project) {
    var rules = new LinkedHashMap<String, Json>();
    var fingerprintCounts = new HashMap<String, Integer>();
    var results = new ArrayList<Json>();
    for (ReviewFinding finding : review.openFindings()) {
      SpecialistReviewer aspect =
          finding.specialists().contains(SpecialistReviewer.SECURITY)
              ? SpecialistReviewer.SECURITY
              : finding.specialists().get(0);
      String rule = aspect + "/" + finding.severity();
      rules.computeIfAbsent(rule, id -> rule(id, aspect, finding.severity()));
      // The fingerprint uses the faulty code, because line numbers and a model's wording both
      // change between reviews.
      String fingerprint =
          Hashes.of(
                  finding.file(),
                  finding.place().code().isEmpty() ? finding.id() : finding.place().code())
              .substring(0, 16);
      int line = Math.max(1, finding.line());
      Json location =
          new Json()
              .put(
                  "artifactLocation", new Json().put("uri", uri(project.prefix() + finding.file())))
              .put("region", new Json().put("startLine", line).put("endLine", line));
      results.add(
          new Json()
              .put("ruleId", rule)
              .put("level", level(finding.severity()))
              .put(
                  "message",
                  text(finding.title() + finding.place().remark() + "\n\n" + finding.detail()))
              .put("locations", List.of(new Json().put("physicalLocation", location)))
              .put(
                  "partialFingerprints",
                  new Json()
                      .put(
                          "primaryLocationLineHash",
                          fingerprint
                              + ":"
                              + fingerprintCounts.merge(fingerprint, 1, Integer::sum)))
              .put(
                  "properties",
                  new Json()
                      .put("id", finding.id())
                      .put("confidence", finding.confidence())
                      .put("specialists", SpecialistReviewer.names(finding.specialists()))));
    }
    Json invocation =
        new Json()
            .put("executionSuccessful", review.failed().isEmpty())
            .put(
                "toolExecutionNotifications",
                review.failed().stream()
                    .map(
                        name ->
                            new Json()
                                .put("level", "error")
                                .put("message", text("The " + name + " specialist failed.")))
                    .toList());
    Json run =
        new Json()
            .put(
                "tool",
                new Json()
                    .put("driver", new Json().put("name", "Tenon").put("rules", rules.values())))
            .put("invocations", List.of(invocation))
            .put("results", results);
    return new Json()
        .put("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
        .put("version", "2.1.0")
        .put("runs", List.of(run));
  }

  private static Json rule(String id, SpecialistReviewer aspect, FindingSeverity severity) {
    Json properties = new Json().put("tags", List.of(aspect.toString()));
    if (aspect == SpecialistReviewer.SECURITY) {
      // GitHub shows these scores as critical, high and low.
      properties.put(
          "security-severity",
          switch (severity) {
            case CRITICAL -> "9.5";
            case IMPORTANT -> "7.5";
            case SUGGESTION -> "2.0";
          });
    }
    return new Json()
        .put("id", id)
        .put("shortDescription", text("Review, " + aspect + ": " + severity))
        .put(
            "fullDescription",
            text(
                "A model found this in the "
                    + aspect
                    + " pass of a review, and rated it "
                    + severity
                    + "."))
        .put("help", text("Fix the finding, or tick it in review.md to dismiss it."))
        .put("defaultConfiguration", new Json().put("level", level(severity)))
        .put("properties", properties);
  }

  private static String level(FindingSeverity severity) {
    return switch (severity) {
      case CRITICAL -> "error";
      case IMPORTANT -> "warning";
      case SUGGESTION -> "note";
    };
  }

  /** Escapes {@code [text](target)} in a message, which SARIF would read as a link. */
  private static Json text(String text) {
    return new Json().put("text", text.strip().replace("](", "] ("));
  }

  private static String uri(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}
