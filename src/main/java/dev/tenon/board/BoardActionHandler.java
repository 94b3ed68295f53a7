package dev.tenon.board;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.board.view.ActivityView;
import dev.tenon.board.view.ButtonHints;
import dev.tenon.board.view.TaskFormData;
import dev.tenon.flow.FlowStore;
import dev.tenon.flow.Question;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.task.TaskCommandReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.ListSelectionParser;
import dev.tenon.workflow.ReportRenderer;
import io.javalin.http.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Translates an action on the board, such as moving a card, into a Tenon command and runs it. */
record BoardActionHandler(
    BoardPlanList boardPlanList,
    BoardJobs jobs,
    ReportRenderer renderer,
    BoardWorkflowStarter workflows) {
  private static final Map<String, String> COMMAND_BY_STATUS =
      Map.of(
          "todo",
          "reopen",
          "doing",
          "start",
          "blocked",
          "block",
          "skipped",
          "skip",
          "cancelled",
          "cancel");

  /**
   * Performs the action that the request names. If Tenon refuses the action, the response has
   * {@code ok} set to false and a {@code message}, and is not an HTTP error.
   */
  Json handle(Context request) {
    try {
      return dispatch(request.pathParam("action"), request);
    } catch (TenonException e) {
      return response(false, e.explanation());
    }
  }

  private Json dispatch(String action, Context form) {
    String id = field(form, "id");
    switch (action) {
      case "add" -> {
        return add(form);
      }
      case "edit" -> {
        List<String> changes = changedFieldOptions(form);
        return changes.isEmpty()
            ? response(true, "")
            : ifTaskUnchanged(form, () -> runNow(taskCommand("edit", form, changes, id)));
      }
      case "move" -> {
        return ifTaskUnchanged(form, () -> move(form, id));
      }
      case "request" ->
          workflows.request(
              field(form, "text"),
              !field(form, "step").equals("plan"),
              !field(form, "branch").isEmpty());
      case "run" -> workflows.run(plan(form));
      case "start" -> workflows.startStep(field(form, "step"), plan(form), List.of());
      case "retry" -> {
        return retry(form, id, "");
      }
      case "answer" -> {
        return retry(form, id, requireAnswer(field(form, "answer")));
      }
      case "resume" -> workflows.resume(field(form, "flow"));
      case "discard" -> {
        BoardJobs.CommandResult result = workflows.discard(field(form, "flow"));
        return result.exit() == 0
            ? response(true, "Discarded. Its commits and saved work are kept.")
            : response(false, result.text());
      }
      case "stop" -> jobs.stop(id);
      case "pause" -> {
        return runNow(List.of("pause", "--", plan(form).address()));
      }
      case "comment" -> new BoardCommentActions(plan(form)).save(name -> field(form, name));
      case "delete-comment" -> new BoardCommentActions(plan(form)).store().delete(id);
      case "feedback" -> {
        new BoardCommentActions(plan(form)).store().sendDrafts();
        workflows.startStep("feedback", plan(form), List.of("--local"));
      }
      case "reply" -> reply(form);
      case "dismiss" -> jobs.dismiss(id);
      default ->
          throw new InputException(
              ErrorCode.USAGE, "the board has no action " + action, "reload the page");
    }
    return response(true, "");
  }

  private Json add(Context form) {
    var options = new ArrayList<>(changedFieldOptions(form));
    options.removeIf(option -> option.startsWith("--title="));
    // If the project has no plan yet, the first card creates the backlog.
    String plan = field(form, "plan").isEmpty() ? ".tenon/backlog.md" : plan(form).address();
    return runNow(
        Stream.of(
                List.of("task", "add", "--plan=" + plan),
                options,
                List.of("--", field(form, "title")))
            .flatMap(List::stream)
            .toList());
  }

  private Json move(Context form, String id) {
    String status = field(form, "status");
    if (status.equals("done")) {
      workflows.check(plan(form), id);
      return response(true, "");
    }
    if (!COMMAND_BY_STATUS.containsKey(status)) {
      throw new InputException(
          ErrorCode.USAGE, "a task cannot be moved to `" + status + "`", "choose another column");
    }
    return runNow(taskCommand(COMMAND_BY_STATUS.get(status), form, List.of(), id));
  }

  /**
   * Reopens a task and runs it again. Reopening passes the answer on, and gives the task new
   * attempts even in a run that was paused after they were used up.
   */
  private Json retry(Context form, String id, String answer) {
    PlanFile file = plan(form);
    Task task = file.task(file.read(), id);
    if (task.status().isClosed()) {
      return response(false, task.id() + " is already " + task.status() + ".");
    }
    BoardJobs.CommandResult reopened =
        jobs.run(taskCommand("reopen", form, List.of("--answer=" + answer), task.id()));
    if (reopened.exit() != 0) {
      return response(false, reopened.text());
    }
    workflows.retry(file, task.id());
    return response(true, "");
  }

  private static String requireAnswer(String answer) {
    if (answer.isBlank()) {
      throw new InputException(
          ErrorCode.EMPTY_REPLY, "the answer is empty", "type one, or press another button");
    }
    return answer;
  }

  /**
   * Answers an open question of a flow. Keys such as {@code approve} are used repeatedly, so the
   * question's hash is compared too: the answer must belong to the question that the user saw.
   */
  private void reply(Context form) {
    String flow = field(form, "flow");
    String key = field(form, "key");
    FlowStore.OpenQuestion question =
        new FlowStore(boardPlanList.project())
            .questions().stream()
                .filter(
                    open ->
                        open.flow().equals(flow)
                            && open.key().equals(key)
                            && open.hash().equals(field(form, "hash")))
                .findFirst()
                .orElseThrow(
                    () ->
                        new InputException(
                            ErrorCode.UNKNOWN_REQUEST,
                            "this question has been answered or has changed",
                            "read the question on the page again"));
    if (!question.items().isEmpty()) {
      List<String> numbers = ActivityView.QuestionForm.numbers(question);
      workflows.reply(
          flow,
          key,
          ListSelectionParser.format(
              numbers.stream().filter(number -> !field(form, "item-" + number).isEmpty()).toList(),
              numbers));
      return;
    }
    String option = field(form, "option");
    String typed = field(form, "answer");
    if (!option.isEmpty() && !typed.isBlank()) {
      throw new InputException(
          ErrorCode.USAGE,
          "you have typed an answer and also chosen one, so neither was sent",
          "press Send, or clear your text first");
    }
    workflows.reply(
        flow,
        key,
        requireAnswer(option.isEmpty() ? Question.literal(typed, question.options()) : option));
  }

  /**
   * Applies the change only if the task is still the version that the user saw. The write lock
   * keeps other Tenon processes from editing the task between the comparison and the change.
   */
  private Json ifTaskUnchanged(Context form, Supplier<Json> change) {
    return ProcessLock.with(
        boardPlanList.project().writeLock(),
        () -> {
          PlanFile file = plan(form);
          TaskCommandReport task = TaskCommandReport.show(file, field(form, "id"));
          String version = TaskFormData.version(task.task());
          if (version.equals(field(form, "version"))) {
            return change.get();
          }

          return response(
                  false,
                  task.task().id()
                      + " has changed since you saw it, so nothing was saved. It now reads:")
              .put("newer", renderer.plainText(task))
              .put("version", version);
        });
  }

  /**
   * Converts the form's fields to command-line options. The form sends only the fields that the
   * user changed.
   */
  private static List<String> changedFieldOptions(Context form) {
    var options = new ArrayList<String>();
    Stream.of("title", "description")
        .filter(name -> form.formParam(name) != null)
        .forEach(name -> options.add("--" + name + "=" + field(form, name)));
    for (TaskField field : TaskFormData.FIELDS) {
      if (form.formParam(field.toString()) != null) {
        for (String value : field(form, field.toString()).split("\n", -1)) {
          options.add("--" + field + "=" + value);
        }
      }
    }
    return options;
  }

  private List<String> taskCommand(String verb, Context form, List<String> options, String id) {
    return Stream.of(
            List.of("task", verb, "--plan=" + plan(form).address()), options, List.of("--", id))
        .flatMap(List::stream)
        .toList();
  }

  private Json runNow(List<String> arguments) {
    BoardJobs.CommandResult ending = jobs.run(arguments);
    return response(ending.exit() == 0, ending.text());
  }

  private PlanFile plan(Context form) {
    return boardPlanList.requireByAddress(field(form, "plan"));
  }

  private static String field(Context form, String name) {
    return requireNonNullElse(form.formParam(name), "").replace("\r\n", "\n");
  }

  private static Json response(boolean ok, String message) {
    return new Json().put("ok", ok).put("message", ButtonHints.inOutput(message, false));
  }
}
