package dev.tenon.workflow.idea;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Flow;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Md;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a model found out about competitors and the market. */
@StoredAs("Survey")
record Survey(
    List<Competitor> competitors,
    List<Finding> market,
    @JsonPropertyDescription("Is there a gap, or is the need well served?") String takeaway,
    @JsonPropertyDescription(
            "Lines of the draft's \"To research\" that a source has now answered, word for word")
        @Nullable List<String> settled) {
  private static final String REMEMBERED = "from memory, no evidence";

  @StoredAs("Kind")
  enum Kind {
    DIRECT,
    INDIRECT,
    ADJACENT
  }

  @StoredAs("Competitor")
  record Competitor(
      String name,
      Kind kind,
      String does,
      String strengths,
      String weaknesses,
      @Nullable String pricing,
      @Nullable String users,
      @JsonPropertyDescription("How the idea differs, if it does") String difference,
      @JsonPropertyDescription("The address of the page that you opened")
          @Nullable String source) {}

  @StoredAs("Finding")
  record Finding(
      String fact,
      @JsonPropertyDescription(
              "Whether it shows people having this problem or asking for a solution")
          boolean showsDemand,
      @JsonPropertyDescription("The address of the page that you opened")
          @Nullable String source) {}

  /** A sitting of {@code research}: what the user knows, then what a model can look up. */
  static void hold(Workbench bench, Recap recap, Sitting sitting) {
    Map<Point, String> own =
        new Examination(bench, recap, sitting).hold(List.of(Point.COMPETITION, Point.DEMAND));
    own.forEach(
        (point, answer) ->
            (point == Point.DEMAND ? sitting.market : sitting.competitors)
                .add(Md.list(List.of(answer + " (source: the user)"))));
    if (own.containsKey(Point.COMPETITION)) {
      sitting.add(Part.ALTERNATIVES, own.get(Point.COMPETITION));
    }
    sitting.summary = own.values().stream().findFirst().orElse("Nothing was found");
    if (bench.flow().canThink("explorer")) {
      Flow.Found<Survey> found =
          bench
              .flow()
              .research(
                  "survey",
                  "explorer",
                  recap.prompt(
                      bench.project(),
                      "idea-research",
                      Map.of("said", Prompts.material(String.join("\n\n", own.values())))),
                  Survey.class,
                  Survey::problems);
      found.value().applyTo(sitting, found.fromMemory());
    } else {
      sitting.remarks.add(
          "Nothing was looked up, since no model is named; --agent or --host would search.");
    }
    // Research adds to the evidence. What an earlier sitting found still stands.
    sitting.ratings.replaceAll((point, rating) -> rating.orBetter(recap.rating(point)));
    sitting.ratings.forEach(
        (point, rating) -> {
          if (rating.passes()) {
            sitting.open.remove(point.question);
            sitting.settled.add(point.question);
          }
        });
  }

  private List<String> problems() {
    return takeaway.isBlank()
            || competitors.stream().anyMatch(rival -> rival.name.isBlank())
            || market.stream().anyMatch(finding -> finding.fact.isBlank())
        ? List.of("the takeaway, a name or a fact is empty")
        : List.of();
  }

  private void applyTo(Sitting sitting, boolean fromMemory) {
    for (Competitor rival : competitors) {
      Optional<String> source = opened(rival.source, fromMemory);
      sitting.competitors.add(
          "### "
              + Md.line(rival.name)
              + " ("
              + rival.kind.name().toLowerCase(Locale.ROOT)
              + ")\n\n"
              + Md.list(
                  Stream.of(
                          "Does: " + rival.does,
                          "Strengths: " + rival.strengths,
                          "Weaknesses: " + rival.weaknesses,
                          "Pricing: " + requireNonNullElse(rival.pricing, ""),
                          "Users: " + requireNonNullElse(rival.users, ""),
                          "Difference: " + rival.difference,
                          "Source: " + source.orElse(REMEMBERED))
                      .filter(line -> !line.endsWith(": "))
                      .toList()));
      source.ifPresent(
          address ->
              count(
                  sitting,
                  Point.COMPETITION,
                  rival.name + ": " + rival.weaknesses + " (" + address + ")"));
    }
    var facts = new ArrayList<String>();
    for (Finding finding : market) {
      Optional<String> source = opened(finding.source, fromMemory);
      String line = Words.oneLine(finding.fact) + " (" + source.orElse(REMEMBERED) + ")";
      facts.add(line);
      if (source.isPresent() && finding.showsDemand) {
        count(sitting, Point.DEMAND, line);
      } else if (source.isPresent()) {
        sitting.findings.add(line);
      }
    }
    if (!facts.isEmpty()) {
      sitting.market.add(Md.list(facts));
    }
    String view =
        "Takeaway"
            + (sitting.findings.isEmpty() ? " (" + REMEMBERED + ")" : "")
            + ": "
            + Words.oneLine(takeaway);
    sitting.competitors.add(Md.line(view));
    sitting.summary =
        Words.count(competitors.size(), "competitor")
            + " and "
            + Words.count(market.size(), "market finding")
            + ", "
            + sitting.findings.size()
            + " with a source";
    sitting.remarks.addAll(List.of(sitting.summary + ".", view));
    if (!sitting.findings.isEmpty()) {
      sitting.add(Part.ALTERNATIVES, takeaway);
      sitting.settled.addAll(requireNonNullElse(settled, List.of()));
    }
  }

  private static void count(Sitting sitting, Point point, String finding) {
    sitting.findings.add(Words.oneLine(finding));
    sitting.ratings.merge(
        point,
        new Rating(Rating.Level.MODERATE, Words.oneLine(finding), "source", ""),
        Rating::orBetter);
  }

  // An address that could not have been opened is as much from memory as the fact.
  private static Optional<String> opened(@Nullable String source, boolean fromMemory) {
    return Optional.ofNullable(source)
        .map(String::strip)
        .filter(address -> !fromMemory && address.matches("(?i)https?://\\S+"));
  }
}
