package dev.tenon.workflow.github;

import dev.tenon.github.Tracker;
import dev.tenon.os.Interruption;
import dev.tenon.plan.Plan;
import dev.tenon.project.plans.PlanFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A plan and a repository as they are now, from which a push or a pull starts. */
record Pairing(PlanFile file, Plan plan, Tracker tracker, Wording wording, Links links) {
  static Pairing read(
      PlanFile file,
      SyncRequest request,
      boolean writes,
      Interruption interruption,
      Consumer<String> progress) {
    // A cycle cannot be filed, and a check that could not be read would pass by being absent.
    Plan plan = file.requireValid(file.read());
    Tracker tracker =
        Tracker.open(
            file.project().environment(),
            file.project().findRepository(),
            request.repository(),
            writes,
            interruption,
            progress);
    var wording = new Wording(file, plan);
    return new Pairing(
        file, plan, tracker, wording, new Links(tracker, file.id(plan), plan, wording));
  }

  /** What the user should hear, whichever way the news goes. */
  List<String> notes() {
    var notes = new ArrayList<String>();
    tracker
        .movedFrom()
        .ifPresent(old -> notes.add(old + " has moved to " + tracker.address() + "."));
    notes.addAll(links.leftOver());
    return notes;
  }
}
