package dev.tenon.verification.findings;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merges findings that describe the same fault. */
final class FindingDeduplicator {
  static final String REDUCER = "reviewer-reducer";
  private static final int NEAR = 3;
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");
  private static final Set<String> FILLERS =
      Set.of(
          "a", "an", "the", "is", "are", "in", "of", "to", "for", "on", "and", "it", "no", "not",
          "has");

  @StoredAs("Groups")
  record Groups(
      @JsonPropertyDescription(
              "Each group lists the numbers of findings that one fix would resolve")
          List<List<Integer>> groups) {}

  private FindingDeduplicator() {}

  /**
   * Merges nearby findings with similar titles directly. A model is asked about the remaining
   * nearby findings that come from different reviewers.
   */
  static List<ReviewFinding> deduplicate(
      List<ReviewFinding> findings, WorkflowContext context, String key) {
    var distinct = new ArrayList<ReviewFinding>();
    for (ReviewFinding finding : findings) {
      IntStream.range(0, distinct.size())
          .filter(at -> areNear(distinct.get(at), finding) && areAlike(distinct.get(at), finding))
          .findFirst()
          .ifPresentOrElse(
              at -> distinct.set(at, merge(distinct.get(at), finding)),
              () -> distinct.add(finding));
    }
    List<ReviewFinding> possibleDuplicates =
        distinct.stream()
            .filter(
                one ->
                    distinct.stream()
                        .anyMatch(
                            other ->
                                areNear(one, other)
                                    && !one.specialists().equals(other.specialists())))
            .toList();
    var taken = new HashSet<Integer>();
    for (List<Integer> numbers : groups(possibleDuplicates, context, key)) {
      List<ReviewFinding> group =
          numbers.stream()
              .filter(
                  number -> number >= 1 && number <= possibleDuplicates.size() && taken.add(number))
              .map(number -> possibleDuplicates.get(number - 1))
              .toList();
      if (!group.isEmpty()
          && group.stream().allMatch(member -> member.file().equals(group.get(0).file()))) {
        distinct.removeAll(group);
        distinct.add(group.stream().reduce(FindingDeduplicator::merge).orElseThrow());
      }
    }
    distinct.sort(ReviewFinding.WORST_FIRST);
    return distinct;
  }

  private static List<List<Integer>> groups(
      List<ReviewFinding> findings, WorkflowContext context, String key) {
    if (findings.isEmpty() || !context.responders().canThink(REDUCER)) {
      return List.of();
    }
    String list =
        IntStream.range(0, findings.size())
            .mapToObj(
                at ->
                    (at + 1)
                        + ". "
                        + findings.get(at).place()
                        + ": "
                        + findings.get(at).title()
                        + "\n   "
                        + findings.get(at).detail())
            .collect(joining("\n"));
    String prompt =
        new PromptRenderer(context.project())
            .render("review-merge", Map.of("findings", PromptRenderer.wrapAsMaterial(list)));
    try {
      return context.flow().think(key, REDUCER, prompt, Groups.class, any -> List.of()).groups;
    } catch (TenonException e) {
      ReviewPanel.rethrowUnlessReviewersFault(e);
      context.listener().note("The " + REDUCER + " failed, so a fault may be listed twice.");
      return List.of();
    }
  }

  private static boolean areNear(ReviewFinding one, ReviewFinding other) {
    return one.file().equals(other.file()) && Math.abs(one.line() - other.line()) <= NEAR;
  }

  /** Whether a new finding repeats a finding of an earlier review, whose line may have moved. */
  static boolean repeats(ReviewFinding fresh, ReviewFinding earlier) {
    String code = fresh.place().code();
    boolean samePlace = fresh.file().equals(earlier.file()) && code.equals(earlier.place().code());
    return (samePlace || areNear(fresh, earlier)) && areAlike(fresh, earlier);
  }

  /**
   * Whether two titles are similar. Most of their words must match if both findings quote the same
   * line of code, and nearly all of them otherwise.
   */
  private static boolean areAlike(ReviewFinding one, ReviewFinding other) {
    Set<String> these = words(one.title());
    Set<String> those = words(other.title());
    long shared = these.stream().filter(those::contains).count();
    boolean oneLine =
        !one.place().code().isEmpty() && one.place().code().equals(other.place().code());
    return shared >= (oneLine ? 0.6 : 0.9) * Math.max(1, Math.max(these.size(), those.size()))
        || one.title().equals(other.title());
  }

  private static Set<String> words(String text) {
    return WORD.matcher(text.toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .filter(word -> !FILLERS.contains(word))
        .collect(Collectors.toSet());
  }

  /**
   * Merges two findings into the more severe one. If their wording differs, both descriptions are
   * kept, in case they are different faults after all.
   */
  private static ReviewFinding merge(ReviewFinding one, ReviewFinding other) {
    boolean otherLeads = other.severity().compareTo(one.severity()) < 0;
    ReviewFinding lead = otherLeads ? other : one;
    ReviewFinding second = otherLeads ? one : other;
    List<SpecialistReviewer> specialists =
        Stream.concat(one.specialists().stream(), other.specialists().stream())
            .distinct()
            .sorted()
            .toList();
    boolean agreement =
        specialists.size() > Math.max(one.specialists().size(), other.specialists().size());
    ReviewFinding.Confidence higherConfidence =
        Collections.max(List.of(one.confidence(), other.confidence()));
    return new ReviewFinding(
        lead.id().isEmpty() ? second.id() : lead.id(),
        lead.severity(),
        lead.place(),
        lead.title(),
        areAlike(lead, second)
            ? lead.detail()
            : lead.detail() + " Also reported as: " + second.title() + ". " + second.detail(),
        lead.check().isEmpty() ? second.check() : lead.check(),
        lead.fix().isEmpty() ? second.fix() : lead.fix(),
        specialists,
        agreement ? higherConfidence.raised() : higherConfidence,
        lead.standing(),
        Stream.concat(one.explains().stream(), other.explains().stream()).distinct().toList());
  }
}
