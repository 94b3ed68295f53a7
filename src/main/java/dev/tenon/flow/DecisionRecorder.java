package dev.tenon.flow;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionMarkdown;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.Hashes;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step's access to the decision record. It tells which questions have an answer already, and
 * collects new entries until the step saves them together with its document.
 *
 * <p>The new entries are not journalled. The workflow gives them to the recorder again each time it
 * runs.
 */
public final class DecisionRecorder {
  /** Starts an option that repeats what a document says. It is no part of the recorded answer. */
  public static final String AS_NOTED = "As noted: ";

  private static final Pattern NOTHING =
      Pattern.compile("(?is)(?:none|nothing(?: special)?|no)\\s*(?:[.!]|:.*)?");

  // Stands for the step's feature, which may get its name only when the step saves.
  private static final String THIS_FEATURE = "?";

  private record UserText(String question, String words) {}

  private final FlowSession.Shared session;
  private final Flow flow;
  private final JournalledDecisionFile file;
  private final DecisionScope scope;
  private final List<UserText> userTexts = new ArrayList<>();
  private final List<DecisionEntry> added = new ArrayList<>();
  private final List<String> removed = new ArrayList<>();

  private @Nullable DecisionMarkdown current;

  DecisionRecorder(FlowSession.Shared session, String step, DecisionScope scope) {
    this.session = session;
    this.flow = new JournalledFlow(session, FlowCallOptions.NONE);
    this.file = new JournalledDecisionFile(session, step, scope);
    this.scope = scope;
  }

  /** Returns the entries that concern this step, including those that it has not saved yet. */
  public synchronized DecisionRecord known() {
    List<String> features =
        Stream.concat(scope.features().stream(), Stream.of(THIS_FEATURE)).toList();
    return new DecisionRecord(
        scope,
        current().entries().stream().filter(new DecisionScope(features, null)::includes).toList());
  }

  /**
   * Returns the answer that the user has given to this question already, and tells the user that it
   * is not asked again. {@code topic} is null for a question that a model wrote.
   */
  public Optional<String> reuseAnswer(String question, @Nullable QuestionTopic topic) {
    return reuseEntries(question, known().entriesAnswering(question, topic));
  }

  /** Like {@link #reuseAnswer}, for entries that are known to answer the question. */
  public Optional<String> reuseEntries(String question, List<DecisionEntry> entries) {
    Optional<String> answer = DecisionRecord.answerOf(entries);
    answer.ifPresent(
        words -> {
          String ids = Strings.list(entries.stream().map(DecisionEntry::id).toList());
          var unused =
              flow.once(
                  "reused-" + Hashes.of(question).substring(0, 12),
                  Boolean.class,
                  () -> {
                    session
                        .environment()
                        .notes()
                        .accept(
                            "Not asked again: "
                                + Strings.oneLine(question)
                                + " The answer was \""
                                + Strings.head(Strings.oneLine(words), 100)
                                + "\" ("
                                + ids
                                + " in "
                                + scope.file(session.project()).name()
                                + ").");
                    return true;
                  });
        });
    return answer;
  }

  /** Asks a question and records the answer, unless the user has answered it already. */
  public String ask(String key, Question question, @Nullable QuestionTopic topic) {
    return reuseAnswer(question.prompt(), topic)
        .orElseGet(
            () -> {
              String answer = flow.ask(key, question);
              // What --yes picks is not the user's decision.
              if (!session.responders().isUnattended() || question.options().indexOf(answer) != 0) {
                recordAnswer(question.prompt(), topic, answer.replaceFirst("^" + AS_NOTED, ""));
              }
              return answer;
            });
  }

  /**
   * Records an answer word for word. A reply such as "I don't know" leaves an open question, and
   * "stop" leaves nothing. An answer on the topic of constraints gives one constraint for each of
   * its lines or items.
   */
  public synchronized void recordAnswer(
      String question, @Nullable QuestionTopic topic, String answer) {
    if (NonAnswerDetector.isStop(answer)) {
      return;
    }
    // "Nothing special" about one feature says nothing about the next.
    boolean nothing = NOTHING.matcher(answer.strip()).matches();
    boolean wasOpenForProduct =
        findOpenQuestion(question)
            .flatMap(known()::find)
            .filter(open -> open.feature().isEmpty() && open.topic() == null)
            .isPresent();
    boolean shared = wasOpenForProduct || (topic != null && topic.isSharedByFeatures() && !nothing);
    addUserText(question, answer);
    if (NonAnswerDetector.isUnknown(answer)) {
      if (known().answerTo(question, topic).isEmpty()) {
        put(
            entry(
                DecisionKind.OPEN_QUESTION,
                question,
                "",
                shared,
                topic,
                DecisionEntry.Source.NONE));
      }
    } else if (topic == QuestionTopic.CONSTRAINTS && !nothing) {
      Stream.of(answer.split("[;\\n]", -1))
          .map(item -> item.strip().replaceFirst("^[-*+]\\h+", ""))
          .filter(item -> !item.isEmpty())
          .forEach(
              item ->
                  put(
                      entry(
                          DecisionKind.CONSTRAINT,
                          item,
                          "",
                          shared,
                          topic,
                          new DecisionEntry.Source("", question, ""))));
    } else {
      put(
          entry(
              topic == QuestionTopic.USERS && !nothing ? DecisionKind.USER : DecisionKind.DECISION,
              question,
              answer,
              shared,
              topic,
              DecisionEntry.Source.NONE));
    }
  }

  /** Records an answer that the work must respect, and returns its entry. */
  public synchronized DecisionEntry recordConstraint(String question, String answer) {
    addUserText(question, answer);
    return put(
        entry(DecisionKind.CONSTRAINT, question, answer, false, null, DecisionEntry.Source.NONE));
  }

