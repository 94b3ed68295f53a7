package dev.tenon.pipeline;

import static dev.tenon.pipeline.PipelineStep.step;
import static dev.tenon.project.PipelineDocumentKind.BACKLOG;
import static dev.tenon.project.PipelineDocumentKind.CONCEPT;
import static dev.tenon.project.PipelineDocumentKind.CONTRACT;
import static dev.tenon.project.PipelineDocumentKind.DESIGN;
import static dev.tenon.project.PipelineDocumentKind.IDEA;
import static dev.tenon.project.PipelineDocumentKind.IDEA_DRAFT;
import static dev.tenon.project.PipelineDocumentKind.OVERVIEW;
import static dev.tenon.project.PipelineDocumentKind.PHASE_SPEC;
import static dev.tenon.project.PipelineDocumentKind.PLAN;
import static dev.tenon.project.PipelineDocumentKind.PRD;
import static dev.tenon.project.PipelineDocumentKind.REQUEST;
import static dev.tenon.project.PipelineDocumentKind.REVIEW;
import static dev.tenon.project.PipelineDocumentKind.SPEC;
import static dev.tenon.project.PipelineDocumentKind.SPEC_TEMPLATE;
import static dev.tenon.project.PipelineDocumentKind.VERIFICATION;
import static java.util.Objects.requireNonNull;

import dev.tenon.delivery.feedback.FeedbackWorkflow;
import dev.tenon.delivery.finish.FinishWorkflow;
import dev.tenon.discovery.design.DesignWorkflow;
import dev.tenon.discovery.fromcode.SpecFromCodeWorkflow;
import dev.tenon.discovery.idea.IdeaWorkflow;
import dev.tenon.discovery.spec.SpecWorkflow;
import dev.tenon.discovery.thinking.BrainstormWorkflow;
import dev.tenon.discovery.thinking.CritiqueWorkflow;
import dev.tenon.pipeline.build.BuildWorkflow;
import dev.tenon.pipeline.change.ChangeWorkflow;
import dev.tenon.pipeline.direct.DoWorkflow;
import dev.tenon.planning.backlog.BacklogWorkflow;
import dev.tenon.planning.checks.AddChecksWorkflow;
import dev.tenon.planning.plan.PlanOnBranchWorkflow;
import dev.tenon.planning.plan.PlanWorkflow;
import dev.tenon.planning.plan.WorkstreamsWorkflow;
import dev.tenon.planning.revise.PlanUpdateWorkflow;
import dev.tenon.project.PipelineDocumentKind;
import dev.tenon.run.RunWorkflow;
import dev.tenon.setup.init.InitWorkflow;
import dev.tenon.verification.repair.VerificationRunHooks;
import dev.tenon.verification.review.ReviewWorkflow;
import dev.tenon.verification.verify.VerifyWorkflow;
import dev.tenon.workflow.PipelineStepOrder;
import java.util.List;

/**
 * Declares the steps of the pipeline. The workflow catalogue, the names of guides, the skills, the
 * MCP tool that starts workflows, the "Next" hints, and the sources that a document records are all
 * derived from this declaration.
 */
public final class Pipeline {
  private static final String PASS_REQUEST =
      "Make TEXT the user's request in their own words, followed by all that the conversation has settled about it: decisions and limits. The result is judged against TEXT. Add `--from FILE` for each document.";

  private static final String PASS_SUBJECT =
      "SUBJECT is `concept`, a feature, an idea, a file, or a summary of what the conversation has been about. Ask your user its questions.";

