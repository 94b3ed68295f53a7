package dev.tenon.planning.plan;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.model.PlanningDepth;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The wording in a request that suggests a dangerous change ({@code hard}) or a simple one ({@code
 * fast}). These signals decide the planning depth.
 */
record RequestRiskKeywords(List<String> hard, List<String> fast) {
  private static final int SIGNALS_TO_SUGGEST = 2;
  private static final int SIGNALS_TO_DECIDE = 3;
  private static final int SHORT_DOCUMENT = 3000;
  private static final int SHORT_REQUEST = 600;

  private record Signal(String name, Pattern words) {
    Signal(String name, String words) {
      this(
          name,
          Pattern.compile("(?i)(?<!\\bno |\\bnot |\\bwithout |\\bnon-)\\b(?:" + words + ")\\b"));
    }

    long countIn(String text) {
      return words.matcher(text).results().count();
    }
  }

  private static final List<Signal> HARD =
      List.of(
          new Signal(
              "a migration",
              "migrat\\w+|backfill\\w*|schema changes?|(?:change|alter) the (?:\\w+ )?schema"),
          new Signal(
              "security",
              "security|auth(?:entication|ori[sz]ation)?|o?auth2?|permissions?|encrypt\\w*|credentials?|passwords?|secrets?|vulnerab\\w+"),
          new Signal(
              "a breaking change",
              "breaking|incompatible|(?:backwards?|backward)[- ]compatib\\w+|deprecat\\w+"),
          new Signal(
              "many modules",
              "across (?:all|every|the (?:whole|codebase|repo\\w*))|(?:all|every|many|multiple|several) (?:the |our )?(?:modules?|services?|packages?)|multi-module|codebase-wide|everywhere"),
          new Signal("a rewrite", "refactor\\w*|rewrit\\w+|re-?architect\\w*|overhaul\\w*"),
          new Signal("a public interface", "public (?:api|interface)s?|api consumers|wire format"),
          new Signal(
              "an outside system",
              "third[- ]party|external (?:api|service|system)s?|payments?|stripe|webhooks?"));

  private static final List<Signal> FAST =
      List.of(
          new Signal(
              "it is called simple",
              "just|simple|simply|quick\\w*|small|tiny|trivial|minor|(?:one|two|three|five|few|\\d)[- ]line[sr]?"),
          new Signal(
              "it follows a pattern",
              "same (?:as|way)|like (?:the )?(?:existing|others?)|existing pattern|as we do|similar to"),
          new Signal(
              "it only adds or rewords",
              "add (?:an? |the |one )(?:\\S+ ){0,2}(?:flag|option|field|column|button|link|label|comment|test|log|line|constant|parameter)|typos?|rename|reword|bump|additive"),
          new Signal(
              "it needs no new library", "no (?:new|external|extra) (?:dep\\w+|librar\\w+)"));

  private static final Pattern ONE_PLACE =
      Pattern.compile("(?i)\\b(?:one|single) (?:file|module|function)\\b");
  private static final Pattern FILE =
      Pattern.compile("(?<![\\w./-])[\\w./-]*\\w\\w\\.[a-z]{1,5}\\b|\\bREADME\\b(?!\\.)");

  static RequestRiskKeywords detect(PlanRequest request) {
    return detect(request.text(), request.of() == null ? request.documents() : "");
  }

  /**
   * Finds the signals. A long document mentions almost everything once, so a signal in such a
   * document counts only if it occurs repeatedly.
   */
  static RequestRiskKeywords detect(String request, String documents) {
    boolean brief = documents.length() <= SHORT_DOCUMENT;
    String text = request + "\n" + (brief ? documents : "");
    List<String> hard =
        HARD.stream()
            .filter(
                signal ->
                    signal.countIn(text) > 0
                        || (request.isBlank()
                            && signal.countIn(documents) >= 3 + documents.length() / 5000))
            .map(Signal::name)
            .toList();
    var fast = new ArrayList<String>();
    if (text.length() <= SHORT_REQUEST && brief) {
      FAST.stream()
          .filter(signal -> signal.countIn(text) > 0)
          .forEach(signal -> fast.add(signal.name));
      if (ONE_PLACE.matcher(text).find()
          || FILE.matcher(text).results().map(MatchResult::group).distinct().count() == 1) {
        fast.add("it is in one file");
      }
    }
    return new RequestRiskKeywords(hard, fast);
  }

  /** Returns the suggested depth. Any danger signal rules out fast planning. */
  private PlanningDepth suggestedDepth() {
    return hard.size() >= SIGNALS_TO_SUGGEST
        ? PlanningDepth.HARD
        : fast.size() >= SIGNALS_TO_SUGGEST && hard.isEmpty()
            ? PlanningDepth.FAST
            : PlanningDepth.NORMAL;
  }

  /**
   * Returns the depth to use without asking. The suggested depth needs three signals, or two if
   * {@code agreed} is set, as with {@code --yes}.
   */
  PlanningDepth depthWithoutAsking(boolean agreed) {
    return agreed || signalsFor(suggestedDepth()).size() >= SIGNALS_TO_DECIDE
        ? suggestedDepth()
        : PlanningDepth.NORMAL;
  }

  /** Chooses the depth. Three signals decide it, and with two the user is asked to confirm. */
  PlanningDepth chooseDepth(WorkflowContext context) {
    PlanningDepth depth = suggestedDepth();
    if (depth == depthWithoutAsking(false)) {
      return depth;
    }
    List<String> signs = signalsFor(depth);
    String prompt =
        "Signals in the request: "
            + Strings.list(signs)
            + ". Plan it at depth "
            + (depth == PlanningDepth.HARD
                ? "hard, with blast radius, rollback and a review after each phase?"
                : "fast, with no explorers or questions?");
    return context
        .session()
        .askUntilUnderstood(
            "depth",
            Question.of(prompt, depth.toString(), PlanningDepth.NORMAL.toString()),
            answer ->
                CommandApprovalPrompt.isYes(answer)
                    ? Optional.of(depth)
                    : CommandApprovalPrompt.isNo(answer)
                        ? Optional.of(PlanningDepth.NORMAL)
                        : PlanningDepth.parse(answer));
  }

  /** Returns the signals that support a depth, to show to the user. */
  List<String> signalsFor(PlanningDepth depth) {
    return depth == PlanningDepth.HARD ? hard : depth == PlanningDepth.FAST ? fast : List.of();
  }
}
