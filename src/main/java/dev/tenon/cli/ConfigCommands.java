package dev.tenon.cli;

import dev.tenon.setup.config.ConfigEditor;
import dev.tenon.setup.config.ConfigReport;
import dev.tenon.setup.config.ConfigSchemaReport;
import dev.tenon.setup.config.TemplateEjector;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands on settings and prompts. */
final class ConfigCommands {
  private ConfigCommands() {}

  static @Nullable CliCommand create(String name) {
    return switch (name) {
      case "config get" -> new Get();
      case "config set" -> new SetValue();
      case "config schema" -> new Schema();
      case "prompts eject" -> new Eject();
      default -> null;
    };
  }

  @Command(description = "Show one setting or all, and where each comes from.")
  static final class Get extends CliCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "KEY",
        description = "A key such as worktree.setup, or a section.")
    @Nullable String key;

    @Override
    Report run(CommandContext context) {
      return new ConfigReport(context.project(), key);
    }
  }

  @Command(description = "Change a setting, and keep the rest of the file.")
  static final class SetValue extends CliCommand {
    @Parameters(index = "0", paramLabel = "KEY", description = "A key such as worktree.setup.")
    String key = "";

    @Parameters(
        index = "1..*",
        paramLabel = "VALUE",
        description =
            "One value, the items of a list, or the KEY=VALUE pairs of a section. Put -- before a value that starts with a dash.")
    List<String> values = new ArrayList<>();

    @Option(
        names = "--user",
        order = 1,
        description =
            "Change your user config, which applies to every project. A project's config overrides it.")
    boolean user;

    @Option(names = "--unset", order = 2, description = "Remove the key.")
    boolean unset;

    @Override
    Report run(CommandContext context) {
      if (unset != values.isEmpty()) {
        throw new InputException(
            ErrorCode.USAGE,
            unset ? "--unset takes no value" : "`" + key + "` needs a value",
            "give either a value or --unset");
      }
      var edit = new ConfigEditor(context.project(), user);
      return unset ? edit.unset(key) : edit.set(key, values);
    }
  }

  @Command(description = "Print the config's JSON Schema, for your editor.")
  static final class Schema extends CliCommand {
    @Override
    Report run(CommandContext context) {
      return new ConfigSchemaReport();
    }
  }

  @Command(description = "Copy a built-in prompt or template for editing.")
  static final class Eject extends CliCommand {
    @Parameters(
        arity = "0..1",
        paramLabel = "NAME",
        description = "A name such as brief or templates/spec. Default: list the names.")
    @Nullable String name;

    @Override
    Report run(CommandContext context) {
      return name == null
          ? TemplateEjector.list(context.project())
          : TemplateEjector.eject(context.project(), name);
    }
  }
}
