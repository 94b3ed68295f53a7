package dev.tenon.pipeline;

import dev.tenon.project.DocumentKind;
import dev.tenon.workflow.Workflow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of the pipeline, as {@link Pipeline} declares it.
 *
 * @param name the command that starts it, and the name of its guide
 * @param workflows all that its command can start
 * @param subcommands the words that follow its name, if it is a family of commands
 * @param reads the documents that it works from, where they exist
 * @param writes the documents that it creates, leaving out those that it only edits
 * @param next the name of the step to take afterwards; null if that depends on what it worked on
 * @param optional whether a bare {@code tenon} passes over it when it proposes a command
 * @param planAsOption whether its command takes its plan with {@code --plan} and not as an operand
 */
public record PipelineStep(
    String name,
    List<Workflow<?>> workflows,
    List<String> subcommands,
    List<DocumentKind> reads,
    List<DocumentKind> writes,
    @Nullable String next,
    boolean optional,
    boolean planAsOption,
    SkillText skill) {
  /**
   * What the step's skill tells a coding agent.
   *
   * @param description what the step does, and when to use it
   * @param arguments what follows the command
   * @param instructions how to fill in the arguments from the conversation
   */
  public record SkillText(String description, String arguments, String instructions) {}

  /** The commands that start it: one, unless it has subcommands. */
  public List<String> commands() {
    return subcommands.isEmpty()
        ? List.of(name)
        : subcommands.stream().map(word -> name + " " + word).toList();
  }

  /** Begins a declaration, which {@link Builder#skill} ends. */
  static Builder step(String name, Workflow<?>... workflows) {
    return new Builder(name, List.of(workflows));
  }

  /** Lets a declaration name each part, and leave out those that the step does not have. */
  static final class Builder {
    private final String name;
    private final List<Workflow<?>> workflows;
    private List<String> subcommands = List.of();
    private List<DocumentKind> reads = List.of();
    private List<DocumentKind> writes = List.of();
    private @Nullable String next;
    private boolean optional;
    private boolean planAsOption;

    private Builder(String name, List<Workflow<?>> workflows) {
      this.name = name;
      this.workflows = workflows;
    }

    Builder subcommands(String... words) {
      subcommands = List.of(words);
      return this;
    }

    Builder reads(DocumentKind... kinds) {
      reads = List.of(kinds);
      return this;
    }

    Builder writes(DocumentKind... kinds) {
      writes = List.of(kinds);
      return this;
    }

    Builder next(String step) {
      next = step;
      return this;
    }

    Builder optional() {
      optional = true;
      return this;
    }

    Builder takesPlanAsOption() {
      planAsOption = true;
      return this;
    }

    PipelineStep skill(String description, String arguments, String instructions) {
      return new PipelineStep(
          name,
          workflows,
          subcommands,
          reads,
          writes,
          next,
          optional,
          planAsOption,
          new SkillText(description, arguments, instructions));
    }
  }
}
