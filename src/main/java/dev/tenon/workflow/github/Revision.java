package dev.tenon.workflow.github;

import dev.tenon.github.Issue;
import dev.tenon.os.FormatVersion;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a push changes in an issue: that which changed in the plan, unless a person changed it too.
 *
 * @param title null to leave it, as is {@code body}
 * @param kept the parts that both sides changed, which stay as the person has them
 */
record Revision(
    @Nullable String title,
    @Nullable String body,
    List<String> addedLabels,
    List<String> removedLabels,
    List<String> kept) {
  static final Revision NONE = new Revision(null, null, List.of(), List.of(), List.of());

  /** The body of a new issue. */
  static Body first(Pairing pairing, Task task, List<Issue> needs) {
    String text = pairing.wording().text(task, needs);
    return new Body(
        "",
        marker(
            pairing,
            task,
            Marker.digest(pairing.wording().title(task)),
            Body.digest(text),
            pairing.tracker().mayLabel() ? pairing.wording().labels(task) : List.of(),
            needs),
        text,
        "");
  }

  static Revision of(Pairing pairing, Link link, Body body, List<Issue> needs, boolean force) {
    Issue issue = link.issue();
    Marker old = body.marker();
    String title = pairing.wording().title(link.task());
    String text = pairing.wording().text(link.task(), needs);
    var ofTitle = new Merge(old.title(), Marker.digest(title), Marker.digest(issue.title()), force);
    var ofText = new Merge(old.text(), Body.digest(text), Body.digest(body.text()), force);
    List<String> labels =
        pairing.tracker().mayLabel() ? pairing.wording().labels(link.task()) : old.labels();
    Marker marker = marker(pairing, link.task(), ofTitle.base(), ofText.base(), labels, needs);

    var kept = new ArrayList<String>();
    if (ofTitle.clashes()) {
      kept.add("title");
    }
    if (ofText.clashes()) {
      kept.add("text");
    }
    String newText = ofText.writes() ? body.keepingTicks(text) : body.text();
    return new Revision(
        ofTitle.writes() ? title : null,
        ofText.writes() || !marker.equals(old)
            ? new Body(body.before(), marker, newText, body.after()).written()
            : null,
        without(labels, old.labels()).stream().filter(label -> !issue.hasLabel(label)).toList(),
        without(old.labels(), labels).stream().filter(issue::hasLabel).toList(),
        kept);
  }

  boolean changesWords() {
    return title != null || body != null;
  }

  private static Marker marker(
      Pairing pairing,
      Task task,
      String title,
      String text,
      List<String> labels,
      List<Issue> needs) {
    return new Marker(
        FormatVersion.CURRENT,
        pairing.file().id(pairing.plan()),
        task.id(),
        title,
        text,
        labels,
        needs.stream().map(need -> String.valueOf(need.number())).toList());
  }

  private static List<String> without(List<String> labels, List<String> others) {
    return labels.stream()
        .filter(label -> others.stream().noneMatch(label::equalsIgnoreCase))
        .toList();
  }

  /** The digests of one part: as last pushed, as the plan has it, and as the issue has it. */
  private record Merge(String pushed, String planned, String shown, boolean force) {
    boolean writes() {
      return !planned.equals(shown) && (force || shown.equals(pushed));
    }

    boolean clashes() {
      return !writes() && !planned.equals(shown) && !planned.equals(pushed);
    }

    String base() {
      return clashes() ? pushed : planned;
    }
  }
}
