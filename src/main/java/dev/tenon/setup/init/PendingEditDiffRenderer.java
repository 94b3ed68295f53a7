package dev.tenon.setup.init;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.text.LineDiff;

/** Renders pending edits as a diff, for a dry run. */
final class PendingEditDiffRenderer {
  private PendingEditDiffRenderer() {}

  /** Returns the diff. Secrets are hidden, because the lines around a change may contain one. */
  static String diff(PendingFileEdits edits) {
    return edits
        .project()
        .environment()
        .secrets()
        .hide(
            edits.changes().stream()
                .map(
                    change ->
                        LineDiff.of(
                            change.name(),
                            change.before() == null ? "" : change.before().content(),
                            requireNonNullElse(change.after(), "")))
                .collect(joining()));
  }
}
