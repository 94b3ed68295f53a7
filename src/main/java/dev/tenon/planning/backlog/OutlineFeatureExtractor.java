package dev.tenon.planning.backlog;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanDraft;
import dev.tenon.planning.outline.OutlinePlanner;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes features from a concept's own outline, with no model. */
final class OutlineFeatureExtractor {
  private static final int LONGEST_DESCRIPTION = 700;
  private static final int FIRST_FEW = 5;
  private static final Pattern EXTERNAL_DEPENDENCY =
      words(
          "payments?|stripe|paypal|oauth|sso|third[- ]party|webhooks?|sms|multiplayer|real-?time|integrat\\w+");
  private static final List<String> PATTERNS =
      List.of("table", "form", "modal", "dialog", "carousel", "chart", "pagination");
  private static final List<Map.Entry<String, Pattern>> TYPES =
      List.of(
          Map.entry("integration", EXTERNAL_DEPENDENCY),
          Map.entry("api", words("api|endpoints?")),
          Map.entry("page", words("pages?|screens?|dashboard")),
          Map.entry("ui", words("ui|hud|menus?|layout")),
          Map.entry("polish", words("effects?|particles?|shake|music|sounds?|animations?")),
          Map.entry("core", words("movement|input|controls?|camera|arena|physics|sav(?:e|ing)")),
          Map.entry("content", words("levels?|maps?|enemies|items|characters|bosses")));

  private OutlineFeatureExtractor() {}

  private static Pattern words(String choices) {
    return Pattern.compile("(?i)\\b(?:" + choices + ")\\b");
  }

  static ExtractedFeatures extractFeatures(
      String concept, String fallbackTitle, ProductKind productKind, Plan backlog) {
    PlanDraft draft = OutlinePlanner.draft(concept, fallbackTitle);
    var ids = new HashMap<String, String>();
    for (PlanDraft.Item item : draft.tasks()) {
      // Features are matched by id, so an entry that an earlier version named keeps that name.
      String label = label(item, draft);
      String earlier =
          TaskIdSequence.uniqueName(
              SafeNames.slug(label.replaceFirst("^(?=\\d)", "f"), 40), ids::containsValue);
      ids.put(
          item.id(),
          backlog.task(earlier).isPresent()
              ? earlier
              : TaskIdSequence.fromTitle(label, 40, ids.values()));
    }
    boolean ranked = draft.tasks().stream().anyMatch(item -> "P1".equals(item.priority()));
    var features = new ArrayList<ProposedFeature>();
    for (PlanDraft.Item item : draft.tasks()) {
      String description = description(item);
      Optional<String> outside =
          EXTERNAL_DEPENDENCY
              .matcher(item.title() + " " + description)
              .results()
              .map(MatchResult::group)
              .findFirst();
      features.add(
          new ProposedFeature(
              requireNonNull(ids.get(item.id())),
              label(item, draft),
              description,
              type(label(item, draft), productKind),
              0,
              outside.isPresent() ? 4 : 2,
              outside
                  .map(word -> "a guess: it mentions " + word.toLowerCase(Locale.ROOT))
                  .orElse("a guess: it mentions no external system"),
              PlanDraftValidator.orEmpty(item.needs()).stream()
                  .map(id -> ids.getOrDefault(id, id))
                  .toList(),
              ProposedFeature.Priority.valueOf(
                  requireNonNullElse(
                      item.priority(), !ranked && features.size() < FIRST_FEW ? "P1" : "P2")),
              null,
              item.covers(),
              null));
    }
    return new ExtractedFeatures(
        draft.title(),
        requireNonNullElse(draft.goal(), ""),
        features,
        List.of(),
        productKind == ProductKind.GAME
            ? List.of()
            : PATTERNS.stream()
                .map(
                    name ->
                        new ExtractedFeatures.SharedComponent(
                            "shared-" + name,
                            "Shared " + name,
                            "One " + name + " component, for all the features that have one.",
                            features.stream()
                                .filter(
                                    feature ->
                                        words(name + "s?").matcher(feature.description()).find())
                                .map(ProposedFeature::id)
                                .toList(),
                            null,
                            null))
                .toList());
  }

  /** Returns the name at the start of a title, such as "Cart" for "Cart: holds items". */
  private static String label(PlanDraft.Item item) {
    return item.title().replace("**", "").split("[:：]\\s?| [-–—] ", 2)[0].strip();
  }

  /**
   * Returns a feature's name. If several titles start with the same name (their section's), the
   * rest of the title is used instead.
   */
  private static String label(PlanDraft.Item item, PlanDraft draft) {
    String label = label(item);
    boolean shared = draft.tasks().stream().filter(other -> label(other).equals(label)).count() > 1;
    String rest =
        item.title()
            .replace("**", "")
            .strip()
            .substring(label.length())
            .replaceFirst("^\\s*[:：–—-]\\s*", "");
    return shared && !rest.isBlank() ? rest : label;
  }

  private static String description(PlanDraft.Item item) {
    String text =
        Strings.oneLine(
            requireNonNullElse(item.description(), item.title())
                .replace("**", "")
                .replaceAll("(?m)^\\s*(?:#+|[-*+]|\\d+[.)])\\s+(?:\\[.]\\s)?", ""));
    return Strings.head(
        text.replaceFirst("^" + Pattern.quote(label(item)) + "(?:[:：]| [-–—] )\\s*", ""),
        LONGEST_DESCRIPTION);
  }

  private static String type(String label, ProductKind productKind) {
    return Stream.concat(
            Arrays.stream(QualityAttribute.values())
                .filter(quality -> quality.isTitleOf(label, productKind))
                .map(QualityAttribute::type),
            TYPES.stream()
                .filter(
                    type ->
                        productKind.types().contains(type.getKey())
                            && type.getValue().matcher(label).find())
                .map(Map.Entry::getKey))
        .findFirst()
        .orElse(productKind == ProductKind.GAME ? "mechanic" : "feature");
  }
}