  /**
   * All steps, starting with the shortcuts {@code build} and {@code do}. Each of the others is
   * listed after the steps whose documents it builds on.
   */
  public static final List<PipelineStep> STEPS =
      List.of(
          step("build", new BuildWorkflow())
              .skill(
                  "Builds a feature from a request or a product document to checked commits, with Tenon. Use when the user wants something built or implemented that takes several steps.",
                  "'TEXT'",
                  PASS_REQUEST),
          step("do", new DoWorkflow())
              .reads(REQUEST, CONTRACT, SPEC, DESIGN)
              .takesPlanAsOption()
              .skill(
                  "Makes a small change as one checked commit, with Tenon. Use when the user wants a fix or a tweak that needs no plan.",
                  "'TEXT'",
                  "Begin TEXT with one short sentence, which becomes the commit's subject. Add `--plan NAME` for a follow-up on a feature."),
          step("init", new InitWorkflow(StepSkillRenderer::texts))
              .next("build")
              .skill(
                  "Sets a project up for Tenon, with gates, project notes, rules and the agent's files. Use when the user wants a project set up.",
                  "--for NAME 'TEXT'",
                  "NAME is the agent that you are. Give TEXT only if the project has no code yet."),
          step("idea", new IdeaWorkflow())
              .subcommands("new", "explore", "research", "validate", "refine", "park", "graduate")
              .writes(IDEA_DRAFT, CONCEPT, IDEA)
              .next("spec")
              .skill(
                  "Finds out whether an idea is worth building, by exploring, researching, validating and refining it, with Tenon. Use when the user has a vague idea or doubts that anyone needs it.",
                  "new 'TEXT'",
                  "Make TEXT the user's own words. For an idea that `tenon idea list` shows, put explore, research, validate, refine or graduate and its name instead of `new 'TEXT'`. Evidence comes only from your user. For a small new product, the result's `shortPath` command continues to a design and a backlog."),
          step("brainstorm", new BrainstormWorkflow())
              .reads(CONCEPT, IDEA, CONTRACT, SPEC, DESIGN)
              .optional()
              .next("critique")
              .skill(
                  "Widens a concept, a feature, an idea or a file with brainstorming techniques, and refines its document, with Tenon. Use when the user wants more options or new angles.",
                  "'SUBJECT'",
                  PASS_SUBJECT),
          step("critique", new CritiqueWorkflow())
              .reads(CONCEPT, IDEA, CONTRACT, SPEC, DESIGN)
              .optional()
              .skill(
                  "Finds the faults of a concept, a feature, an idea or a file, and refines its document, with Tenon. Use when the user wants an idea challenged or stress-tested.",
                  "'SUBJECT'",
                  PASS_SUBJECT),
          step("spec", new SpecWorkflow(), new SpecFromCodeWorkflow())
              .reads(CONCEPT, IDEA_DRAFT, IDEA, BACKLOG)
              .writes(CONTRACT, PRD, SPEC, SPEC_TEMPLATE, PHASE_SPEC)
              .next("design")
              .skill(
                  "Turns a brain dump into an approved contract and a spec with testable requirements, with Tenon. Use when the user has a rough idea of a feature and wants it made precise.",
                  "'TEXT'",
                  "Make TEXT the user's own words, as messy as they are, or a feature's name. Only your user can answer its questions. To write or update specs for code that exists, give `--from-code PATH` instead."),
          step("design", new DesignWorkflow())
              .reads(
                  CONCEPT,
                  IDEA_DRAFT,
                  IDEA,
                  BACKLOG,
                  CONTRACT,
                  PRD,
                  SPEC,
                  SPEC_TEMPLATE,
                  PHASE_SPEC)
              .writes(DESIGN, OVERVIEW)
              .optional()
              .next("plan")
              .skill(
                  "Turns a spec, a PRD or an idea into a technical design with alternatives, diagrams and a spec for each component, with Tenon. Use when the user wants an architecture worked out.",
                  "'TEXT'",
                  "TEXT is a feature's name, or what the conversation has settled. Add `--from FILE` for each document."),
          step(
                  "plan",
                  new PlanWorkflow(),
                  new AddChecksWorkflow(),
                  new WorkstreamsWorkflow(),
                  new PlanOnBranchWorkflow(),
                  new PlanUpdateWorkflow())
              .reads(
                  CONCEPT,
                  IDEA,
                  CONTRACT,
                  PRD,
                  SPEC,
                  SPEC_TEMPLATE,
                  PHASE_SPEC,
                  DESIGN,
                  OVERVIEW,
                  BACKLOG)
              .writes(PLAN, REQUEST)
              .next("run")
              .skill(
                  "Turns a request or a product document into a Tenon plan of tasks with checks. Use when the user wants work planned or broken down, but not built yet.",
                  "'TEXT'",
                  PASS_REQUEST),
          step("backlog", new BacklogWorkflow())
              .reads(CONCEPT, IDEA, CONTRACT, SPEC, DESIGN, OVERVIEW)
              .writes(BACKLOG)
              .next("build")
              .skill(
                  "Turns a product concept or game design into a prioritised backlog of features, or brings the backlog up to date, with Tenon. Use when the user wants a whole product broken down.",
                  "--from FILE",
                  "FILE is the concept; leave `--from` out if the project has `.tenon/concept.md` or a backlog."),
          step("change", new ChangeWorkflow())
              .reads(
                  CONCEPT,
                  IDEA,
                  CONTRACT,
                  PRD,
                  SPEC,
                  SPEC_TEMPLATE,
                  PHASE_SPEC,
                  DESIGN,
                  OVERVIEW,
                  BACKLOG,
                  PLAN)
              .optional()
              .next("build")
              .skill(
                  "Applies a changed requirement to the concept, specs, design and backlog, and plans the work on what is built, with Tenon. Use when the user wants the product to behave differently from what was specified or built.",
                  "'TEXT'",
                  "Make TEXT the change in the user's own words. It is recorded as their decision. Show your user the diff."),
          step("run", new RunWorkflow(new VerificationRunHooks()))
              .reads(REQUEST, CONTRACT, SPEC, DESIGN, PLAN)
              .next("verify")
              .skill(
                  "Runs a plan from Tenon, Spec Kit, Kiro, OpenSpec, Task Master or a similar tool, with each task checked and committed. Use when the user wants a plan implemented or continued.",
                  "PLAN",
                  "PLAN is the feature or plan file that the conversation has settled on; leave it out if there is only one. Add `--only ID` if the user wants certain tasks."),
          step("review", new ReviewWorkflow())
              .reads(SPEC, PLAN)
              .writes(REVIEW)
              .optional()
              .next("verify")
              .skill(
                  "Has specialists review a feature, a branch, commits or uncommitted changes, with Tenon. Use when the user wants code reviewed.",
                  "TARGET",
                  "TARGET is a feature, a branch or a range; leave it out for the current work. Add `--fix` if the user wants the findings fixed."),
          step("verify", new VerifyWorkflow())
              .reads(REQUEST, SPEC, PLAN, REVIEW)
              .writes(VERIFICATION)
              .next("finish")
              .skill(
                  "Proves that a feature or a teammate's branch is what was asked for, by checks, requirements and scenarios in a browser, with Tenon. Use when the user asks whether work is ready.",
                  "PLAN",
                  "PLAN is the feature; leave it out for the current branch. Only your user can answer manual scenarios."),
          step("finish", new FinishWorkflow(OpenFlowDescriber::findWaitingBuild))
              .reads(SPEC, PLAN, REVIEW, VERIFICATION)
              .next("build")
              .skill(
                  "Updates the documents of a verified feature, then merges it, squashes it or opens a pull request, with Tenon. Use when the user wants a feature wrapped up.",
                  "PLAN",
                  "PLAN is the feature; leave it out for the current branch. Add `--pr`, `--push` or `--force` only if the user asked for that."),
          step("feedback", new FeedbackWorkflow())
              .reads(REQUEST, SPEC, PLAN)
              .optional()
              .skill(
                  "Turns review comments and failed CI checks into checked commits, pushes them and replies, with Tenon. Use when the user wants feedback on a pull request or from the board addressed.",
                  "PLAN",
                  "PLAN is the feature; leave it out for the current branch. Add `--watch` if the user wants the pull request followed until it is green. Only your user can choose the items and approve the push."));

