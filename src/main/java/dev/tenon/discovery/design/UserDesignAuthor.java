package dev.tenon.discovery.design;

import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocuments;
import dev.tenon.feature.documents.NonAnswers;
import dev.tenon.format.IdNumbering;
import dev.tenon.planning.drafting.DocumentApproval;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Fills in the design by interviewing the user, when no model is available. */
record UserDesignAuthor(
    ListQuestions interview, String words, List<SourceDocument> sources, String earlier)
    implements DesignAuthor {
  @Override
  public DesignQuestions opening(List<DesignQuestions.Demand> stated) {
    String text = (words + "\n\n" + SourceDocuments.joined(sources) + "\n\n" + earlier).strip();
    String firstLine = text.lines().findFirst().orElse("");
    String opening =
        words.isBlank()
            ? new MarkdownLines(text).title().map(found -> "# " + found).orElse(firstLine)
            : firstLine;
    String title =
        Strings.head(
            opening
                .replaceFirst("^# (?:Design: )?", "")
                .replaceFirst("(?<=\\w)[.!?](?:\\s.*|$)", ""),
            60);
    var requirements = new ArrayList<DesignQuestions.Demand>();
    if (stated.isEmpty()) {
      requirements.addAll(
          DesignRequirements.stated(
              List.of(
                  new SourceDocument(
                      "design",
                      null,
                      "## Requirements\n\n"
                          + MarkdownSections.ofDocument(earlier).get("Requirements")))));
      for (String item :
          requirements.isEmpty()
              ? interview.some("requirements", "What are its requirements?")
              : interview.any(
                  "requirements",
                  DesignRequirements.list(requirements.stream())
                      + "\nWhich requirements are new?")) {
        requirements.add(
            new DesignQuestions.Demand(
                IdNumbering.next(
                    "R", 1, requirements.stream().map(DesignQuestions.Demand::id).toList()),
                item));
      }
    }
    return new DesignQuestions(
        MarkdownEscaper.read(title),
        requirements,
        Stream.of(DesignQuestions.Area.values()).flatMap(area -> gap(area).stream()).toList());
  }

  /**
   * Returns the question about an area, or nothing if a spec or requirements document has a section
   * on it. A section in an idea or a concept does not settle the area, and is only suggested as an
   * answer.
   */
  private Optional<DesignQuestions.Gap> gap(DesignQuestions.Area area) {
    var options = new ArrayList<String>();
    for (SourceDocument source : sources) {
      for (String heading :
          new MarkdownLines(source.text())
              .outerHeadings()
              .filter(found -> found.level() > 1)
              .map(HeadingLine::text)
              .filter(text -> text.matches("(?i).*\\b(?:" + area.headings + ").*"))
              .toList()) {
        if (!String.valueOf(source.path()).matches("\\.tenon/.*\\b(?:idea|draft|concept)\\.md")) {
          return Optional.empty();
        }
        String notes =
            MarkdownSections.ofDocument(source.text()).get(heading).replaceAll("(?m)^[-*+] ", "");
        if (!NonAnswers.isUnknown(notes)) {
          options.add(
              "As noted: " + Strings.oneLine(MarkdownEscaper.read(notes.replaceAll("\\n+", "; "))));
        }
      }
    }
    return Optional.of(
        new DesignQuestions.Gap(
            area, area.question, options.isEmpty() ? List.of("Nothing special") : options));
  }

  @Override
  public DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApproval.Wish wish) {
    ListQuestions ask = interview.part("Part 1 of 4: the alternatives.");
    var ways = new ArrayList<DesignAlternatives.Way>();
    for (String item :
        ListQuestions.items(
            ask.until(
                "ways",
                "In which ways could it be built? Answer as in `name: how it works; name: how it works`.",
                answer ->
                    ListQuestions.items(answer).stream().map(ListQuestions::name).distinct().count()
                            < Math.max(2, ListQuestions.items(answer).size())
                        ? List.of("it takes two ways or more, each with its own name")
                        : List.of()))) {
      String name = ListQuestions.name(item);
      int number = ways.size() + 1;
      ways.add(
          new DesignAlternatives.Way(
              name,
              ListQuestions.rest(item),
              List.of(
                  ask.ifKnown("for-" + number, "What speaks for " + name + "?"),
                  ask.ifKnown("against-" + number, "What speaks against " + name + "?")),
              ""));
    }
    return new DesignAlternatives(List.of("For", "Against"), ways);
  }

  @Override
  public SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApproval.Wish wish) {
    return new ArchitectureInterview(interview.part("Part 2 of 4: the architecture."))
        .hold(designRequirements, choice);
  }

  @Override
  public DesignDetails details(String design, DocumentApproval.Wish wish) {
    ListQuestions ask = interview.optionalPart("Part 3 of 4: the details.");
    var sections = new ArrayList<DesignDetails.Section>();
    var machines = new ArrayList<DesignDetails.Machine>();
    var entities = new ArrayList<DesignDetails.Entity>();
    for (DesignTopic topic : DesignTopic.values()) {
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
                  .formatted(topic.heading, sections.size() + 1, DesignTopic.values().length, form),
              given -> faults(topic, given));
      List<String> items = ListQuestions.items(answer);
      if (topic == DesignTopic.STATES && !items.isEmpty()) {
        machines.add(machine(answer));
      } else if (topic == DesignTopic.DATA) {
        items.forEach(item -> entities.add(entity(item, items)));
      }
      sections.add(
          new DesignDetails.Section(
              topic,
              topic == DesignTopic.STATES || topic == DesignTopic.DATA
                  ? null
                  : items.stream().map(List::of).toList(),
              ListQuestions.reason(answer)));
    }
    return new DesignDetails(sections, machines, entities);
  }

  private static List<String> faults(DesignTopic topic, String answer) {
    if (ListQuestions.items(answer).isEmpty()) {
      return ListQuestions.reason(answer).isBlank()
          ? List.of("say why it does not apply")
          : List.of();
    } else if (topic != DesignTopic.STATES) {
      return List.of();
    }
    List<String> faults = ListQuestions.Arrow.faults(answer);
    return faults.isEmpty()
        ? machine(answer).unreachable().stream()
            .map(state -> "nothing leads from the first state to " + state)
            .toList()
        : faults;
  }

  private static DesignDetails.Machine machine(String answer) {
    List<ListQuestions.Arrow> arrows = ListQuestions.Arrow.in(answer);
    return new DesignDetails.Machine(
        "Life cycle",
        arrows.get(0).from(),
        arrows.stream()
            .map(
                arrow ->
                    new DesignDetails.Transition(
                        arrow.from(), arrow.to(), arrow.label(), null, null))
            .toList());
  }

  /**
   * Parses an item such as "Order: id, Customer". A field that is named like an entity becomes a
   * relation to that entity.
   */
  private static DesignDetails.Entity entity(String item, List<String> all) {
    List<String> fields = List.of(ListQuestions.rest(item).split(",\\s*"));
    return new DesignDetails.Entity(
        ListQuestions.name(item),
        fields,
        all.stream()
            .map(ListQuestions::name)
            .filter(fields::contains)
            .map(
                other ->
                    new DesignDetails.Relation(
                        other, DesignDetails.Cardinality.MANY_TO_ONE, "refers to"))
            .toList());
  }

  @Override
  public ComponentSpecs internals(String design, SystemArchitecture architecture) {
    ListQuestions ask = interview.optionalPart("Part 4 of 4: five questions on each component.");
    var specs = new ArrayList<ComponentSpecs.Spec>();
    for (SystemArchitecture.Component component : architecture.inBuildOrder()) {
      String id = component.id();
      String name = component.name() + ": ";
      specs.add(
          new ComponentSpecs.Spec(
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
    return new ComponentSpecs(specs);
  }
}
