package dev.tenon.workflow.design;

import dev.tenon.format.Numbering;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Words;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** With no model, an interview fills in the design. */
record UserDesigner(Asking interview, String words, List<Source> sources, String earlier)
    implements Designer {
  @Override
  public Opening opening(List<Opening.Demand> stated) {
    String text = (words + "\n\n" + Documents.joined(sources) + "\n\n" + earlier).strip();
    String title =
        Words.head(
            text.lines()
                .filter(line -> !words.isBlank() || line.startsWith("# "))
                .findFirst()
                .orElse(text.lines().findFirst().orElse(""))
                .replaceFirst("^# (?:Design: )?", "")
                .replaceFirst("(?<=\\w)[.!?](?:\\s.*|$)", ""),
            60);
    var demands = new ArrayList<Opening.Demand>();
    if (stated.isEmpty()) {
      demands.addAll(
          Basis.stated(
              List.of(
                  new Source(
                      "design",
                      null,
                      "## Requirements\n\n" + Sections.ofDocument(earlier).get("Requirements")))));
      for (String item :
          demands.isEmpty()
              ? interview.some("requirements", "What are its requirements?")
              : interview.any(
                  "requirements", Basis.list(demands.stream()) + "\nWhich requirements are new?")) {
        demands.add(
            new Opening.Demand(
                Numbering.next("R", 1, demands.stream().map(Opening.Demand::id).toList()), item));
      }
    }
    return new Opening(
        Prose.read(title),
        demands,
        Stream.of(Opening.Area.values()).flatMap(area -> gap(area).stream()).toList());
  }

  /**
   * A section in a spec, a PRD or an SRS settles an area. An idea's notes only suggest an answer.
   */
  private Optional<Opening.Gap> gap(Opening.Area area) {
    var options = new ArrayList<String>();
    for (Source source : sources) {
      for (String heading :
          source
              .text()
              .lines()
              .filter(line -> line.matches("(?i)#{2,} .*\\b(?:" + area.headings + ").*"))
              .map(line -> line.replaceFirst("^#+", "").strip())
              .toList()) {
        if (!String.valueOf(source.path()).matches("\\.tenon/.*\\b(?:idea|draft|concept)\\.md")) {
          return Optional.empty();
        }
        String notes =
            Sections.ofDocument(source.text()).get(heading).replaceAll("(?m)^[-*+] ", "");
        if (!Answers.isUnknown(notes)) {
          options.add("As noted: " + Words.oneLine(Prose.read(notes.replaceAll("\\n+", "; "))));
        }
      }
    }
    return Optional.of(
        new Opening.Gap(
            area, area.question, options.isEmpty() ? List.of("Nothing special") : options));
  }

  @Override
  public Alternatives alternatives(Basis basis, Signoff.Wish wish) {
    Asking ask = interview.part("Part 1 of 4: the alternatives.");
    var ways = new ArrayList<Alternatives.Way>();
    for (String item :
        Asking.items(
            ask.until(
                "ways",
                "In which ways could it be built? Answer as in `name: how it works; name: how it works`.",
                answer ->
                    Asking.items(answer).stream().map(Asking::name).distinct().count()
                            < Math.max(2, Asking.items(answer).size())
                        ? List.of("it takes two ways or more, each with its own name")
                        : List.of()))) {
      String name = Asking.name(item);
      int number = ways.size() + 1;
      ways.add(
          new Alternatives.Way(
              name,
              Asking.rest(item),
              List.of(
                  ask.ifKnown("for-" + number, "What speaks for " + name + "?"),
                  ask.ifKnown("against-" + number, "What speaks against " + name + "?")),
              ""));
    }
    return new Alternatives(List.of("For", "Against"), ways);
  }

  @Override
  public Architecture architecture(Basis basis, Alternatives.Choice choice, Signoff.Wish wish) {
    return new PartsInterview(interview.part("Part 2 of 4: the architecture.")).hold(basis, choice);
  }

  @Override
  public Details details(String design, Signoff.Wish wish) {
    Asking ask = interview.optionalPart("Part 3 of 4: the details.");
    var sections = new ArrayList<Details.Section>();
    var machines = new ArrayList<Details.Machine>();
    var entities = new ArrayList<Details.Entity>();
    for (Topic topic : Topic.values()) {
      String form =
          switch (topic) {
            case STATES -> "Answer as in `new > paid: money arrives; paid > sent: it is posted`";
            case DATA -> "Answer as in `Order: id, date, Customer; Customer: id, name`";
            default -> "What holds (" + topic.hint + ")? Put `;` between points";
          };
      String answer =
          ask.until(
              "on-" + topic.name().toLowerCase(Locale.ROOT),
              "%s (%d of %d). %s, or answer `none: the reason`."
                  .formatted(topic.heading, sections.size() + 1, Topic.values().length, form),
              given -> faults(topic, given));
      List<String> items = Asking.items(answer);
      if (topic == Topic.STATES && !items.isEmpty()) {
        machines.add(machine(answer));
      } else if (topic == Topic.DATA) {
        items.forEach(item -> entities.add(entity(item, items)));
      }
      sections.add(
          new Details.Section(
              topic,
              topic == Topic.STATES || topic == Topic.DATA
                  ? null
                  : items.stream().map(List::of).toList(),
              Asking.reason(answer)));
    }
    return new Details(sections, machines, entities);
  }

  private static List<String> faults(Topic topic, String answer) {
    if (Asking.items(answer).isEmpty()) {
      return Asking.reason(answer).isBlank() ? List.of("say why it does not apply") : List.of();
    } else if (topic != Topic.STATES) {
      return List.of();
    }
    List<String> faults = Asking.Arrow.faults(answer);
    return faults.isEmpty()
        ? machine(answer).unreachable().stream()
            .map(state -> "nothing leads from the first state to " + state)
            .toList()
        : faults;
  }

  private static Details.Machine machine(String answer) {
    List<Asking.Arrow> arrows = Asking.Arrow.in(answer);
    return new Details.Machine(
        "Life cycle",
        arrows.get(0).from(),
        arrows.stream()
            .map(
                arrow ->
                    new Details.Transition(arrow.from(), arrow.to(), arrow.label(), null, null))
            .toList());
  }

  /** A field that has an entity's name refers to it. */
  private static Details.Entity entity(String item, List<String> all) {
    List<String> fields = List.of(Asking.rest(item).split(",\\s*"));
    return new Details.Entity(
        Asking.name(item),
        fields,
        all.stream()
            .map(Asking::name)
            .filter(fields::contains)
            .map(other -> new Details.Relation(other, Details.Cardinality.MANY_TO_ONE, "refers to"))
            .toList());
  }

  @Override
  public Internals internals(String design, Architecture architecture) {
    Asking ask = interview.optionalPart("Part 4 of 4: five questions on each component.");
    var specs = new ArrayList<Internals.Spec>();
    for (Architecture.Component component : architecture.inBuildOrder()) {
      String id = component.id();
      String name = component.name() + ": ";
      specs.add(
          new Internals.Spec(
              id,
              ask.any(
                  "interface-" + id,
                  name + "which functions, commands or endpoints does it offer?"),
              ask.someIfKnown("behaviour-" + id, name + "which steps does it take?"),
              ask.any("errors-" + id, name + "which failures does it handle, and how?"),
              ask.someIfKnown("accept-" + id, name + "what would its tests do, and then see?"),
              null,
              ask.any("files-" + id, name + "which files will it have?"),
              null));
    }
    return new Internals(specs);
  }
}
