package dev.tenon.feature;

import dev.tenon.feature.FeatureRequirements.Stated;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the wording of requirements, ignoring Markdown formatting and ticked checkboxes. */
public final class RequirementWordingComparer {
  private RequirementWordingComparer() {}

  /** Strips what a formatter or a ticked checkbox may change, such as list markers and spacing. */
  public static String withoutFormatting(String text) {
    return text.replaceAll("(?m)^[\\h>]*+(?:(?:[-*+]|\\d{1,3}[.)])\\h++)?(?:\\[[ xX]]\\h)?", "")
        .replaceAll("-{3,}|\\*\\*|(?U)\\s+", "");
  }

  /** Whether two requirements have the same text and criteria. Null stands for a missing one. */
  public static boolean isSame(@Nullable Stated one, @Nullable Stated other) {
    return (one == null || other == null)
        ? (one == null && other == null)
        : withoutFormatting(one.text() + "\n" + one.detail())
            .equals(withoutFormatting(other.text() + "\n" + other.detail()));
  }

  /** Returns the ids of the requirements that were reworded, added or removed. */
  public static List<String> changedIds(List<Stated> before, List<Stated> after) {
    return Stream.concat(after.stream(), before.stream())
        .map(Stated::id)
        .distinct()
        .filter(id -> !isSame(find(before, id).orElse(null), find(after, id).orElse(null)))
        .toList();
  }

  public static Optional<Stated> find(List<Stated> requirements, String id) {
    return requirements.stream().filter(stated -> stated.hasId(id)).findFirst();
  }
}
