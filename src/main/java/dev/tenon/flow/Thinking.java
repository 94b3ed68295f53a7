package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Crew;
import dev.tenon.os.Hash;
import dev.tenon.os.Json;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.os.process.Shell;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.config.Config;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One thinking step: it asks, reads the reply against a schema, and sends problems back. */
final class Thinking {
  private static final int CORRECTIONS = 2;

  private final JournalledFlow flow;
  private final Project project;
  private final Surroundings around;
  private final String key;
  private final String role;
  private final Agent.Access access;

  Thinking(
      JournalledFlow flow,
      Project project,
      Surroundings around,
      String key,
      String role,
      Agent.Access access) {
    this.flow = flow;
    this.project = project;
    this.around = around;
    this.key = key;
    this.role = role;
    this.access = access;
  }

  <T> T about(String prompt, Class<T> type, Function<T, List<String>> validator) {
    var shape = new ReplyShape<>(type);
    var prompts = new Prompts(project);
    List<String> problems = List.of();
    String previous = "";
    for (int round = 0; round <= CORRECTIONS; round++) {
      // A host gets the schema as a field of the request, and remembers its own last reply.
      var values =
          new HashMap<String, Object>(
              Map.of(
                  "role",
                  flow.crew().casting().staffing().role(role).prompt(),
                  "prompt",
                  flow.complete(prompt).strip(),
                  "problems",
                  problems,
                  "rejected",
                  !problems.isEmpty(),
                  "schema",
                  "",
                  "previous",
                  ""));
      Json details =
          new Json()
              .put("role", role)
              .put("web", access == Agent.Access.RESEARCH)
              .put("schema", shape.schema())
              .put("problems", problems.isEmpty() ? null : problems);
      var request =
          new Request(
              key,
              Request.Kind.THINK,
              prompts.render("think", values),
              Hash.of(
                  role,
                  access.name(),
                  prompt,
                  shape.schema().toString(),
                  String.valueOf(round),
                  previous),
              details);
      values.putAll(
          Map.of("schema", shape.schema().toString(), "previous", Prompts.material(previous)));
      Optional<Json> reused = round == 0 ? flow.reusedAnswer(key) : Optional.empty();
      previous =
          flow.answer(
                  request,
                  () ->
                      reused.isPresent() || flow.isHosted()
                          ? reused
                          : Optional.of(consult(request, prompts.render("think", values))))
              .string("text");
      ReplyShape.Reading<T> reading =
          shape.read(previous, project.environment().secrets()::asShellVariables);
      T value = reading.value();
      problems = value == null ? reading.problems() : validator.apply(value);
      if (value != null && problems.isEmpty()) {
        return value;
      }
    }
    throw new UnfitReply(
        key,
        "the "
            + role
            + "'s reply was still wrong after "
            + CORRECTIONS
            + " corrections:\n- "
            + String.join("\n- ", problems));
  }

  private Json consult(Request request, String prompt) {
    Config config = project.config();
    Crew crew = flow.crew();
    config.requireSafeguardsSpelt();
    crew.requireMeasurable(role, Agent.Access.READ);
    Approval.require(
        flow,
        project,
        Stream.concat(
                crew.casting().commands(role, Agent.Access.READ).stream(),
                Approval.wrap(config).stream())
            .toList());
    crew.overBudget()
        .ifPresent(
            stop -> {
              throw stop;
            });
    Shell shell = project.shell(around.interruption(), config.timeout(), config.wrap());
    shell.endOrphans();
    // An agent that reads a copy works beside landings, which change the checkout with good reason.
    Optional<ReadOnlyWatch> watch =
        flow.copy().isPresent() ? Optional.empty() : Optional.of(new ReadOnlyWatch(project));
    around.notes().accept("The " + role + " is thinking.");
    Agent.Reply reply =
        crew.call(
            new Agent.Call(
                role,
                access,
                0,
                prompt,
                flow.copy().orElse(project.root()),
                Map.of("TENON_TASK", key, "TENON_ATTEMPT", "1"),
                null,
                shell,
                activity -> {}));
    Json answer = JournalledFlow.text(reply.text());
    Optional<StopException> leak = watch.flatMap(checkout -> checkout.breach(role));
    if (leak.isPresent() && reply.failure().isEmpty()) {
      // The answer is paid for, and the same command goes on with it.
      flow.answer(request, () -> Optional.of(answer));
    }
    if (leak.isPresent() || !reply.failure().isEmpty()) {
      throw leak.orElseGet(
          () ->
              new StopException(
                  "agent-failed",
                  ("The agent gave no answer ("
                          + reply.failure()
                          + ").\n"
                          + Words.tail(reply.output(), 1500))
                      .strip(),
                  "put the agent right, then give the same command"));
    }
    return answer;
  }
}
