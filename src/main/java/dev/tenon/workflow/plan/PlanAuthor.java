package dev.tenon.workflow.plan;

import dev.tenon.flow.Flow;
import dev.tenon.format.own.NativeText;
import dev.tenon.os.StoredAs;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Preferences;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a model through planning, and has the user approve the result. */
final class PlanAuthor {
  private static final Pattern PLANNING_KEY =
      Pattern.compile("depth|survey|approaches|(?:challenge|draft)(?:-\\d+)?");

  /** {@code wishes} are the changes that the user asked for before they approved the text. */
  record Result(String text, Research research, String wishes, List<String> notes) {}

  /** The answers that a flow had when this version of Tenon first ran it. */
  @StoredAs("EarlierAnswers")
  record EarlierAnswers(Map<String, String> byKey) {}

  private final Naming naming;
  private final PlanRequest request;
  private final Workbench bench;
  private final int jobs;
  private final @Nullable BuildApproval approval;
  private final boolean stepByStep;
  private String wishes = "";

  /** {@code approval} is null unless a run follows. */
  PlanAuthor(Naming naming, Workbench bench, int jobs, @Nullable BuildApproval approval) {
    this.naming = naming;
    this.request = naming.request();
    this.jobs = jobs;
    this.approval = approval;
    // A flow that an earlier version began keeps its steps, and its answers stay valid although
    // the prompts have changed.
    Map<String, String> earlier = earlierAnswers(bench.flow());
    this.bench =
        new Workbench(
            bench.project(), bench.flow().reusing(earlier), bench.listener(), bench.interruption());
    this.stepByStep = request.options().depth() != null || !earlier.isEmpty();
  }

  private static Map<String, String> earlierAnswers(Flow flow) {
    return flow.once(
            "earlier-answers",
            EarlierAnswers.class,
            () ->
                new EarlierAnswers(
                    flow.lastAnswers().entrySet().stream()
                        .filter(answer -> PLANNING_KEY.matcher(answer.getKey()).matches())
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue))))
        .byKey;
  }

  Result write() {
    Groundwork ground =
        stepByStep ? Groundwork.lay(request, bench) : new DirectPlanning(request, bench).lay();
    Preferences preferences =
        Habits.of(
            bench, request.options().preferences(), stepByStep && ground.depth() != Depth.FAST);
    var drafting = new Drafting(request, ground, preferences, bench);
    String text =
        approved(
            ground,
            wish -> {
              wishes = wish.words();
              return drafting.write(wish, naming);
            });
    return new Result(text, ground.research(), wishes, ground.notes());
  }

  private String approved(Groundwork ground, Function<Signoff.Wish, String> author) {
    if (request.dryRun()) {
      return author.apply(Signoff.Wish.FIRST);
    }
    var signoff = new Signoff(bench, "plan", this::summary);
    if (approval == null) {
      return signoff.of(author);
    }
    if (ground.direct() && !bench.flow().isUnattended()) {
      return signoff.of(
          author,
          (round, text) -> {
            Plan plan = new NativeText(text, "").plan();
            return approval.ask(
                round, summary(text), naming.plans().of(naming.slug(plan.header().title())), plan);
          });
    }
    // The run's own approval shows all there is to a fast plan.
    return ground.depth() == Depth.FAST ? author.apply(Signoff.Wish.FIRST) : signoff.of(author);
  }

  private String summary(String text) {
    return PlanSummary.of(text, jobs)
        + new RequestFile(bench.project(), request)
            .notes().stream().map(note -> note + "\n").collect(Collectors.joining());
  }
}