  /**
   * Gives workflows the order of the steps. They are in a lower layer and cannot use this class.
   */
  public static final PipelineStepOrder ORDER =
      new PipelineStepOrder() {
        @Override
        public String after(String step) {
          return nextStepName(step);
        }

        @Override
        public List<PipelineDocumentKind> inputsOf(String step) {
          return named(step).reads();
        }

        @Override
        public String writerOf(PipelineDocumentKind kind) {
          return Pipeline.writerOf(kind).name();
        }

        @Override
        public List<PipelineDocumentKind> sourcesOf(PipelineDocumentKind kind) {
          PipelineStep writer = Pipeline.writerOf(kind);
          return writer.writes().get(0) == kind ? writer.reads() : writer.writes().subList(0, 1);
        }
      };

  private Pipeline() {}

  public static PipelineStep named(String name) {
    return STEPS.stream()
        .filter(step -> step.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("no step is declared with the name " + name));
  }

  /** The name of the step that a user takes after this one has succeeded. */
  public static String nextStepName(String step) {
    return requireNonNull(named(step).next(), "no step is declared to follow " + step);
  }

  /** The step that creates documents of this kind, from the documents that it reads. */
  public static PipelineStep writerOf(PipelineDocumentKind kind) {
    return STEPS.stream()
        .filter(step -> step.writes().contains(kind))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no step is declared to write " + kind));
  }

  /** Returns the first mandatory step that reads this kind of document after it is written. */
  static PipelineStep requiredReaderOf(PipelineDocumentKind kind) {
    return STEPS.stream()
        .skip(STEPS.indexOf(writerOf(kind)) + 1L)
        .filter(step -> !step.optional() && step.reads().contains(kind))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no step is declared to read " + kind));
  }
}
