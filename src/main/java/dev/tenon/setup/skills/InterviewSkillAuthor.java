package dev.tenon.setup.skills;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.document.SourceDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes a skill from the user's answers, when no model is available. Source documents are included
 * in full as reference files.
 */
record InterviewSkillAuthor(Flow flow, Set<String> taken) {
  private static final String DONE = "done";
  private static final int MAX_DOCUMENT_BYTES = 90 * 1024;

  SkillDraft run(String text, List<SourceDocument> sources, @Nullable String chosenName) {
    // The size is checked first, so that the user does not answer all the questions in vain.
    if (sources.stream().mapToLong(source -> source.text().getBytes(UTF_8).length).sum()
        > MAX_DOCUMENT_BYTES) {
      throw new InputException(
          ErrorCode.TOO_LARGE,
          "the documents are over 90 KB, and a skill must stay under 100 KB",
          "pass fewer documents, or name an agent that can condense them");
    }
    String topic =
        text.isBlank()
            ? sources.get(0).name().replaceFirst("\\.\\w+$", "").replaceFirst(".*/(?=.)", "")
            : Strings.oneLine(text);
    String name = chosenName == null ? askForName(SafeNames.slug(topic, 40)) : chosenName;
    String description =
        flow.ask(
            "when",
            Question.verbatim(
                "No model is named, so the skill is in your own words. When should an agent use it?",
                "Use for: " + Strings.head(topic, 900)));
    var body = new StringBuilder("# " + Strings.head(topic, 200) + "\n\n");
    for (int step = 1; ; step++) {
      String ask = "Step " + step + ": what should the agent do?";
      boolean needed = step == 1 && sources.isEmpty();
      String answer =
          flow.ask(
              "step-" + step,
              needed ? Question.personal(ask) : Question.of(ask + " Or say `done`.", DONE));
      if (!needed && answer.equals(DONE)) {
        break;
      }
      body.append(step + ". " + answer.replace("\n", "\n   ") + "\n");
    }
    var references = new ArrayList<SkillDraft.Reference>();
    for (SourceDocument source : sources) {
      String file =
          (references.size() + 1)
              + "-"
              + SafeNames.slug(source.name().replaceFirst("\\.\\w+$", ""), 40)
              + ".md";
      body.append(
          "\nFor the details, read ["
              + MarkdownEscaper.escape(source.name())
              + "](references/"
              + file
              + ").\n");
      references.add(new SkillDraft.Reference(file, source.text()));
    }
    return new SkillDraft(
        name,
        description,
        body.toString().replace("\n\n\nFor the details", "\n\nFor the details"),
        references);
  }

  private String askForName(String suggested) {
    String name =
        taken.contains(suggested)
            ? suggested
            : SafeNames.slug(
                flow.ask("name", Question.verbatim("What is the skill called?", suggested)), 64);
    for (int round = 2; taken.contains(name); round++) {
      name =
          SafeNames.slug(
              flow.ask(
                  "name-" + round,
                  Question.personal(
                      "This project has a skill named " + name + ". What is the new one called?")),
              64);
    }
    return name;
  }
}
