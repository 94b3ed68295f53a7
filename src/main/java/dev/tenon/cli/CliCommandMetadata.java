package dev.tenon.cli;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** All commands and options as plain data, for the manual and the completions. */
record CliCommandMetadata(
    String version, List<Group> groups, List<Family> families, List<Flag> common) {
  record Group(String title, List<Entry> commands) {
    String heading() {
      return title.toUpperCase(Locale.ROOT);
    }
  }

  /**
   * The words that may follow {@code name}, which is either "" for the top level or the first word
   * of a two-word command, such as "task".
   */
  record Family(String name, List<Word> words) {}

  record Word(String word, String summary) {}

  record Entry(String name, List<String> description, List<Value> arguments, List<Flag> flags) {
    List<String> examples() {
      return HelpExamples.of(name);
    }

    boolean takesAgent() {
      return flags.containsAll(agentFlags());
    }

    List<Flag> ownFlags() {
      List<Flag> shared = takesAgent() ? agentFlags() : List.of();
      return flags.stream().filter(flag -> !shared.contains(flag)).toList();
    }

    boolean hasDetails() {
      return !arguments.isEmpty() || !ownFlags().isEmpty();
    }

    String choices() {
      return arguments.stream().map(Value::choices).collect(joining(" ")).strip();
    }
  }

  /** A positional argument. {@code choices} holds its possible values, separated by spaces. */
  record Value(String label, String choices, String description) {}

  /** An option. If its label is "", it takes no value. */
  record Flag(List<String> names, String label, String choices, String description) {
    List<String> shortNames() {
      return names.stream()
          .filter(name -> !name.startsWith("--"))
          .map(CliCommandMetadata::bare)
          .toList();
    }

    List<String> longNames() {
      return names.stream()
          .filter(name -> name.startsWith("--"))
          .map(CliCommandMetadata::bare)
          .toList();
    }

    String summary() {
      return description.split("(?<=\\.) (?=[A-Z])", 2)[0];
    }
  }

  static CliCommandMetadata read() {
    List<Flag> common = flags(CommandSpec.forAnnotatedObject(new CliCommand.CommonOptions()));
    List<Group> groups =
        CommandTable.GROUPS.stream()
            .map(
                group ->
                    new Group(
                        group.title(),
                        group.names().stream().map(name -> entry(name, common)).toList()))
            .toList();
    return new CliCommandMetadata(
        HelpTextBuilder.version().text(), groups, families(groups), common);
  }

  static List<Flag> agentFlags() {
    return flags(CommandSpec.forAnnotatedObject(new AnswerModeFlags()));
  }

  private static List<Family> families(List<Group> groups) {
    var families = new LinkedHashMap<String, List<Word>>();
    var first = new ArrayList<Word>();
    families.put("", first);
    for (Entry entry : groups.stream().flatMap(group -> group.commands.stream()).toList()) {
      String[] words = entry.name.split(" ", 2);
      (words.length == 1 ? first : families.computeIfAbsent(words[0], unused -> new ArrayList<>()))
          .add(new Word(words[words.length - 1], entry.description.get(0)));
    }
    families.forEach(
        (name, words) -> {
          if (!name.isEmpty()) {
            first.add(new Word(name, words.stream().map(Word::word).collect(joining(", "))));
          }
        });
    return families.entrySet().stream()
        .map(family -> new Family(family.getKey(), family.getValue()))
        .toList();
  }

  private static Entry entry(String name, List<Flag> common) {
    CommandSpec spec = new CommandLine(requireNonNull(CommandTable.create(name))).getCommandSpec();
    return new Entry(
        name,
        Stream.of(spec.usageMessage().description())
            .flatMap(text -> text.replace("%n", "\n").lines())
            .filter(line -> !line.isBlank())
            .toList(),
        spec.positionalParameters().stream()
            .map(
                argument -> {
                  String label = argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
                  return new Value(
                      argument.arity().min() == 0 ? "[" + label + "]" : label,
                      choices(argument),
                      description(argument));
                })
            .toList(),
        flags(spec).stream().filter(flag -> !common.contains(flag)).toList());
  }

  private static List<Flag> flags(CommandSpec spec) {
    return spec.options().stream()
        .filter(option -> !option.hidden())
        .sorted(comparingInt(OptionSpec::order))
        .map(
            option -> {
              var names = new ArrayList<>(List.of(option.names()));
              if (option.negatable()) {
                names.add(
                    spec.negatableOptionTransformer().makeNegative(option.longestName(), spec));
              }
              String label = option.arity().max() == 0 ? "" : option.paramLabel();
              return new Flag(names, label, choices(option), description(option));
            })
        .toList();
  }

  private static String choices(ArgSpec argument) {
    Iterable<String> choices = argument.completionCandidates();
    return choices == null ? "" : String.join(" ", choices).toLowerCase(Locale.ROOT);
  }

  private static String description(ArgSpec argument) {
    return String.join(" ", argument.description()).replace("%n", " ").replace("%%", "%");
  }

  private static String bare(String name) {
    return name.replaceFirst("^-+", "");
  }
}
