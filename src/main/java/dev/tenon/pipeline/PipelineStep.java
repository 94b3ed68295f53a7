package dev.tenon.pipeline;

import java.util.List;
import java.util.stream.Stream;

/**
 * A step of the pipeline as a host sees it. Each becomes a skill, and can be started over MCP.
 *
 * @param arguments what follows the command
 * @param settled how to pass on what the conversation has settled
 */
public record PipelineStep(String name, String description, String arguments, String settled) {
  private static final String REQUEST =
      "Make TEXT the user's request in their own words, followed by all that the conversation has settled about it: decisions and limits. The result is judged against TEXT. Add `--from FILE` for each document.";

  private static final String SUBJECT =
      "SUBJECT is `concept`, a feature, an idea, a file, or a summary of what the conversation has been about. Put its questions to your user.";

  public static final List<PipelineStep> ALL =
      List.of(
          new PipelineStep(
              "build",
              "Builds a feature from a request or a product document to checked commits, with Tenon. Use when the user wants something built or implemented that takes several steps.",
              "'TEXT'",
              REQUEST),
          new PipelineStep(
              "do",
              "Makes a small change as one checked commit, with Tenon. Use when the user wants a fix or a tweak that needs no plan.",
              "'TEXT'",
              "Begin TEXT with one short sentence, which becomes the commit's subject. Add `--plan NAME` for a follow-up on a feature."),
          new PipelineStep(
              "init",
              "Sets a project up for Tenon, with gates, project notes, rules and the agent's files. Use when the user wants a project set up.",
              "--for NAME 'TEXT'",
              "NAME is the agent that you are. Give TEXT only if the project has no code yet."),
          new PipelineStep(
              "idea",
              "Finds out whether an idea is worth building, by exploring, researching, validating and refining it, with Tenon. Use when the user has a vague idea or doubts that anyone needs it.",
              "new 'TEXT'",
              "Make TEXT the user's own words. For an idea that `tenon idea list` shows, put explore, research, validate, refine or graduate and its name in the place of `new 'TEXT'`. Evidence comes only from your user."),
          new PipelineStep(
              "brainstorm",
              "Widens a concept, a feature, an idea or a file with brainstorming techniques, and refines its document, with Tenon. Use when the user wants more options or new angles.",
              "'SUBJECT'",
              SUBJECT),
          new PipelineStep(
              "critique",
              "Finds the faults of a concept, a feature, an idea or a file, and refines its document, with Tenon. Use when the user wants an idea challenged or stress-tested.",
              "'SUBJECT'",
              SUBJECT),
          new PipelineStep(
              "spec",
              "Turns a brain dump into an approved contract and a spec with testable requirements, with Tenon. Use when the user has a rough idea of a feature and wants it pinned down.",
              "'TEXT'",
              "Make TEXT the user's own words, as messy as they are, or a feature's name. Only your user can answer its questions."),
          new PipelineStep(
              "design",
              "Turns a spec, a PRD or an idea into a technical design with alternatives, diagrams and a spec for each component, with Tenon. Use when the user wants an architecture worked out.",
              "'TEXT'",
              "TEXT is a feature's name, or what the conversation has settled. Add `--from FILE` for each document."),
          new PipelineStep(
              "plan",
              "Turns a request or a product document into a Tenon plan of tasks with checks. Use when the user wants work planned or broken down, but not built yet.",
              "'TEXT'",
              REQUEST),
          new PipelineStep(
              "backlog",
              "Turns a product concept or game design into a prioritised backlog of features, or brings the backlog up to date, with Tenon. Use when the user wants a whole product broken down.",
              "--from FILE",
              "FILE is the concept; leave `--from` out if the project has `.tenon/concept.md` or a backlog."),
          new PipelineStep(
              "run",
              "Carries out a plan from Tenon, Spec Kit, Kiro, OpenSpec, Task Master or a like tool, with each task checked and committed. Use when the user wants a plan implemented or continued.",
              "PLAN",
              "PLAN is the feature or plan file that the conversation has settled on; leave it out if there is only one. Add `--only ID` if the user wants certain tasks."),
          new PipelineStep(
              "review",
              "Has specialists review a feature, a branch, commits or uncommitted changes, with Tenon. Use when the user wants code reviewed.",
              "TARGET",
              "TARGET is a feature, a branch or a range; leave it out for the work at hand. Add `--fix` if the user wants the findings fixed."),
          new PipelineStep(
              "verify",
              "Proves that a feature or a teammate's branch is what was asked for, by checks, requirements and scenarios in a browser, with Tenon. Use when the user asks whether work is ready.",
              "PLAN",
              "PLAN is the feature; leave it out for the current branch. Only your user can answer manual scenarios."),
          new PipelineStep(
              "finish",
              "Updates the documents of a verified feature, then merges it, squashes it or opens a pull request, with Tenon. Use when the user wants a feature wrapped up.",
              "PLAN",
              "PLAN is the feature; leave it out for the current branch. Add `--pr`, `--push` or `--force` only if the user asked for that."));

  /** The commands that start it: one, unless it is a family. */
  public List<String> commands() {
    return name.equals("idea")
        ? Stream.of("new", "explore", "research", "validate", "refine", "park", "graduate")
            .map(word -> name + " " + word)
            .toList()
        : List.of(name);
  }
}