  /**
   * Notes words that a model may quote as the user's, such as the request. {@code question} is ""
   * if nothing was asked. Recorded answers are noted already.
   */
  public synchronized void addUserText(String question, String words) {
    userTexts.add(new UserText(question, words));
  }

  /** Validates a model's entries. Each must quote the user, so that no guess becomes a decision. */
  public synchronized List<String> problems(@Nullable List<ModelExtractedDecision> extracted) {
    var problems = new ArrayList<String>();
    for (ModelExtractedDecision entry :
        requireNonNullElse(extracted, List.<ModelExtractedDecision>of())) {
      if (entry.text().isBlank()) {
        problems.add("an entry has no text");
      } else if (entry.kind() != DecisionKind.OPEN_QUESTION
          && findQuote(entry).isEmpty()
          && findRepeated(entry).isEmpty()) {
        problems.add(
            "\""
                + entry.text()
                + "\" needs a `quote` that is copied exactly from the user's words; leave it out if they did not say it");
      }
      if (entry.replaces() != null
          && !entry.replaces().isBlank()
          && known().find(entry.replaces()).isEmpty()) {
        problems.add(entry.replaces() + " is not the id of a recorded entry");
      }
    }
    return problems;
  }

  /** Returns the id of the open question that has these words. */
  public Optional<String> findOpenQuestion(String question) {
    return known().ofKind(DecisionKind.OPEN_QUESTION).stream()
        .filter(entry -> TextSimilarity.key(entry.text()).equals(TextSimilarity.key(question)))
        .map(DecisionEntry::id)
        .findFirst();
  }

  /** Adds a model's entries, and returns them in the same order with their ids. */
  public synchronized List<DecisionEntry> add(@Nullable List<ModelExtractedDecision> extracted) {
    return requireNonNullElse(extracted, List.<ModelExtractedDecision>of()).stream()
        .map(this::add)
        .toList();
  }

  private DecisionEntry add(ModelExtractedDecision extracted) {
    return findRepeated(extracted)
        .orElseGet(
            () -> {
              if (extracted.kind() != DecisionKind.OPEN_QUESTION) {
                known()
                    .find(requireNonNullElse(extracted.replaces(), ""))
                    .ifPresent(old -> remove(old.id()));
                // An answer that is quoted whole, with its question, needs no entry of its own.
                String quote = Strings.normalizeWords(requireNonNullElse(extracted.quote(), ""));
                String question =
                    Strings.oneLine(findQuote(extracted).map(UserText::question).orElse(""));
                added.stream()
                    .filter(
                        raw ->
                            raw.kind() == DecisionKind.DECISION
                                && raw.topic() == null
                                && raw.text().equals(question)
                                && Strings.normalizeWords(raw.answer()).equals(quote))
                    .map(DecisionEntry::id)
                    .toList()
                    .forEach(this::remove);
              }
              return put(
                  entry(
                      extracted.kind(),
                      extracted.text(),
                      "",
                      Boolean.TRUE.equals(extracted.wholeProduct()),
                      extracted.topic(),
                      new DecisionEntry.Source(
                          "",
                          findQuote(extracted).map(UserText::question).orElse(""),
                          Strings.oneLine(requireNonNullElse(extracted.quote(), "")))));
            });
  }

  /** Removes an entry, such as a decision that the user has withdrawn. */
  public synchronized void remove(String id) {
    added.removeIf(entry -> entry.id().equals(id));
    removed.add(id);
    current = current().without(id);
  }

  /**
   * Writes the new entries to the file. It is safe to call again, also after a crash.
   *
   * @param owner the feature or idea under its final name, or the product
   * @param document the document that the step has written
   */
  public synchronized void save(DecisionScope owner, Path document) {
    if (!added.isEmpty() || !removed.isEmpty()) {
      file.save(added, removed, owner, document);
    }
  }

  private Optional<UserText> findQuote(ModelExtractedDecision entry) {
    String quote = Strings.normalizeWords(requireNonNullElse(entry.quote(), ""));
    return userTexts.stream()
        .filter(text -> !quote.isEmpty() && Strings.normalizeWords(text.words).contains(quote))
        .findFirst();
  }

  /** Finds the entry that a model has only copied from the record. */
  private Optional<DecisionEntry> findRepeated(ModelExtractedDecision extracted) {
    return known().ofKind(extracted.kind()).stream()
        .filter(
            entry ->
                TextSimilarity.key(entry.statement()).equals(TextSimilarity.key(extracted.text())))
        .findFirst();
  }

  private DecisionEntry entry(
      DecisionKind kind,
      String text,
      String answer,
      boolean wholeProduct,
      @Nullable QuestionTopic topic,
      DecisionEntry.Source source) {
    UnaryOperator<String> hide = session.project().environment().secrets()::replaceWithVariables;
    String feature =
        wholeProduct || scope.idea() != null
            ? ""
            : Strings.firstNonBlank(scope.feature(), THIS_FEATURE);
    return new DecisionEntry(
        "",
        kind,
        Strings.oneLine(hide.apply(text)),
        hide.apply(answer).strip(),
        feature,
        topic,
        new DecisionEntry.Source(
            "", Strings.oneLine(hide.apply(source.question())), hide.apply(source.words())));
  }

  private DecisionEntry put(DecisionEntry entry) {
    current = current().with(entry);
    DecisionEntry identified = entry.withId(current.identify(entry).id());
    added.add(identified);
    return identified;
  }

  private DecisionMarkdown current() {
    if (current == null) {
      current = file.read();
    }
    return current;
  }
}
