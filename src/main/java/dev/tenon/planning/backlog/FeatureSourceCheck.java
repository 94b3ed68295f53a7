package dev.tenon.planning.backlog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.feature.ProductScope;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks that a proposed feature is one that the product's documents or decisions ask for. */
record FeatureSourceCheck(ProductScope scope) {
  // This is counted in bytes, so that a few ideographs are enough.
  private static final int SHORTEST_QUOTE = 10;
  private static final Pattern ATTRIBUTED_QUOTE =
      Pattern.compile(
          "(?i)\\b(?:concept|design|spec|contract|document|record|\\w\\S*\\.\\w+) (?:says|states|reads|asks for|requires):? [\"“]([^\"”]+)[\"”]");

  /** Returns the faults of the feature's quotation, and of those in its description. */
  List<String> quotationProblems(ProposedFeature feature) {
    return Stream.concat(
            Stream.ofNullable(feature.quote()).filter(quote -> !quote.isBlank()),
            ATTRIBUTED_QUOTE.matcher(feature.description()).results().map(found -> found.group(1)))
        .distinct()
        .flatMap(
            quote ->
                fault(quote)
                    .map(
                        fault ->
                            feature.id() + " quotes \"" + Strings.oneLine(quote) + "\", " + fault)
                    .stream())
        .toList();
  }

  private Optional<String> fault(String quote) {
    if (scope.findQuotation(quote).isEmpty()) {
      return Optional.of(
          scope
              .findUnwantedQuotation(quote)
              .map(
                  source ->
                      "which "
                          + nameOf(source)
                          + " leaves out or has not decided: drop the feature")
              .orElse(
                  "which is in none of the documents: copy the words that ask for it exactly, or drop the feature"));
    }
    String words = Strings.normalizeWords(quote);
    boolean isTooShort =
        words.getBytes(UTF_8).length < SHORTEST_QUOTE
            && scope.wanted().stream()
                .noneMatch(whole -> Strings.normalizeWords(whole.text()).equals(words));
    return isTooShort
        ? Optional.of("which is too short to count as evidence: quote the whole sentence")
        : Optional.empty();
  }

  /** Says who leaves out the topic of this title, if anyone does. */
  Optional<String> whyLeftOut(String title) {
    return scope
        .findExclusion(title)
        .map(
            found ->
                nameOf(found.source())
                    + " leaves out \""
                    + found.text().replaceFirst("\\W+$", "")
                    + "\"");
  }

  /** Adds the feature's quotation to its description, with the source in which it was found. */
  ProposedFeature withCitation(ProposedFeature feature) {
    String quote = Strings.oneLine(Objects.requireNonNullElse(feature.quote(), ""));
    return scope
        .findQuotation(quote)
        .filter(
            source ->
                !Strings.normalizeWords(feature.description())
                    .contains(Strings.normalizeWords(quote)))
        .map(
            source ->
                feature.withDescription(
                    feature.description().strip() + " " + citation(source, quote)))
        .orElse(feature);
  }

  static String citation(String source, String quote) {
    return nameOf(source).replaceFirst("^the ", "The ") + " says: \"" + quote + "\"";
  }

  private static String nameOf(String source) {
    String file = source.substring(source.lastIndexOf('/') + 1);
    return file.matches("(?:concept|contract|spec|design)\\.md")
        ? "the " + file.replace(".md", "")
        : file.equals(ProductScope.DECISIONS) ? "the decision record" : file;
  }
}
